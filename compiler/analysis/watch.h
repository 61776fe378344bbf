/* Prints a set's windows, or the exceptions to its expectations, as they come. */
#ifndef EPISC_ANALYSIS_WATCH_H
#define EPISC_ANALYSIS_WATCH_H
#include "analysis/prepare.h"

void watch_data(pool *memory, const catalog *set, const episc_data *data,
                const episc_options *options, episc_format format, FILE *out);

/* Returns the number of exceptions. */
uint64_t check_data(pool *memory, const catalog *set, const episc_data *data,
                    const episc_options *options, episc_format format, FILE *out);

#endif
