/* The miner against a search through every labelled order. */
#include "analysis/mine/mine.h"
#include "kernel_check.h"
#include "samples.h"
#include "scan/scanner.h"
#include "tap.h"

#include <stdlib.h>

enum { LETTERS = 3, NODES = 4 };

typedef struct {
    oracle_episode wanted;
    size_t support;
} known_kind;

typedef VECTOR(known_kind) kind_vector;

static const known_kind *find_kind(kind_vector kinds, const oracle_episode *wanted) {
    for (size_t i = 0; i < kinds.count; i++)
        if (oracle_equivalent(&kinds.items[i].wanted, wanted, LETTERS))
            return &kinds.items[i];
    return NULL;
}

static oracle_episode order_from_bits(const char *labels, int nodes, unsigned bits) {
    oracle_episode made = {.nodes = nodes};
    for (int node = 0; node < nodes; bits >>= node++) {
        made.label[node] = labels[node];
        made.before[node] = bits & ((1u << node) - 1);
    }
    return made;
}

/* Every order can be numbered so that its relations point forward. */
static kind_vector all_kinds(pool *memory) {
    kind_vector kinds = {0};
    for (int nodes = 1; nodes <= NODES; nodes++) {
        char labels[] = "aaaa";
        do {
            for (unsigned bits = 0; bits < 1u << nodes * (nodes - 1) / 2; bits++) {
                const oracle_episode wanted = order_from_bits(labels, nodes, bits);
                if (!find_kind(kinds, &wanted))
                    PUSH(memory, kinds, (known_kind){wanted, 0});
            }
        } while (oracle_next_word(labels, nodes, LETTERS));
    }
    return kinds;
}

static void check_mined(kind_vector kinds, const char *events, const mine_options *options) {
    pool *memory = test_pool();
    event_log *data = new_log(memory);
    for (size_t i = 0; events[i]; i++) {
        char filler[24] = {events[i]};
        if (events[i] == 'z') /* Each is a symbol of its own, and so too rare to mine. */
            snprintf(filler, sizeof filler, "z%zu", i);
        if (events[i] == '|')
            end_log_sequence(data);
        else
            add_event(data, text_of(filler), 0);
    }
    end_log_sequence(data);
    const mined_set mined = mine_episodes(memory, data, options, NULL);
    size_t frequent = 0;
    for (size_t i = 0; i < kinds.count; i++) {
        const uint32_t nodes = kinds.items[i].wanted.nodes;
        frequent += kinds.items[i].support >= mined.threshold[episc_min(nodes, mined.sizes)];
    }
    CHECK(frequent == mined.set->episodes.count && frequent <= options->max_episodes &&
              frequent > 5,
          "%zu episodes, not %zu, with window %u", mined.set->episodes.count, frequent,
          options->window);
    bool *seen = POOL_ARRAY(memory, bool, kinds.count);
    for (size_t i = 0; i < mined.set->episodes.count; i++) {
        const listed_episode *listed = &mined.set->episodes.items[i];
        const oracle_episode found = oracle_episode_of(mined.set, i);
        const known_kind *kind = find_kind(kinds, &found);
        CHECK(kind->support == listed->support && kind->support >= mined.threshold[found.nodes] &&
                  !seen[kind - kinds.items],
              "%s with window %u", episode_text(mined.set, memory, listed->packed),
              options->window);
        seen[kind - kinds.items] = true;
    }
    for (uint32_t size = 1; size <= mined.sizes; size++)
        CHECK(mined.threshold[size] >= mined.threshold[size - 1], "thresholds never fall");
    episc_pool_free(memory);
}

static void mining_equals_brute_force(void) {
    static const struct {
        uint32_t window;
        size_t events, gap, sequence_length, min_support, max_episodes;
    } cases[] = {{6, 300, 0, 9999, 9, 9999},    {4, 400, 0, 12, 3, 9999},
                 {9, 900, 1, 60, 6, 9999},      {5, 9000, 12, 300, 2, 9999},
                 {300, 4000, 50, 900, 3, 9999}, {7, 1200, 0, 200, 0, 150},
                 {7, 1200, 0, 200, 0, 30}};
    pool *memory = test_pool();
    const kind_vector kinds = all_kinds(memory);
    for (uint64_t i = 0, seed = 1; i < EPISC_LENGTH(cases); i++) {
        char *events =
            random_events(&seed, cases[i].events, LETTERS, cases[i].gap, cases[i].sequence_length);
        for (size_t j = 0; j < kinds.count; j++)
            kinds.items[j].support =
                oracle_support(&kinds.items[j].wanted, events, cases[i].window);
        for (episc_kernel kernel = EPISC_VECTOR; kernel <= episc_widest_kernel(); kernel++)
            check_mined(kinds, events,
                        &(mine_options){cases[i].window, NODES, cases[i].max_episodes,
                                        cases[i].min_support, 1000, 2, kernel});
        free(events);
    }
    episc_pool_free(memory);
}

RUN_TESTS(TEST(mining_equals_brute_force))
