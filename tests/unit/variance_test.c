/* Means and variances against enumeration of every sequence. */
#include "samples.h"
#include "scan/cpu.h"
#include "tap.h"
#include "test/independent/variance.h"

#include <math.h>
#include <string.h>

enum { LETTERS = 3, TRAINING_EVENTS = 20, SEQUENCES = 3 };

/* Of the number of windows n and their total length W. */
typedef struct {
    double n, w, nn, nw, ww;
} moments;

typedef struct {
    oracle_episode wanted;
    size_t window;
    double probability[LETTERS];
    text_buffer text;
} variance_case;

static moments enumerate(const variance_case *known, const double *probability, size_t length) {
    char word[] = "aaaaaaaaaaaa";
    moments sums = {0};
    do {
        double chance = 1;
        double n = 0;
        double w = 0;
        for (size_t end = 0; end < length; end++) {
            const size_t found = oracle_window_at(&known->wanted, word, end, known->window);
            chance *= probability[word[end] - 'a'];
            n += found > 0;
            w += (double)found;
        }
        sums = (moments){sums.n + chance * n, sums.w + chance * w, sums.nn + chance * n * n,
                         sums.nw + chance * n * w, sums.ww + chance * w * w};
    } while (oracle_next_word(word, length, LETTERS));
    return sums;
}

/* Var(W - mean * n) */
static double spread(moments sums, double mean) {
    return sums.ww - 2 * mean * sums.nw + mean * mean * sums.nn - pow(sums.w - mean * sums.n, 2);
}

static double mean_for(const variance_case *known, const double *probability,
                       const size_t *lengths) {
    double n = 0;
    double w = 0;
    for (size_t i = 0; i < SEQUENCES; i++) {
        const moments sums = enumerate(known, probability, lengths[i]);
        n += sums.n;
        w += sums.w;
    }
    return w / n;
}

static double fit_variance_for(const variance_case *known, const size_t *lengths) {
    double sum = 0;
    for (int toward = 0; toward < LETTERS; toward++) {
        double means[2];
        for (int side = 0; side < 2; side++) {
            const double step = side ? 1e-5 : -1e-5;
            double moved[LETTERS];
            for (int i = 0; i < LETTERS; i++)
                moved[i] = (1 - step) * known->probability[i] + step * (i == toward);
            means[side] = mean_for(known, moved, lengths);
        }
        sum += known->probability[toward] * pow((means[1] - means[0]) / 2e-5, 2);
    }
    return sum / TRAINING_EVENTS;
}

static variance_case random_case(pool *memory, uint64_t *seed, size_t longest_window) {
    variance_case made = {.wanted = random_episode(seed, 4, 2 + (int)random_below(seed, 2)),
                          .text = {.memory = memory}};
    const int counts[] = {1 + (int)random_below(seed, 9), 1 + (int)random_below(seed, 9)};
    made.window = made.wanted.nodes + random_below(seed, longest_window + 1 - made.wanted.nodes);
    made.probability[0] = counts[0] / (double)TRAINING_EVENTS;
    made.probability[1] = counts[1] / (double)TRAINING_EVENTS;
    made.probability[2] = 1 - made.probability[0] - made.probability[1];
    append_format(&made.text, "window %zu\nmodel counted %d { a = %d, b = %d, c = %d }\n",
                  made.window, TRAINING_EVENTS, counts[0], counts[1],
                  TRAINING_EVENTS - counts[0] - counts[1]);
    append_statement(&made.text, &made.wanted);
    return made;
}

static episc_result test_lengths(pool *memory, const char *text, const size_t *lengths) {
    episc_scanner *scanner = scanner_of(memory, &compile_string(memory, text)->set);
    for (size_t i = 0; i < SEQUENCES; i++) {
        episc_feed(scanner, POOL_ARRAY(memory, uint32_t, lengths[i]), lengths[i]);
        episc_end_sequence(scanner);
    }
    episc_result result;
    CHECK(episc_test(scanner, NULL, &result), "%s", text);
    return result;
}

static void short_sequences_equal_enumeration(void) {
    for (uint64_t round = 0, seed = 1; round < 60; round++) {
        pool *memory = test_pool();
        variance_case known = random_case(memory, &seed, 6);
        const char *text = buffer_text(&known.text).bytes;
        const size_t lengths[] = {1 + random_below(&seed, 4), 1 + random_below(&seed, 6),
                                  4 + random_below(&seed, 4)};
        const episc_result result = test_lengths(memory, text, lengths);
        const double mean = mean_for(&known, known.probability, lengths);
        double windows = 0;
        double variance = 0;
        for (size_t i = 0; i < SEQUENCES; i++) {
            const moments sums = enumerate(&known, known.probability, lengths[i]);
            windows += sums.n;
            variance += spread(sums, mean);
        }
        CHECK(is_close(result.expected_windows, windows, 1e-11), "%s", text);
        CHECK(is_close(result.expected_mean, mean, 1e-11), "%s", text);
        CHECK(is_close(result.variance, variance / windows, 1e-8), "%g, not %g, in %s",
              result.variance, variance / windows, text);
        CHECK(is_close(result.fit_variance, fit_variance_for(&known, lengths), 1e-6), "%s", text);
        episc_pool_free(memory);
    }
}

