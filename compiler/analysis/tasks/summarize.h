/* From data to a short list of its episodes, its links and its bursts. */
#ifndef EPISC_TASKS_SUMMARIZE_H
#define EPISC_TASKS_SUMMARIZE_H

#include "core/syntax/catalog.h"

episc_summary summarize_data(pool *memory, const episc_data *data, const episc_options *options,
                             const episc_summary_options *search);

#endif
