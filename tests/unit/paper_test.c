/* The worked examples of Tatti's paper. */
#include "samples.h"
#include "tap.h"

#include <math.h>
#include <string.h>

#define PAIR "model { a = 1/2, b = 1/4, c = 1/4 }\nepisode a -> b\n"

static void mean_tends_to_seven_thirds(void) {
    pool *memory = test_pool();
    const episc_model *null = compile_string(memory, "window 60\n" PAIR)->set.model;
    CHECK(null->expectations->mean == 7.0 / 3, "%.17g", null->expectations->mean);
    for (int length = 2; length <= 60; length++)
        CHECK(null->distributions[length - 1] == 0.75 * pow(0.25, length - 2), "length %d", length);
    episc_pool_free(memory);
}

static void add_window(void *context, const episc_window *window) {
    append_format(context, "[%d,%d]", (int)window->start, (int)window->end);
}

static void accbabacb_has_three_windows(void) {
    pool *memory = test_pool();
    text_buffer found = {.memory = memory};
    episc_scanner *scanner = scanner_of(memory, &compile_string(memory, "window 9\n" PAIR)->set);
    episc_use_input(scanner, EPISC_CHARS, false);
    episc_on_window(scanner, add_window, &found);
    episc_feed_bytes(scanner, "accbabacb", 9);
    episc_end_sequence(scanner);
    CHECK(text_is(buffer_text(&found), "[1,4][5,6][7,9]"), "%s", buffer_text(&found).bytes);
    episc_pool_free(memory);
}

static void machines_have_7_9_and_28_states(void) {
    pool *memory = test_pool();
    const machines *all =
        compile_string(memory, "window 5\nepisode a, b -> a\nepisode a, a\n")->all;
    CHECK(count_states(&all->m) == 7, "%u", count_states(&all->m));
    CHECK(count_states(&all->sm) == 9, "%u", count_states(&all->sm));
    CHECK(count_states(&all->co) == 28, "%u", count_states(&all->co));
    episc_pool_free(memory);
}

RUN_TESTS(TEST(mean_tends_to_seven_thirds), TEST(accbabacb_has_three_windows),
          TEST(machines_have_7_9_and_28_states))
