/* Runs what a summary found through the real tester. */
#ifndef EPISC_ANALYSIS_CONFIRM_H
#define EPISC_ANALYSIS_CONFIRM_H
#include "analysis/prepare.h"
#include "core/syntax/catalog.h"
#include "episc_compiler.h"
#include "input/log/log.h"

/* Prepares a set for a log that is already read, with none of the call's options but its effort. */
prepared_set prepare_for_log(pool *memory, const catalog *set, const event_log *log,
                             const episc_options *call, episc_null null);

/* With no notes, as they would speak of a set and a log that the user has not seen. */
episc_verdict test_quietly(pool *memory, const catalog *set, const event_log *log,
                           const episc_options *call, double alpha, episc_null null);

/* Gives each finding the null that confirms it, in the set too, or else a caveat. */
void confirm_findings(catalog *set, const event_log *log, const episc_options *call,
                      const episc_summary *summary, episc_finding *findings);

#endif
