#include "base/limit.h"

#include "base/text.h"

#include <string.h>

const char *parse_limit(episc_text text, episc_limit *limit) {
    *limit = (episc_limit){EPISC_IN_EVENTS, 0};
    if (episc_parse_count(text.bytes, text.size, &limit->size))
        return limit->size >= 1 && limit->size <= EPISC_MAX_WINDOW ? NULL : LIMIT_FORMS;
    limit->kind = EPISC_IN_TIME;
    const char *wanted = episc_parse_duration(text, &limit->size);
    return wanted && strcmp(wanted, EPISC_DURATION_FORMS) == 0 ? LIMIT_FORMS : wanted;
}

episc_digits limit_digits(episc_limit limit) {
    return limit.kind == EPISC_IN_TIME ? episc_duration_digits(limit.size)
                                       : episc_decimal_digits((int64_t)limit.size, 1);
}

void check_limit(const pool *memory, const char *name, episc_limit limit) {
    const bool fits = limit.kind == EPISC_IN_TIME
                          ? limit.size <= EPISC_LONGEST_DURATION
                          : limit.size >= 1 && limit.size <= EPISC_MAX_WINDOW;
    if (limit.kind != EPISC_NO_LIMIT && !fits)
        episc_fail_usage(memory, "--%s takes " LIMIT_FORMS, name);
}
