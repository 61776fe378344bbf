/* TAP 13. A test is a function; it passes if it makes at least one check, and none fails. */
#ifndef TESTS_TAP_H
#define TESTS_TAP_H

#include "base/context.h"

typedef struct {
    const char *name;
    void (*run)(void);
} tap_test;

#define TEST(function)                                                                             \
    { #function, function }
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        static const tap_test tests[] = {__VA_ARGS__};                                             \
        return tap_run(tests, sizeof tests / sizeof *tests);                                       \
    }

/* After the condition comes a printf format that describes the case. */
#define CHECK(condition, ...) tap_check(condition, #condition, __LINE__, __VA_ARGS__)

__attribute__((format(printf, 4, 5))) void tap_check(bool passed, const char *condition, int line,
                                                     const char *format, ...);
/* It says nothing, and a failure in it fails the test. */
episc_context *tap_context(void);

bool is_close(double a, double b, double tolerance);
int tap_run(const tap_test *tests, size_t count);

#endif
