#include "scan/stamps.h"

#include "scan/blanks.h"

typedef struct {
    const char *at;
    const char *end;
} stamp_text;

/* Returns -1 if there are too few. */
EPISC_INLINE int64_t take_number(stamp_text *text, int least, int most) {
    const char *first = text->at;
    const char *at = first;
    const char *end = text->end - at < most ? text->end : at + most;
    int64_t value = 0;
    for (; at < end && episc_is_digit(*at); at++)
        value = 10 * value + (*at - '0');
    text->at = at;
    return at - first < least ? -1 : value;
}

EPISC_INLINE bool take_between(stamp_text *text, int digits, int32_t low, int32_t high,
                               int32_t *value) {
    *value = (int32_t)take_number(text, digits > 2 ? digits : 1, digits);
    return *value >= low && *value <= high;
}

EPISC_INLINE bool take_byte(stamp_text *text, char byte) {
    const bool found = text->at < text->end && *text->at == byte;
    text->at += found;
    return found;
}

EPISC_INLINE int64_t take_nanoseconds(stamp_text *text) {
    static const int32_t worth[] = {0,     100000000, 10000000, 1000000, 100000,
                                    10000, 1000,      100,      10,      1};
    if (text->end - text->at < 2 || (*text->at != '.' && *text->at != ',') ||
        !episc_is_digit(text->at[1]))
        return 0;
    const char *first = ++text->at;
    const int64_t digits = take_number(text, 1, 9);
    const int64_t nanoseconds = digits * worth[text->at - first];
    if (text->at - first == 9)
        take_number(text, 0, 9);
    return nanoseconds;
}

static episc_text take_name(stamp_text *text) {
    const char *start = text->at;
    while (text->at < text->end && episc_is_letter(*text->at))
        text->at++;
    return (episc_text){start, (size_t)(text->at - start)};
}

/* A name fits if it is the first three or more letters of one in the list, in any case. */
static bool is_among(episc_text name, const char *list) {
    for (; *list && name.size >= 3; list++) {
        size_t same = 0;
        while (same < name.size &&
               list[same] == (name.bytes[same] | ((uint8_t)name.bytes[same] < 0x80 ? 32 : 0)))
            same++;
        if (same == name.size)
            return true;
        while (*list != ' ')
            list++;
    }
    return false;
}

/* English, French, German, Spanish, Italian, Portuguese, Dutch, Nordic, Polish and Russian. */
static bool take_month(stamp_text *text, int32_t *month) {
    static const char names[12][88] = {
        "january janvier januar jänner enero gennaio janeiro januari sty янв ",
        "february février fevrier februar febrero febbraio fevereiro februari lut фев ",
        "march mars märz mrz marzo março maart mrt marts мар ",
        "april avril abril aprile kwi апр ",
        "may mai mayo maggio maio mei maj мая май ",
        "june juin juni junio giugno junho cze июн ",
        "july juillet juli julio luglio julho lip июл ",
        "august août aout agosto augustus augusti sie авг ",
        "september septembre septiembre settembre setembro wrz сен ",
        "october octobre oktober octubre ottobre outubro paź окт ",
        "november novembre noviembre novembro lis ноя ",
        "december décembre dezember diciembre dicembre dezembro desember gru дек "};
    const episc_text name = take_name(text);
    take_byte(text, '.');
    for (*month = 1; *month <= 12; ++*month)
        if (is_among(name, names[*month - 1]))
            return true;
    return false;
}

static bool take_weekday(stamp_text *text) {
    const episc_text name = take_name(text);
    take_byte(text, '.');
    return is_among(name, "monday tuesday wednesday thursday friday saturday sunday lundi mardi "
                          "mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves "
                          "viernes sábado domingo ") ||
           (name.size == 2 &&
            (name.bytes[0] == 'M' || name.bytes[0] == 'D' || name.bytes[0] == 'F' ||
             name.bytes[0] == 'S') &&
            name.bytes[1] >= 'a');
}

