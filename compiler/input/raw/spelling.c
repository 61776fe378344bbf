#include "input/raw/spelling.h"

#include <ctype.h>

#include "base/interner.h"
#include "scan/blanks.h"
#include "scan/stamps.h"

enum { TIME_REACH = 200, LONGEST_SPELLING = 64, MOST_SPELLINGS = 64, WEAK_REACH_IN_WORDS = 6 };

/* Of spellings that fit alike, the earlier wins: programs put the year first, or else the month,
 * but the day if there are points. */
static const char *const DATES[] = {
    "%Y-%m-%d", "%Y/%m/%d",  "%Y.%m.%d", "%Y%m%d",   "%Y年%m月%d日", "%Y-%b-%d", "%Y %b %d",
    "%b %e %Y", "%b %e, %Y", "%b-%d-%Y", "%b-%d-%y", "%b %e",        "%d/%b/%Y", "%d-%b-%Y",
    "%d %b %Y", "%d. %b %Y", "%d-%b-%y", "%d %b",    "%m/%d/%Y",     "%d/%m/%Y", "%m-%d-%Y",
    "%d-%m-%Y", "%d.%m.%Y",  "%m.%d.%Y", "%y/%m/%d", "%m/%d/%y",     "%d/%m/%y", "%y-%m-%d",
    "%m-%d-%y", "%d-%m-%y",  "%d.%m.%y", "%y.%m.%d", "%y%m%d",       "%m-%d",    "%d-%m",
    "%m/%d",    "%d/%m",     "%m.%d",    "%d.%m"};
static const char *const WEEKDAYS[] = {"", "%a ", "%a, "};
static const char *const GAPS[] = {" ", "T", "-", "_", ":", ", ", " - ", " @ "};
static const char *const CLOCKS[] = {"%H:%M:%S", "%H:%M:%S:%L", "%I:%M:%S %p", "%H.%M.%S",
                                     "%H-%M-%S", "%H%M%S",      "%H:%M",       "%I:%M %p"};
static const char *const ENDINGS[] = {"%z", " %Y", " %Z", " %Z %Y", " %Z %Z"};
/* A message could hold these as well. */
static const char *const WEAK_TIMES[] = {"%H:%M:%S", "%s", "%t", "%u"};

/* The spellings that reach farthest from one place. */
typedef struct {
    const char *at;
    const char *end;
    const char *reach;
    size_t count;
    char spellings[8][LONGEST_SPELLING];
} spelling_search;

static const char *end_of_time(const char *spelling, const char *at, const char *end,
                               episc_stamp *stamp) {
    episc_stamp_cache cache = {0};
    return episc_read_stamp(spelling, at, end, &cache, stamp);
}

static bool extends(const spelling_search *search, char *spelling, size_t size, const char *part) {
    episc_stamp stamp;
    snprintf(spelling + size, LONGEST_SPELLING - size, "%s", part);
    return end_of_time(spelling, search->at, search->end, &stamp);
}

static bool is_word_end(const char *at, const char *end) {
    return at && (at == end || !isalnum((unsigned char)*at));
}

/* "EST-web1" after a time is a host. */
static void offer_spelling(spelling_search *search, const char *spelling) {
    episc_stamp stamp;
    int64_t time;
    const char *reach = end_of_time(spelling, search->at, search->end, &stamp);
    if (!is_word_end(reach, search->end) || (search->count > 0 && reach < search->reach) ||
        !episc_date_stamp(&(episc_almanac){0}, &stamp, &time))
        return;
    if (strstr(spelling, " %Z") && reach < search->end && strchr("-._", *reach))
        return;
    search->count = reach == search->reach ? search->count : 0;
    search->reach = reach;
    if (search->count < EPISC_LENGTH(search->spellings))
        snprintf(search->spellings[search->count++], LONGEST_SPELLING, "%s", spelling);
}

