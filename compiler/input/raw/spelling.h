/* Finds the time in raw lines, and how it is spelt. */
#ifndef EPISC_RAW_SPELLING_H
#define EPISC_RAW_SPELLING_H
#include "base/text.h"
#include "episc_compiler.h"

typedef struct {
    size_t start;
    size_t end; /* 0 if the line has none */
} time_place;

typedef struct {
    const char *spelling; /* NULL if the lines have no usual one */
    time_place *places;   /* by line */
    size_t count;         /* of the lines that have it */
    const char *doubt;    /* if the order of day and month was a guess, which was taken first */
} found_times;

found_times find_times(pool *memory, episc_texts lines, episc_date_order order);

#endif
