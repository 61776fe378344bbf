/* Ranks episodes, puts those that are much alike under the first, and describes each. */
#ifndef ANALYSIS_SUMMARY_FINDINGS_H
#define ANALYSIS_SUMMARY_FINDINGS_H

#include "analysis/summary/outline.h"
#include "core/syntax/catalog.h"
#include "episc_summary.h"

/* Fills the summary's findings, `explained` and `links_lead`, and lists the findings in the set.
 * Returns them. */
episc_finding *describe_findings(pool *memory, const axis *timeline, outline_vector *outlines,
                                 const speller *spelling, episc_summary *summary, catalog *set);

/* An occurrence, from the item of each node. */
episc_example quote_items(pool *memory, const event_log *log, const uint32_t *items,
                          uint32_t count);

/* Which of a finding's `periods` an item lies in. */
size_t period_of(const episc_summary *summary, const event_log *log, uint32_t item);

#endif
