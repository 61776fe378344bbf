/* Prints a set's windows as they complete. */
#ifndef ANALYSIS_WATCH_H
#define ANALYSIS_WATCH_H

#include "core/syntax/catalog.h"

void watch_data(pool *memory, const catalog *set, const episc_data *data,
                const episc_options *options, episc_format format, FILE *out);

#endif
