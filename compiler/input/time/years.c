#include "input/time/years.h"

#include "input/time/moment.h"

/* A row this much out of order is a straggler. More is another year. */
static const int64_t STRAGGLE = (int64_t)31 * DAY;
static const int64_t YEAR = (int64_t)366 * DAY;

void survey_day(year_counter *years, int64_t day) {
    const int64_t step = years->has_day ? day - years->last_day : 0;
    const bool crosses_new_year = step > YEAR - STRAGGLE || step < 2 * STRAGGLE - YEAR;
    if (step != 0)
        ++*((step > 0) != crosses_new_year ? &years->forward : &years->backward);
    years->has_day = true;
    years->last_day = day;
}

bool is_in_order(const year_counter *years) {
    return years->forward >= 2 * years->backward || years->backward >= 2 * years->forward;
}

void restart_years(year_counter *years) {
    years->has_day = years->is_doubting = false;
    years->year = 0;
}

int64_t year_of_day(year_counter *years, int64_t day) {
    const int64_t direction = years->backward > years->forward ? -1 : 1;
    const int64_t step = years->has_day ? direction * (day - years->last_day) : 0;
    const int64_t turns = step < -STRAGGLE ? 1 : step > YEAR - STRAGGLE ? -1 : 0;
    /* One odd date moves nothing: a leap counts once the next date leaps too. */
    years->is_doubting = !years->is_doubting && step + turns * YEAR > STRAGGLE;
    if (years->is_doubting)
        return years->year + direction * turns;
    years->has_day = true;
    years->last_day = day;
    return years->year += direction * turns;
}
