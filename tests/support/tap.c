#include "tap.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

enum { SHOWN_FAILURES = 3 };

static size_t checks;
static size_t failures;

void tap_check(bool passed, const char *condition, int line, const char *format, ...) {
    checks++;
    if (passed || failures++ >= SHOWN_FAILURES)
        return;
    char text[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    printf("# line %d: %s\n# ", line, condition);
    for (const char *at = text; *at; at++)
        printf(*at == '\n' ? "%c# " : "%c", *at);
    putchar('\n');
}

bool is_close(double a, double b, double tolerance) {
    return fabs(a - b) <= tolerance * fmax(fmax(fabs(a), fabs(b)), 1e-3);
}

episc_context *tap_context(void) {
    static episc_context context;
    if (!context.locale)
        episc_start_context(&context, NULL);
    return &context;
}

static void run_test(void *test) {
    ((const tap_test *)test)->run();
}

int tap_run(const tap_test *tests, size_t count) {
    int status = 0;
    printf("TAP version 13\n1..%zu\n", count);
    for (size_t i = 0; i < count; i++) {
        checks = failures = 0;
        if (!episc_try(tap_context(), run_test, (void *)&tests[i]))
            CHECK(episc_recover(tap_context()) == EPISC_OK, "%s", tap_context()->message);
        const bool passed = checks > 0 && failures == 0;
        printf("%sok %zu - %s\n", passed ? "" : "not ", i + 1, tests[i].name);
        fflush(stdout);
        status |= !passed;
    }
    return status;
}
