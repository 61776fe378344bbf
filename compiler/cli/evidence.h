/* What the HTML report shows of each leader: its window lengths, and occurrences in context. */
#ifndef CLI_EVIDENCE_H
#define CLI_EVIDENCE_H

#include "gen/html.h"
#include "input/corpus.h"

/* Fills page->findings, by scanning the data once more for the leaders alone. */
void gather_evidence(pool *memory, html_page *page, const corpus *data,
                     const compile_options *options);

#endif
