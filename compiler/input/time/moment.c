#include "input/time/moment.h"

bool find_day(int64_t year, int64_t month, int64_t day, int64_t *seconds) {
    static const int16_t before_month[] = {0,   31,  59,  90,  120, 151, 181,
                                           212, 243, 273, 304, 334, 365};
    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (month < 1 || month > 12 || day < 1 ||
        day > before_month[month] - before_month[month - 1] + (leap && month == 2))
        return false;
    const int64_t leap_days =
        (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400 + (leap && month > 2);
    *seconds = (365 * year + leap_days + before_month[month - 1] + day) * DAY;
    return true;
}

int64_t full_year(int64_t year) {
    return year >= 100 ? year : year < 69 ? 2000 + year : 1900 + year;
}

bool find_open_day(open_date date, date_order order, int64_t year, int64_t *seconds) {
    if (order == YEAR_FIRST && !date.has_no_year)
        return find_day(full_year(date.first), date.second, date.year, seconds);
    const bool day_first = date.is_month_second || (order == DAY_FIRST && !date.is_month_first);
    return find_day(date.has_no_year ? year : full_year(date.year),
                    day_first ? date.second : date.first, day_first ? date.first : date.second,
                    seconds);
}
