/* The chance that one pick from every row adds up to a total or more. */
#ifndef EPISC_TEST_TAIL_H
#define EPISC_TEST_TAIL_H

#include "test/rows.h"

/* Its natural logarithm, to about nine digits at any depth. */
double episc_log_tail(pool *memory, const episc_row *rows, size_t count, uint64_t total);

/* The same from the tilt alone: within a small factor, and much faster. `room` has an item for each
 * row. */
double episc_rough_log_tail(const episc_row *rows, size_t count, uint64_t total,
                            double (*room)[EPISC_SHIFTS]);

#endif
