/* The chance that one pick from every row adds up to a total or more. */
#ifndef EPISC_SLIDE_TAIL_H
#define EPISC_SLIDE_TAIL_H

#include "slide/rows.h"

/* Its natural logarithm, to about nine digits at any depth. */
double episc_log_tail(pool *memory, const episc_entry *rows, size_t count, uint64_t total);

#endif
