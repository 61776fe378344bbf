#include "host/io/rotation.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/pool.h"
#include "episc_tables.h"
#include "scan/base.h"

enum { DATE_DIGITS = 6, MOST_DIGITS = 14 };

size_t episc_size_unpacked(const char *path) {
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

/* Digits and dashes, and the marks before an hour, as in 2024-03-01_10 or 2024-03-01T10. */
static bool is_in_date(const char *path, size_t at) {
    size_t digits = 0;
    for (size_t i = at; i-- > 0 && (isdigit((unsigned char)path[i]) || path[i] == '-');)
        digits += path[i] != '-';
    return isdigit((unsigned char)path[at]) || path[at] == '-' ||
           (strchr("_T", path[at]) && digits >= DATE_DIGITS &&
            isdigit((unsigned char)path[at + 1]));
}

/* A dash counts only before a date, as host-1 and host-2 are different logs. */
static rotated_name parse_name(const char *path) {
    const size_t size = without_extension((episc_text){path, episc_size_unpacked(path)}).size;
    size_t start = size;
    while (start > 0 && is_in_date(path, start - 1))
        start--;
    int64_t number = 0;
    size_t digits = 0;
    for (size_t at = start; at < size && digits < MOST_DIGITS; at++)
        if (isdigit((unsigned char)path[at])) {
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

bool episc_is_same_log(const char *path, const char *other) {
    const rotated_name a = parse_name(path);
    const rotated_name b = parse_name(other);
    const episc_text left = without_extension(a.stem);
    const episc_text right = without_extension(b.stem);
    return a.age != b.age && left.size == right.size &&
           memcmp(left.bytes, right.bytes, left.size) == 0;
}

const char *const *episc_order_rotated(pool *memory, const char *const *paths, size_t count) {
    const char **ordered = POOL_ARRAY(memory, const char *, count);
    for (size_t i = 0; i < count; i++) {
        size_t at = 0;
        while (at < i && !episc_is_same_log(ordered[at], paths[i]))
            at++;
        while (at < i && episc_is_same_log(ordered[at], paths[i]) &&
               parse_name(ordered[at]).age < parse_name(paths[i]).age)
            at++;
        memmove(ordered + at + 1, ordered + at, (i - at) * sizeof *ordered);
        ordered[at] = paths[i];
    }
    return ordered;
}

size_t episc_end_of_log(const char *const *paths, size_t count, size_t first) {
    size_t end = first + 1;
    while (end < count && episc_is_same_log(paths[end - 1], paths[end]))
        end++;
    return end;
}
