/* From data to a short list of its episodes, its links and its bursts. */
#ifndef ANALYSIS_SUMMARIZE_H
#define ANALYSIS_SUMMARIZE_H

#include "core/syntax/catalog.h"

episc_summary summarize_data(pool *memory, const episc_data *data, const episc_options *options,
                             const episc_summary_options *search);

/* Whether a good part of a log's events come in bursts, going by their order alone. */
bool is_bursty(pool *memory, const episc_log *log);

#endif