/* "Z", "+01", "+0100" or "+01:00". What is none of these is left. */
static bool take_offset(stamp_text *text, episc_stamp *stamp) {
    stamp_text ahead = *text;
    const int32_t sign = take_byte(&ahead, '+') ? 1 : take_byte(&ahead, '-') ? -1 : 0;
    const int64_t hours = sign ? take_number(&ahead, 2, 2) : take_byte(&ahead, 'Z') - 1;
    if (hours < 0 || hours > 14)
        return false;
    if (sign && ahead.end - ahead.at > 2 && episc_is_digit(ahead.at[1]))
        take_byte(&ahead, ':');
    stamp->offset = sign * (int32_t)(3600 * hours + (sign ? 60 * take_number(&ahead, 0, 2) : 0));
    stamp->has_zone = true;
    *text = ahead;
    return true;
}

/* A name that is unknown, or means several zones, is taken to stay the same. */
static bool take_zone(stamp_text *text, episc_stamp *stamp) {
    if (take_offset(text, stamp))
        return true;
    const episc_text name = take_name(text);
    int minutes = 0;
    for (size_t i = 0; i < name.size; i++)
        if (name.bytes[i] < 'A' || name.bytes[i] > 'Z')
            return false;
    if (name.size < 3 || name.size > 5)
        return false;
    const bool is_known = episc_find_zone(name.bytes, name.size, &minutes);
    stamp->offset = stamp->has_zone ? stamp->offset : 60 * minutes;
    stamp->has_zone |= is_known;
    return is_known || name.bytes[name.size - 1] == 'T';
}

/* Ten digits are seconds, and each three more a finer unit. */
static bool take_unix_time(stamp_text *text, episc_stamp *stamp) {
    const int64_t seconds = take_number(text, 10, 10);
    const char *finer = text->at;
    int64_t part = take_number(text, 0, 9);
    const int64_t digits = text->at - finer;
    for (int64_t i = digits; i < 9; i++)
        part *= 10;
    if (seconds < 0 || seconds > INT64_C(4102444800) || digits % 3 != 0)
        return false;
    stamp->rest = seconds * EPISC_SECOND + (digits ? part : take_nanoseconds(text));
    return stamp->is_since_1970 = true;
}

/* TAI64N: 2^62 + the seconds, with ten more than UTC had in 1970; then the nanoseconds. */
static bool take_tai(stamp_text *text, episc_stamp *stamp) {
    uint64_t parts[2] = {0, 0};
    for (int i = 0; i < 24; i++, text->at++) {
        if (text->at == text->end || !(episc_is_digit(*text->at) || (uint8_t)(*text->at - 'a') < 6))
            return false;
        parts[i / 16] = parts[i / 16] << 4 | (uint64_t)((*text->at & 15) + 9 * (*text->at >> 6));
    }
    stamp->rest = ((int64_t)(parts[0] & UINT32_MAX) - 10) * EPISC_SECOND + (int64_t)parts[1];
    return stamp->is_since_1970 = parts[0] >> 32 == 0x40000000;
}

static bool take_half_day(stamp_text *text, episc_stamp *stamp) {
    const episc_text name = take_name(text);
    if (name.size != 2 || (name.bytes[1] | 32) != 'm' || stamp->hour > 12)
        return false;
    stamp->hour = stamp->hour % 12 + ((name.bytes[0] | 32) == 'p' ? 12 : 0);
    return (name.bytes[0] | 32) == 'p' || (name.bytes[0] | 32) == 'a';
}

EPISC_INLINE bool take_count(stamp_text *text, int digits, int64_t unit, episc_stamp *stamp) {
    const int64_t count = take_number(text, 1, digits);
    stamp->rest += count * unit + (unit == EPISC_SECOND ? take_nanoseconds(text) : 0);
    return count >= 0 && (digits > 2 || count <= 60);
}

