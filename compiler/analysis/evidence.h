/* What the HTML report shows of each leader: its window lengths, and occurrences in context. */
#ifndef ANALYSIS_EVIDENCE_H
#define ANALYSIS_EVIDENCE_H

#include "core/lower/program.h"
#include "input/log/log.h"
#include "report/html.h"

/* Fills page->findings, by scanning the data once more for the leaders alone. */
void gather_evidence(pool *memory, html_page *page, const program *built, const event_log *data,
                     const compile_options *options);

#endif