/* Digits with no marks are a time only in full. */
static bool is_loosely_packed(const spelling_search *search, const char *date, const char *clock) {
    const size_t digits = strspn(search->at, "0123456789");
    const bool is_packed = strchr(date, '%') == date && date[2] == '%';
    if (is_packed && digits != (date[1] == 'Y' ? 8u : 6u))
        return true;
    return (clock[2] == '%' && (!is_packed || search->end - search->at < (ptrdiff_t)digits + 7 ||
                                strspn(search->at + digits + 1, "0123456789") != 6)) ||
           (!strstr(clock, "%S") && !strstr(date, "%Y") && !strstr(date, "%b")) ||
           (clock[2] != ':' && clock[2] != '%' && !strstr(date, "%Y"));
}

static void try_clocks(spelling_search *search, char *spelling, const char *date) {
    const size_t size = strlen(spelling);
    const bool has_year = strstr(date, "%Y") || strstr(date, "%y");
    char rest[LONGEST_SPELLING];
    for (size_t i = 0; i < EPISC_LENGTH(GAPS) * EPISC_LENGTH(CLOCKS); i++) {
        const char *clock = CLOCKS[i % EPISC_LENGTH(CLOCKS)];
        snprintf(rest, sizeof rest, "%s%s", GAPS[i / EPISC_LENGTH(CLOCKS)], clock);
        if (is_loosely_packed(search, date, clock) || !extends(search, spelling, size, rest))
            continue;
        for (size_t j = 0, whole = strlen(spelling); j < EPISC_LENGTH(ENDINGS); j++) {
            const bool is_year = strstr(ENDINGS[j], "%Y");
            const bool is_plain =
                j == 0 && (!has_year || *rest != 'T') && !extends(search, spelling, whole, "%Z");
            if ((!is_year || (!has_year && strstr(spelling, "%a"))) &&
                extends(search, spelling, whole, is_plain ? "" : ENDINGS[j]))
                offer_spelling(search, spelling);
        }
    }
}

static void try_dates(spelling_search *search) {
    char spelling[LONGEST_SPELLING];
    for (size_t day = 0; day < EPISC_LENGTH(WEEKDAYS); day++) {
        if (!extends(search, spelling, 0, day ? "%a" : "%b") && (day > 0 || !is_digit(*search->at)))
            continue;
        const size_t size = (size_t)snprintf(spelling, sizeof spelling, "%s", WEEKDAYS[day]);
        for (size_t i = 0; i < EPISC_LENGTH(DATES); i++)
            if (extends(search, spelling, size, DATES[i]))
                try_clocks(search, spelling, DATES[i]);
    }
}

static bool may_start_time(episc_text line, size_t at) {
    return !episc_is_blank(line.bytes[at]) &&
           (at == 0 || strchr(" \t[(|\"=>,@", line.bytes[at - 1]) ||
            (at > 1 && line.bytes[at - 1] == ':' && !is_digit(line.bytes[at - 2])));
}

/* A count of seconds comes first in its line, and has a fraction. */
static void try_weak_times(spelling_search *search, episc_text line, size_t at) {
    const size_t digits = strspn(search->at, "0123456789");
    const bool is_uptime =
        strspn(line.bytes, "[ ") == at && search->at[digits] == '.' &&
        strspn(search->at + digits + 1, "0123456789") >= 3 &&
        search->at[digits + 1 + strspn(search->at + digits + 1, "0123456789")] != '.';
    for (size_t i = 0; i < EPISC_LENGTH(WEAK_TIMES); i++)
        if ((WEAK_TIMES[i][1] != 'u' || is_uptime) &&
            (WEAK_TIMES[i][1] != 's' || *search->at == '1'))
            offer_spelling(search, WEAK_TIMES[i]);
}

static spelling_search search_line(episc_text line, bool is_weak) {
    spelling_search search = {.end = line.bytes + line.size};
    for (size_t at = 0, words = 0; at < episc_min(line.size, TIME_REACH) && search.count == 0;
         at++) {
        search.at = line.bytes + at;
        words += at > 0 && line.bytes[at] == ' ' && line.bytes[at - 1] != ' ';
        if (!may_start_time(line, at))
            continue;
        if (!is_weak)
            try_dates(&search);
        else if (words < WEAK_REACH_IN_WORDS)
            try_weak_times(&search, line, at);
    }
    return search;
}

typedef struct {
    size_t lines;
    int64_t earliest;
    int64_t latest;
    episc_almanac almanac;
} spelling_votes;

