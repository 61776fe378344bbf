#include "request.h"

#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

typedef enum { SWITCH, SMALL_COUNT, COUNT, SHARE, REAL, LIMIT, TEXT, CHOICE } flag_kind;

static const struct {
    const char *name;
    flag_kind kind;
    size_t offset;
} flags[] = {{"window", LIMIT, offsetof(request, options.window)},
             {"null", CHOICE, offsetof(request, options.null)},
             {"threads", SMALL_COUNT, offsetof(request, options.effort.threads)},
             {"max-states", COUNT, offsetof(request, options.max_states)},
             {"exact", SWITCH, offsetof(request, options.exact)},
             {"alpha", SHARE, offsetof(request, search.alpha)},
             {"min-lift", REAL, offsetof(request, search.min_lift)},
             {"exceptions", REAL, offsetof(request, search.exceptions)},
             {"no-key", SWITCH, offsetof(request, search.no_key)},
             {"disjoint", SWITCH, offsetof(request, options.disjoint)},
             {"tail", CHOICE, offsetof(request, options.tail)},
             {"min-windows", COUNT, offsetof(request, job.test.min_windows)},
             {"histogram", SWITCH, offsetof(request, job.histogram)},
             {"min-support", COUNT, offsetof(request, mining.min_support)},
             {"max-nodes", SMALL_COUNT, offsetof(request, mining.max_nodes)},
             {"max-episodes", COUNT, offsetof(request, mining.max_episodes)},
             {"side", CHOICE, offsetof(request, job.test.side)},
             {"adjust", CHOICE, offsetof(request, job.test.adjustment)},
             {"part", TEXT, offsetof(request, part)},
             {"prefix", TEXT, offsetof(request, source.prefix)},
             {"no-main", SWITCH, offsetof(request, source.no_main)},
             {"standalone", SWITCH, offsetof(request, source.standalone)},
             {"header", SWITCH, offsetof(request, source.header)}};

static const char *set_count(void *field, flag_kind kind, const char *value) {
    char *end = NULL;
    errno = 0;
    const uint64_t count = strtoull(value, &end, 10);
    if (*value < '0' || *value > '9' || *end || errno ||
        (kind == SMALL_COUNT && count > UINT32_MAX))
        return "a whole number";
    if (kind == SMALL_COUNT)
        *(uint32_t *)field = (uint32_t)count;
    else
        *(uint64_t *)field = count;
    return NULL;
}

/* The value is a double's bits in decimal, as the locale may have a decimal comma. */
static const char *set_real(double *field, flag_kind kind, const char *value) {
    uint64_t bits = 0;
    const bool is_read = !set_count(&bits, COUNT, value);
    memcpy(field, &bits, sizeof bits);
    if (kind == SHARE)
        return is_read && *field > 0 && *field <= 1 ? NULL : "a number above 0 and up to 1";
    const bool fits = is_read && *field >= 0;
    *field = *field == 0 ? -1 : *field;
    return fits ? NULL : "a number from 0";
}

static const char *set_field(void *field, flag_kind kind, const char *value) {
    switch (kind) {
    case SWITCH:
        *(bool *)field = true;
        return NULL;
    case LIMIT:
        return episc_parse_limit(value, field);
    case TEXT:
        *(const char **)field = value;
        return NULL;
    case CHOICE: /* by its number */
        return set_count(field, SMALL_COUNT, value);
    default:
        return kind == SHARE || kind == REAL ? set_real(field, kind, value)
                                             : set_count(field, kind, value);
    }
}

const char *set_flag(request *call, const char *name, const char *value) {
    call->job.has_min_windows |= strcmp(name, "min-windows") == 0;
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        if (strcmp(name, flags[i].name) == 0)
            return set_field((char *)call + flags[i].offset, flags[i].kind, value);
    return episc_set_input_option(&call->options.input, name, value);
}
