#include "input/read/rotation.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { DATE_DIGITS = 6, MOST_DIGITS = 14 };

size_t size_unpacked(const char *path) {
    static const char *const endings[] = {".gz", ".xz", ".bz2", ".zst"};
    const char *last = strrchr(path, '.');
    for (size_t i = 0; last && i < EPISC_LENGTH(endings); i++)
        if (strcasecmp(last, endings[i]) == 0)
            return (size_t)(last - path);
    return strlen(path);
}

typedef struct {
    episc_text stem;
    int64_t age; /* older is less: dates count up, and numbers down */
} rotated_name;

/* It may stand on either side of the number: app.log.1 and app.1.log. */
static episc_text without_extension(episc_text name) {
    name.size -= name.size > 4 && memcmp(name.bytes + name.size - 4, ".log", 4) == 0 ? 4 : 0;
    return name;
}

/* A dash counts only before a date, as host-1 and host-2 are different logs. */
static rotated_name parse_name(const char *path) {
    const size_t size = without_extension((episc_text){path, size_unpacked(path)}).size;
    size_t start = size;
    while (start > 0 && (isdigit((unsigned char)path[start - 1]) || path[start - 1] == '-'))
        start--;
    int64_t number = 0;
    size_t digits = 0;
    for (size_t at = start; at < size && digits < MOST_DIGITS; at++)
        if (path[at] != '-') {
            number = 10 * number + (path[at] - '0');
            digits++;
        }
    const bool follows_point =
        start > 1 && path[start - 1] == '.' && !isdigit((unsigned char)path[start - 2]);
    if (digits >= DATE_DIGITS && start > 0 && (follows_point || path[start] == '-'))
        return (rotated_name){{path, start - follows_point}, number};
    if (digits > 0 && follows_point)
        return (rotated_name){{path, start - 1}, -number};
    return (rotated_name){{path, size}, INT64_MAX};
}

bool is_same_log(const char *path, const char *other) {
    const rotated_name a = parse_name(path);
    const rotated_name b = parse_name(other);
    return a.age != b.age &&
           compare_texts(without_extension(a.stem), without_extension(b.stem)) == 0;
}

const char *const *order_rotated(pool *memory, const char *const *paths, size_t count) {
    const char **ordered = POOL_ARRAY(memory, const char *, count);
    for (size_t i = 0; i < count; i++) {
        size_t at = 0;
        while (at < i && !is_same_log(ordered[at], paths[i]))
            at++;
        while (at < i && is_same_log(ordered[at], paths[i]) &&
               parse_name(ordered[at]).age < parse_name(paths[i]).age)
            at++;
        memmove(ordered + at + 1, ordered + at, (i - at) * sizeof *ordered);
        ordered[at] = paths[i];
    }
    return ordered;
}