static void count_vote(spelling_votes *votes, const char *spelling, const spelling_search *search) {
    episc_stamp stamp;
    int64_t time = 0;
    end_of_time(spelling, search->at, search->end, &stamp);
    episc_date_stamp(&votes->almanac, &stamp, &time);
    votes->earliest = votes->lines == 0 || time < votes->earliest ? time : votes->earliest;
    votes->latest = votes->lines == 0 || time > votes->latest ? time : votes->latest;
    votes->lines++;
}

static const char *first_of_date(const char *spelling) {
    const char *first = spelling + strcspn(spelling, "dmy");
    return !*first || strstr(spelling, "%b") || strstr(spelling, "%Y") == spelling ||
                   strstr(spelling, "%y%")
               ? NULL
           : *first == 'd' ? "day"
           : *first == 'm' ? "month"
                           : "year";
}

/* A wrong reading takes days for months or years, and so spreads the dates. */
static uint32_t choose_spelling(const interner *spellings, const spelling_votes *votes,
                                found_times *found) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < interner_count(spellings); i++)
        if (votes[i].lines > votes[best].lines ||
            (votes[i].lines == votes[best].lines &&
             (double)votes[i].latest - (double)votes[i].earliest <
                 (double)votes[best].latest - (double)votes[best].earliest))
            best = i;
    for (uint32_t i = 0; i < interner_count(spellings); i++)
        if (i != best && votes[i].lines == votes[best].lines &&
            first_of_date(interner_key(spellings, i).bytes))
            found->doubt = first_of_date(interner_key(spellings, best).bytes);
    return best;
}

static found_times find_times_of_kind(pool *memory, episc_texts lines, episc_date_order order,
                                      bool is_weak) {
    interner spellings = {.memory = memory};
    spelling_votes *votes = POOL_ARRAY(memory, spelling_votes, MOST_SPELLINGS);
    found_times found = {.places = POOL_ARRAY(memory, time_place, lines.count)};
    for (size_t i = 0; i < lines.count; i++) {
        const spelling_search search = search_line(lines.items[i], is_weak);
        found.places[i].start =
            search.count ? (size_t)(search.at - lines.items[i].bytes) : lines.items[i].size;
        for (size_t j = 0; j < search.count && interner_count(&spellings) < MOST_SPELLINGS; j++) {
            const char *first = first_of_date(search.spellings[j]);
            if (!first || order == EPISC_DATES_GUESSED || *first == "?dmy"[order] ||
                search.count == 1)
                count_vote(&votes[episc_intern(&spellings, search.spellings[j],
                                               strlen(search.spellings[j]))],
                           search.spellings[j], &search);
        }
    }
    found.spelling =
        interner_count(&spellings)
            ? interner_key(&spellings, choose_spelling(&spellings, votes, &found)).bytes
            : NULL;
    for (size_t i = 0; found.spelling && i < lines.count; i++) {
        const episc_text line = lines.items[i];
        episc_stamp stamp;
        const char *end = end_of_time(found.spelling, line.bytes + found.places[i].start,
                                      line.bytes + line.size, &stamp);
        found.places[i].end = end ? (size_t)(end - line.bytes) : 0;
        found.count += end != NULL;
    }
    return found;
}

static size_t count_leading(const found_times *found, size_t lines) {
    size_t count = 0;
    for (size_t i = 0; i < lines; i++)
        count += found->places[i].end > 0 && found->places[i].start <= 1;
    return count;
}

/* Stack traces may outnumber the lines with a date by far, if those start with it. */
found_times find_times(pool *memory, episc_texts lines, episc_date_order order) {
    const found_times dated = find_times_of_kind(memory, lines, order, false);
    if (2 * dated.count > lines.count)
        return dated;
    const found_times weak = find_times_of_kind(memory, lines, order, true);
    if (2 * weak.count >= lines.count && weak.count > 2 * dated.count)
        return weak;
    if (dated.count > 0 &&
        (10 * dated.count >= lines.count || 2 * count_leading(&dated, lines.count) >= dated.count))
        return dated;
    return 10 * count_leading(&weak, lines.count) >= lines.count && weak.count > 0
               ? weak
               : (found_times){.places = dated.places};
}
