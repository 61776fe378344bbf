/* Times as people write them. */
#include "base/text.h"
#include "input/time/written.h"
#include "tap.h"

#include <time.h>

static int64_t epoch_start(void) {
    int64_t seconds = 0;
    find_day(1970, 1, 1, &seconds);
    return seconds;
}

static void days_agree_with_the_c_library(void) {
    for (time_t second = -2300000000; second < 4200000000; second += 86400) {
        struct tm civil;
        int64_t found = 0;
        const time_t midnight = second - (second % 86400 + 86400) % 86400;
        gmtime_r(&midnight, &civil);
        CHECK(find_day(civil.tm_year + 1900, civil.tm_mon + 1, civil.tm_mday, &found) &&
                  found - epoch_start() == midnight,
              "%lld", (long long)midnight);
    }
}

static void check_instant(const char *text, date_order order, uint32_t nanos) {
    const int64_t wanted = 1709647629; /* 2024-03-05T14:07:09Z */
    moment value;
    time_clues clues;
    int64_t day = 0;
    CHECK(parse_time(text_of(text), &value, &clues) == FULL_DATE, "%s", text);
    if (value.date.first)
        find_open_day(value.date, order, 0, &day);
    CHECK(value.whole + day - epoch_start() == wanted && value.nanos == nanos, "%s", text);
}

static void one_instant_in_many_spellings(void) {
    static const char *const day_first[] = {
        "2024-03-05T14:07:09Z",
        "2024-03-05 15:07:09+01:00",
        "2024-03-05T08:37:09-0530",
        "2024-03-06 01:07:09 +11",
        "45356 14:07:09",
        "20240305T140709Z",
        "2024/3/5 14:07:09",
        "05.03.2024 14:07:09",
        "5/3/24 2:07:09 pm",
        "05-03-2024 14.07.09",
        "5 March 2024 14:07:09",
        "05-Mar-24 02:07:09 PM",
        "March 5th, 2024 at 2:07:09 p.m.",
        "05/Mar/2024:14:07:09 +0000",
        "Tue, 05 Mar 2024 14:07:09 GMT",
        "Tue Mar  5 09:07:09 EST 2024",
        "14:07:09 05-03-2024",
        "2024-03-05T15:07:09+01:00[Europe/Paris]",
        "Tue Mar 05 2024 15:07:09 GMT+0100 (Central European Time)",
        "2024-03-05 12:07:09\u202FAM -14:00",
        "2024-03-05 12:07:09 PM -02:00"};
    for (size_t i = 0; i < EPISC_LENGTH(day_first); i++)
        check_instant(day_first[i], DAY_FIRST, 0);
    check_instant("3/5/2024 2:07:09 PM", MONTH_FIRST, 0);
    check_instant("24/03/05 14:07:09", YEAR_FIRST, 0);
    check_instant("2024-03-05T14:07:09.123456789Z", DAY_FIRST, 123456789);
    check_instant("2024-03-05 14:07:09,747", DAY_FIRST, 747000000);
}

static void numbers_keep_every_digit(void) {
    static const struct {
        const char *text;
        int64_t whole;
        uint32_t nanos;
    } cases[] = {{"1709647629123456789", 1709647629123456789, 0},
                 {"45356,5", 45356, 500000000},
                 {"1.5E+09", 1500000000, 0},
                 {"-2.25", -3, 750000000},
                 {"1e-9", 0, 1},
                 {"081109 203615", 81109, 203615}};
    for (size_t i = 0; i < EPISC_LENGTH(cases); i++) {
        moment value;
        time_clues clues;
        CHECK(parse_time(text_of(cases[i].text), &value, &clues) == PLAIN_NUMBER &&
                  value.whole == cases[i].whole && value.nanos == cases[i].nanos,
              "%s", cases[i].text);
    }
}

static void nonsense_is_refused(void) {
    static const char *const cases[] = {"",
                                        "NA",
                                        "yesterday",
                                        "2023-02-29",
                                        "2024-13-01",
                                        "2024-03-05 25:00",
                                        "12:61",
                                        "2024-03-05 13:00 PM",
                                        "2024-03-05 10:00 XYZ",
                                        "99999999999999999999",
                                        "1e",
                                        "March",
                                        "2024-03-05T10:00+99:00",
                                        "-",
                                        "1,234,567,8,9"};
    for (size_t i = 0; i < EPISC_LENGTH(cases); i++) {
        moment value;
        time_clues clues;
        CHECK(parse_time(text_of(cases[i]), &value, &clues) == NOT_A_TIME, "%s", cases[i]);
    }
}

RUN_TESTS(TEST(days_agree_with_the_c_library), TEST(one_instant_in_many_spellings),
          TEST(numbers_keep_every_digit), TEST(nonsense_is_refused))
