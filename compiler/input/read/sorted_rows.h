/* Puts held rows into the log: a sequence for each key, in order of time. */
#ifndef EPISC_READ_SORTED_ROWS_H
#define EPISC_READ_SORTED_ROWS_H

#include "input/read/held_rows.h"

/* Their times must be settled. */
void sort_rows_into_log(held_rows *held);

#endif
