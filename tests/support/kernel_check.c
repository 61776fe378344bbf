#include "kernel_check.h"

#include "base/random.h"
#include "tap.h"
#include "test/tally.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const episc_set *set;
    const oracle_episode *episodes;
    size_t count;
    const char *events;
    size_t size;
    uint32_t *ids;
    episc_counts *expected;
    uint64_t seed;
    size_t fed; /* for the callback */
    size_t sequence_start;
    uint64_t sequence;
    uint64_t reported;
} kernel_case;

char *random_events(uint64_t *seed, size_t count, int letters, size_t gap, size_t sequence_length) {
    char *events = calloc(count + 1, 1);
    for (size_t i = 0; i < count; i++)
        events[i] = (char)(random_below(seed, sequence_length) == 0 ? '|'
                           : random_below(seed, gap + 1) > 0        ? 'z'
                                                             : 'a' + random_below(seed, letters));
    return events;
}

static void check_counts(const kernel_case *known, const episc_scanner *scanner, const char *how) {
    for (uint32_t i = 0; i < known->count; i++) {
        const episc_counts found = episc_count(scanner, i);
        CHECK(found.windows == known->expected[i].windows &&
                  found.total_length == known->expected[i].total_length,
              "%s, kernel %d, window %u, %s", how, (int)scanner->kernel, known->set->window,
              known->set->episodes[i].text);
    }
}

static size_t next_chunk_size(kernel_case *known, size_t done, size_t longest) {
    return episc_min(1 + random_below(&known->seed, longest), known->size - done);
}

static void check_chunkings(kernel_case *known, episc_scanner *scanner) {
    const size_t longest[] = {1, 3 * (size_t)known->set->window, 3000, SIZE_MAX};
    for (size_t i = 0; i < EPISC_LENGTH(longest); i++) {
        episc_reset(scanner);
        for (size_t done = 0, size; done < known->size; done += size)
            episc_feed(scanner, known->ids + done, size = next_chunk_size(known, done, longest[i]));
        check_counts(known, scanner, "in chunks");
    }
}

/* As threads and shards do: pieces out of order, each with its run-in. */
static void check_pieces(kernel_case *known, episc_scanner *scanner) {
    episc_tally whole;
    episc_tally pieces;
    episc_tally_init(&whole, known->set);
    episc_tally_init(&pieces, known->set);
    episc_tally_add(&whole, scanner);
    episc_reset(scanner);
    for (size_t end = known->size, size; end > 0; end -= size) {
        size = next_chunk_size(known, known->size - end, 1 + known->size / 5);
        const size_t run_in = episc_min(end - size, episc_run_in(known->set));
        episc_resume(scanner, known->ids + end - size - run_in, run_in);
        episc_feed(scanner, known->ids + end - size, size);
    }
    episc_tally_add(&pieces, scanner);
    CHECK(memcmp(whole.words, pieces.words, whole.size * sizeof(uint64_t)) == 0,
          "kernel %d, window %u", (int)scanner->kernel, known->set->window);
    episc_tally_free(&whole);
    episc_tally_free(&pieces);
}

static void check_window(void *context, const episc_window *window) {
    kernel_case *known = context;
    if (window->episode >= known->count)
        return;
    const size_t length = oracle_window_at(&known->episodes[window->episode], known->events,
                                           known->fed, known->set->window);
    known->reported++;
    CHECK(window->sequence == known->sequence &&
              window->end == known->fed + 1 - known->sequence_start &&
              window->start + length == window->end + 1,
          "%s at event %zu", known->set->episodes[window->episode].text, known->fed);
}

static void check_callbacks(kernel_case *known, episc_scanner *scanner) {
    episc_reset(scanner);
    episc_on_window(scanner, check_window, known);
    for (; known->fed < known->size; known->fed++) {
        if (known->events[known->fed] == '|')
            known->sequence_start = known->fed + 1;
        known->sequence += known->sequence_start == known->fed;
        episc_feed(scanner, known->ids + known->fed, 1);
    }
    check_counts(known, scanner, "with a callback");
    for (size_t i = 0; i < known->count; i++)
        known->reported -= known->expected[i].windows;
    CHECK(known->reported == 0, "one call for each window");
}

void check_kernels(const episc_set *set, const oracle_episode *episodes, size_t count,
                   const char *events, uint64_t seed) {
    kernel_case known = {.set = set,
                         .episodes = episodes,
                         .count = count,
                         .events = events,
                         .size = strlen(events),
                         .seed = seed};
    known.ids = calloc(known.size, sizeof *known.ids);
    known.expected = calloc(count, sizeof *known.expected);
    for (size_t at = 0; at < known.size; at++) {
        known.ids[at] = events[at] == '|' ? EPISC_END_SEQUENCE : episc_symbol(set, events + at, 1);
        if (known.ids[at] == EPISC_OTHER && at % 2)
            known.ids[at] = set->symbols.count + 1 + (uint32_t)(at % 600); /* outside the set */
        for (size_t i = 0; i < count; i++) {
            const size_t length = oracle_window_at(&episodes[i], events, at, set->window);
            known.expected[i].windows += length > 0;
            known.expected[i].total_length += length;
        }
    }
    char *memory = malloc(episc_state_size(set) + 1);
    memset(memory, 0xA5, episc_state_size(set) + 1);
    episc_scanner *scanner = episc_init(set, memory + 1, episc_state_size(set));
    for (int kernel = EPISC_AUTO; kernel <= EPISC_AVX512 && episc_use_kernel(scanner, kernel);
         kernel++) {
        check_chunkings(&known, scanner);
        check_pieces(&known, scanner);
    }
    CHECK(scanner->kernel >= EPISC_VECTOR, "every CPU has a lane kernel");
    episc_use_kernel(scanner, EPISC_AUTO);
    check_callbacks(&known, scanner);
    free(memory);
    free(known.ids);
    free(known.expected);
}
