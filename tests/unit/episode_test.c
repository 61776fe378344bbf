/* Canonical forms, printing and equivalence. */
#include "samples.h"
#include "tap.h"

#include <string.h>

static const char *printed(pool *memory, const char *statement) {
    const catalog *set = parse_bytes(memory, text_of(statement));
    return episode_text(set, memory, set->episodes.items->packed);
}

static const char *print_sample(pool *memory, const oracle_episode *wanted) {
    text_buffer text = {.memory = memory};
    append_statement(&text, wanted);
    return printed(memory, buffer_text(&text).bytes);
}

static oracle_episode shuffled(const oracle_episode *old, uint64_t *seed) {
    int place[ORACLE_NODES] = {0};
    for (int node = 0; node < old->nodes; node++) {
        const int other = (int)random_below(seed, node + 1);
        place[node] = place[other];
        place[other] = node;
    }
    oracle_episode same = {.nodes = old->nodes};
    for (int node = 0; node < old->nodes; node++) {
        same.label[place[node]] = old->label[node];
        for (int earlier = 0; earlier < old->nodes; earlier++)
            same.before[place[node]] |= (old->before[node] >> earlier & 1) << place[earlier];
    }
    return same;
}

static void printed_form_is_canonical_and_parses_back(void) {
    for (uint64_t round = 0, seed = 1; round < 2000; round++) {
        pool *memory = test_pool();
        const oracle_episode wanted = random_episode(&seed, ORACLE_NODES, 1 + (int)(round % 3));
        const oracle_episode renumbered = shuffled(&wanted, &seed);
        const char *text = print_sample(memory, &wanted);
        CHECK(strcmp(text, print_sample(memory, &renumbered)) == 0, "%s", text);
        text_buffer both = {.memory = memory};
        append_format(&both, "episode %s\n", text);
        append_statement(&both, &wanted);
        append_string(&both, "episode A, a2, b2\n"); /* These shift the labels' numbers. */
        CHECK(strcmp(text, printed(memory, buffer_text(&both).bytes)) == 0, "%s", text);
        const listed_episode *listed = parse_bytes(memory, buffer_text(&both))->episodes.items;
        CHECK(compare_texts(listed[0].packed, listed[1].packed) == 0, "%s", text);
        episc_pool_free(memory);
    }
}

static void tags_appear_only_where_needed(void) {
    static const char *const cases[][2] = {
        {"episode a@1 -> b -> d@4, a@1 -> c -> d@4", "a -> (b, c) -> d"},
        {"episode b -> a, a", "a, b -> a"},
        {"episode ((c) \u2192 (b -> a))", "c -> b -> a"},
        {"episode b@x -> d, b@x -> c@y, a -> c@y", "a -> c@1, b@1 -> c@1, b@1 -> d"},
        {"episode x -> (a -> c@1, b@1 -> c@1, b@1 -> d)", "x -> (a -> c@1, b@1 -> c@1, b@1 -> d)"},
        {"episode \"a\"@1 -> \"b c\", a@\"1\"", "a -> \"b c\""},
        {"episode a-->b>, \"x->y\", \"\\x01\\t\"", "\"\\x01\\t\", a- -> b>, \"x->y\""}};
    pool *memory = test_pool();
    for (size_t i = 0; i < EPISC_LENGTH(cases); i++)
        CHECK(strcmp(printed(memory, cases[i][0]), cases[i][1]) == 0, "%s",
              printed(memory, cases[i][0]));
    episc_pool_free(memory);
}

static void equivalence_is_having_the_same_orders(void) {
    enum { COUNT = 250 };
    pool *memory = test_pool();
    text_buffer text = {.memory = memory};
    oracle_episode episodes[COUNT];
    uint64_t seed = 1;
    append_string(&text, "window 5\n");
    for (size_t i = 0; i < COUNT; i++) {
        episodes[i] = random_episode(&seed, 5, 2 + (int)(i % 2));
        append_statement(&text, &episodes[i]);
    }
    const episc_set *set = &compile_string(memory, buffer_text(&text).bytes)->set;
    for (uint32_t i = 0; i < COUNT; i++) {
        uint32_t first = 0;
        while (!oracle_equivalent(&episodes[first], &episodes[i], 3))
            first++;
        CHECK(set->episodes[i].hypothesis == first, "%s and %s", set->episodes[i].text,
              set->episodes[first].text);
    }
    episc_pool_free(memory);
}

RUN_TESTS(TEST(printed_form_is_canonical_and_parses_back), TEST(tags_appear_only_where_needed),
          TEST(equivalence_is_having_the_same_orders))
