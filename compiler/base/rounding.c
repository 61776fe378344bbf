#include "base/rounding.h"

#include "base/duration.h"
#include "scan/base.h"
#include "scan/stamps.h"

uint64_t round_duration_up(uint64_t duration) {
    static const uint64_t units[] = {EPISC_DAY, 3600 * EPISC_SECOND, 60 * EPISC_SECOND};
    uint64_t unit = 1;
    while (duration / unit >= 100 && unit < EPISC_SECOND)
        unit *= 10;
    for (size_t i = EPISC_LENGTH(units); i-- > 0;)
        unit = duration >= 10 * units[i] ? units[i] : unit;
    return episc_min((duration + unit - 1) / unit * unit, EPISC_LONGEST_DURATION);
}

uint64_t round_limit_up(uint64_t limit) {
    const uint64_t unit = limit > EPISC_SECOND ? EPISC_SECOND : EPISC_SECOND / 10;
    return round_duration_up((limit + unit - 1) / unit * unit);
}