/* From 2K - 2 events on, each further event adds the same to every moment. */
static void endless_sequences_equal_enumeration(void) {
    for (uint64_t round = 0, seed = 2; round < 40; round++) {
        pool *memory = test_pool();
        variance_case known = random_case(memory, &seed, 5);
        const char *text = buffer_text(&known.text).bytes;
        const episc_expectation *expected = compile_string(memory, text)->set.model->expectations;
        const moments shorter = enumerate(&known, known.probability, 2 * known.window - 2);
        const moments longer = enumerate(&known, known.probability, 2 * known.window - 1);
        const double windows = longer.n - shorter.n;
        const double mean = (longer.w - shorter.w) / windows;
        const double variance = (spread(longer, mean) - spread(shorter, mean)) / windows;
        CHECK(is_close(expected->mean, mean, 1e-10), "%s", text);
        CHECK(is_close(expected->variance, variance, 1e-7), "%g, not %g, in %s", expected->variance,
              variance, text);
        episc_pool_free(memory);
    }
}

/* The switch lies where sequences x window is 1% of the events. */
static void the_two_variances_meet(void) {
    static const char text[] =
        "window 10\nmodel counted 50 { a = 9, b = 4, c = 7 }\nepisode a -> b, c, a\n";
    pool *memory = test_pool();
    const episc_expectation *endless = compile_string(memory, text)->set.model->expectations;
    const episc_result above = test_lengths(memory, text, (size_t[]){1000, 1000, 1001});
    const episc_result below = test_lengths(memory, text, (size_t[]){1000, 1000, 1000});
    CHECK(above.variance == endless->variance && above.fit_variance == endless->fit_variance,
          "above");
    CHECK(below.variance != endless->variance && is_close(below.variance, endless->variance, 0.005),
          "%g", below.variance);
    CHECK(is_close(1e3 * below.fit_variance, 1e3 * endless->fit_variance, 0.005), "%g",
          below.fit_variance);
    episc_pool_free(memory);
}

static double variance_by(const episc_set *set, const double *places, bool by_offset,
                          episc_kernel kernel) {
    episc_overlap overlap;
    episc_paths paths;
    CHECK(episc_overlap_build(&overlap, set->model, 0, set->window, UINT32_MAX), "overlap");
    CHECK(!overlap.by_offset, "small episodes go by entry");
    overlap.by_offset = by_offset;
    CHECK(episc_paths_init(&paths, &overlap, set->window, !places), "paths");
    episc_paths_walk(&paths, set, 0);
    episc_spread spread;
    CHECK(episc_spreads_of(&paths, 1, &(episc_spread_request){.set = set, .places = places}, kernel,
                           &spread),
          "product");
    episc_paths_free(&paths);
    episc_overlap_free(&overlap);
    return spread.variance;
}

/* Only episodes far too large to enumerate go by offset, so this sends small ones that way. */
static void both_routes_to_the_overlaps_agree(void) {
    enum { LONGEST = 30 };
    double places[2 * LONGEST + 1];
    for (int span = 0; span <= 2 * LONGEST; span++)
        places[span] = fmax(0, 41 - span) + fmax(0, 12 - span);
    for (uint64_t round = 0, seed = 3; round < 100; round++) {
        pool *memory = test_pool();
        variance_case known = random_case(memory, &seed, LONGEST);
        const char *text = buffer_text(&known.text).bytes;
        const episc_set *set = &compile_string(memory, text)->set;
        const double *spans = round % 2 ? places : NULL;
        const double by_entry = variance_by(set, spans, false, EPISC_VECTOR);
        CHECK(is_close(variance_by(set, spans, true, EPISC_VECTOR), by_entry, 1e-10), "%s", text);
        for (episc_kernel kernel = EPISC_AVX2; kernel <= episc_widest_kernel(); kernel++)
            CHECK(variance_by(set, spans, false, kernel) == by_entry, "kernel %d: %s", kernel,
                  text);
        episc_pool_free(memory);
    }
}

RUN_TESTS(TEST(short_sequences_equal_enumeration), TEST(endless_sequences_equal_enumeration),
          TEST(the_two_variances_meet), TEST(both_routes_to_the_overlaps_agree))