static bool take_directive(stamp_text *text, char directive, episc_stamp *stamp) {
    switch (directive) {
    case 'Y':
        return take_between(text, 4, 1678, 2261, &stamp->year);
    case 'y':
        stamp->year = (int32_t)take_number(text, 2, 2);
        return stamp->year >= 0 && (stamp->year += stamp->year < 69 ? 2000 : 1900);
    case 'm':
        return take_between(text, 2, 1, 12, &stamp->month);
    case 'b':
    case 'B':
        return take_month(text, &stamp->month);
    case 'd':
    case 'e':
        text->at = episc_skip_blanks(text->at, text->end);
        return take_between(text, 2, 1, 31, &stamp->day);
    case 'a':
    case 'A':
        return take_weekday(text);
    case 'H':
    case 'I':
        return stamp->has_clock = take_between(text, 2, 0, 24, &stamp->hour);
    case 'M':
        return take_between(text, 2, 0, 59, &stamp->minute);
    case 'S':
        return take_count(text, 2, EPISC_SECOND, stamp);
    case 'L':
        return take_count(text, 3, 1000000, stamp);
    case 'p':
        return take_half_day(text, stamp);
    case 'z':
        return take_offset(text, stamp) || true;
    case 'Z':
        return take_zone(text, stamp);
    case 's':
        return take_unix_time(text, stamp);
    case 'u':
        text->at = episc_skip_blanks(text->at, text->end);
        return take_count(text, 9, EPISC_SECOND, stamp);
    case 't':
        return take_tai(text, stamp);
    default:
        return take_byte(text, directive);
    }
}

static bool has_cached_start(const episc_stamp_cache *cache, const char *spelling,
                             stamp_text text) {
    return cache->spelling == spelling && (size_t)(text.end - text.at) >= cache->size &&
           episc_same_bytes(text.at, cache->text, cache->size);
}

/* A start that ends in a digit could run on in the next line. */
static void cache_start(episc_stamp_cache *cache, const char *spelling, const char *seconds,
                        episc_text start, const episc_stamp *stamp) {
    if (start.size < 8 || start.size > sizeof cache->text || seconds[-1] != ':')
        return;
    *cache = (episc_stamp_cache){spelling, seconds, start.size, {0}, *stamp};
    __builtin_memcpy(cache->text, start.bytes, start.size);
}

/* Reads on from `next` in the spelling. `start` is where the time began, or NULL if that is cached.
 */
static const char *read_spelled(const char *spelling, const char *next, const char *start,
                                stamp_text text, episc_stamp_cache *cache, episc_stamp *stamp) {
    for (; *next; next++) {
        if (*next == '%' && next[1] == 'S' && start)
            cache_start(cache, spelling, next, (episc_text){start, (size_t)(text.at - start)},
                        stamp);
        const char *before = text.at;
        if (*next == ' ')
            text.at = episc_skip_blanks(text.at, text.end);
        if (!(*next == ' '   ? text.at > before
              : *next == '%' ? take_directive(&text, *++next, stamp)
                             : take_byte(&text, *next)))
            return NULL;
    }
    return text.at;
}

const char *episc_read_stamp(const char *spelling, const char *at, const char *end,
                             episc_stamp_cache *cache, episc_stamp *stamp) {
    stamp_text text = {at, end};
    if (has_cached_start(cache, spelling, text)) {
        *stamp = cache->stamp;
        text.at += cache->size;
        if (!take_count(&text, 2, EPISC_SECOND, stamp))
            return NULL;
        at = cache->seconds[2]
                 ? read_spelled(spelling, cache->seconds + 2, NULL, text, cache, stamp)
                 : text.at;
    } else {
        *stamp = (episc_stamp){0};
        at = read_spelled(spelling, spelling, at, text, cache, stamp);
    }
    return at && at < end && episc_is_digit(*at) ? NULL : at;
}
