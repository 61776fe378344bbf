/* Fails each of a call's allocations in turn. The call must say so, and give back all the others.
 */
#include "build_options.h"
#include "episc_compiler.h"
#include "tap.h"

#include <stdatomic.h>
#include <string.h>

static atomic_long countdown;
static atomic_long live;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void __real_free(void *old);

static void *counted(void *fresh) {
    live += fresh != NULL;
    return fresh;
}

void *__wrap_malloc(size_t size) {
    return --countdown == 0 ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return --countdown == 0 ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *old, size_t size) {
    return !old ? __wrap_malloc(size) : --countdown == 0 ? NULL : __real_realloc(old, size);
}

void __wrap_free(void *old) {
    live -= old != NULL;
    __real_free(old);
}

static void fail_each_allocation(episc_outcome (*call)(episc_context *, FILE *)) {
    episc_context *context = episc_context_new(NULL);
    FILE *out = fopen("/dev/null", "w");
    const long before = live;
    long failing = 0;
    for (bool is_reached = true; is_reached;) {
        countdown = ++failing;
        const episc_outcome outcome = call(context, out);
        is_reached = countdown <= 0;
        countdown = 0;
        CHECK(outcome == (is_reached ? EPISC_OUT_OF_MEMORY : EPISC_OK) && live == before,
              "allocation %ld: %s, %ld left", failing, episc_error(context), live - before);
    }
    CHECK(failing > 50, "only %ld allocations", failing);
    fclose(out);
    episc_context_free(context);
}

static episc_outcome discover(episc_context *context, FILE *out) {
    const char *path = HAVE_CSV ? "fuzz/inputs/csv/keyed" : "compat/v1/data.txt";
    episc_options options = {.effort = {.threads = 2}, .window = {EPISC_IN_EVENTS, 3}};
    if (HAVE_CSV)
        options.input = (episc_input_options){.key = {1, {"host"}}, .time = {1, {"when"}}};
    return episc_discover(context, &(episc_data){&path, 1, NULL}, &options,
                          &(episc_mine_options){.min_support = 1, .max_nodes = 2},
                          &(episc_job_options){.out = out, .format = EPISC_HTML}, NULL);
}

static episc_outcome test(episc_context *context, FILE *out) {
    const char *path = "compat/v1/data.txt";
    const episc_catalog *set = NULL;
    episc_outcome outcome = episc_parse_file(context, "compat/v1/set.ep", &set);
    if (outcome == EPISC_OK)
        outcome = episc_test_set(context, set, &(episc_data){&path, 1, NULL},
                                 &(episc_options){.effort = {.threads = 2}, .exact = true},
                                 &(episc_job_options){.out = out}, NULL);
    episc_free(set);
    return outcome;
}

static void discovering_survives_any_failed_allocation(void) {
    fail_each_allocation(discover);
}

static void testing_survives_any_failed_allocation(void) {
    fail_each_allocation(test);
}

RUN_TESTS(TEST(discovering_survives_any_failed_allocation),
          TEST(testing_survives_any_failed_allocation))
