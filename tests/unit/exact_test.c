/* Exact distributions against enumeration, and their rounding. */
#include "core/model/nearest.h"
#include "gen/view.h"
#include "samples.h"
#include "tap.h"

#include <stdlib.h>
#include <string.h>

enum { WINDOW = 6, LETTERS = 4, EPISODES = 5 };

/* P_k times total^k. The last letter is in no episode. */
static unsigned long enumerate_minimal(const oracle_episode *wanted, const unsigned *weights,
                                       size_t length) {
    char word[] = "aaaaaaaa";
    unsigned long sum = 0;
    do {
        unsigned long product = oracle_is_minimal(wanted, word, length);
        for (size_t i = 0; i < length; i++)
            product *= weights[word[i] - 'a'];
        sum += product;
    } while (oracle_next_word(word, length, LETTERS));
    return sum;
}

static void check_fraction(const char *found, unsigned long numerator, unsigned long denominator,
                           const char *set) {
    mpq_t wanted;
    char text[64];
    mpq_init(wanted);
    mpq_set_ui(wanted, numerator, denominator);
    mpq_canonicalize(wanted);
    gmp_snprintf(text, sizeof text, "%Qd", wanted);
    CHECK(found && strcmp(found, text) == 0, "%s is not %s in\n%s", found, text, set);
    mpq_clear(wanted);
}

static void check_episode(const program *built, uint32_t index, const oracle_episode *wanted,
                          const unsigned *weights, const char *set) {
    const unsigned long total = weights[0] + weights[1] + weights[2] + weights[3];
    const set_view view = {.set = &built->set, .fractions = built->fractions};
    const episc_expectation *expected = &built->set.model->expectations[index];
    unsigned long scaled[WINDOW + 1];
    unsigned long sum = 0;
    unsigned long weighted = 0;
    unsigned long power = 1;
    uint32_t second_length = 0;
    for (uint32_t length = WINDOW; length > 0; power *= total, length--) {
        sum += scaled[length] = enumerate_minimal(wanted, weights, length) * power;
        weighted += length * scaled[length];
        second_length = scaled[length] && (int)length > wanted->nodes ? length : second_length;
    }
    check_fraction(fractions_of(&view, index)[EPISC_EXACT_WINDOW_PROBABILITY], sum, power, set);
    CHECK(expected->possible == (sum > 0) && expected->second_length == second_length, "%s", set);
    if (sum == 0)
        return;
    check_fraction(fractions_of(&view, index)[EPISC_EXACT_MEAN], weighted, sum, set);
    for (size_t i = 0; i < WINDOW; i++) {
        check_fraction(fractions_of(&view, index)[EPISC_EXACT_DISTRIBUTION + i], scaled[i + 1], sum,
                       set);
        const double nearest = (double)scaled[i + 1] / (double)sum;
        CHECK(built->set.model->distributions[(size_t)expected->distribution * WINDOW + i] ==
                  nearest,
              "%s", set);
    }
}

static void distributions_equal_enumeration(void) {
    for (uint64_t round = 0, seed = 1; round < 40; round++) {
        pool *memory = test_pool();
        text_buffer text = {.memory = memory};
        const unsigned weights[] = {1 + random_below(&seed, 5), 1 + random_below(&seed, 5),
                                    random_below(&seed, 5), random_below(&seed, 3)};
        const unsigned total = weights[0] + weights[1] + weights[2] + weights[3];
        append_format(&text, "window %d\nmodel { a = %u/%u, b = %u/%u, c = %u/%u }\n", WINDOW,
                      weights[0], total, weights[1], total, weights[2], total);
        oracle_episode episodes[EPISODES];
        for (size_t i = 0; i < EPISODES; i++) {
            episodes[i] = random_episode(&seed, 5, 2 + (int)(round % 2));
            append_statement(&text, &episodes[i]);
        }
        const program *built = compile_string(memory, buffer_text(&text).bytes);
        for (uint32_t i = 0; i < EPISODES; i++)
            check_episode(built, i, &episodes[i], weights, buffer_text(&text).bytes);
        episc_pool_free(memory);
    }
}

/* strtod rounds correctly, subnormals and ties included. */
static void check_rounding(const char *digits, unsigned long decimals) {
    char text[200];
    rounder scratch;
    mpz_t a;
    mpz_t b;
    mpz_t denominator;
    init_rounder(&scratch);
    mpz_inits(a, b, denominator, NULL);
    snprintf(text, sizeof text, "%se-%lu", digits, decimals);
    mpz_set_str(a, digits, 10);
    mpz_ui_pow_ui(denominator, 10, decimals);
    CHECK(nearest_ratio(&scratch, a, denominator) == strtod(text, NULL), "%s", text);
    mpz_ui_pow_ui(b, 3, 5000);
    mpz_mul(denominator, denominator, b);
    CHECK(nearest_product(&scratch, a, b, denominator) == strtod(text, NULL), "%s, as a product",
          text);
    mpz_clears(a, b, denominator, NULL);
    clear_rounder(&scratch);
}

static void doubles_are_the_nearest(void) {
    check_rounding("9007199254740993", 0); /* ties */
    check_rounding("9007199254740995", 0);
    check_rounding("900719925474099300000000000000000000000000000000000000000000000001", 50);
    check_rounding("0", 3);
    for (uint64_t round = 0, seed = 1; round < 3000; round++) {
        char digits[24];
        snprintf(digits, sizeof digits, "%llu", (unsigned long long)next_random(&seed));
        check_rounding(digits, round % 2 ? random_below(&seed, 40) : 320 + random_below(&seed, 30));
    }
}

RUN_TESTS(TEST(distributions_equal_enumeration), TEST(doubles_are_the_nearest))
