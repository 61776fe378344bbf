/* The sentences that a summary's table and page have in common. They hold no user's text. */
#ifndef EPISC_REPORT_SUMMARY_WORDS_H
#define EPISC_REPORT_SUMMARY_WORDS_H

#include "report/summary.h"

typedef struct {
    char text[512];
} sentence;

static inline episc_clock clock_of_summary(const episc_summary *summary) {
    return (episc_clock){.style = (episc_clock_style)summary->clock_style,
                         .unit = summary->clock_unit};
}

/* A span or a limit: "35s", or "4 events". */
episc_digits span_digits(const episc_summary *summary, uint64_t span);
episc_digits chance_digits(double by_chance);

sentence describe_data_size(const episc_summary *summary);

/* How much the findings explain, or else what was tried. */
sentence describe_outcome(const episc_summary *summary);
sentence describe_figures(const episc_summary *summary, const episc_finding *found);

/* NULL for none. */
const char *caveat_words(episc_caveat caveat);

/* What follows a key's name and example. */
sentence describe_key(const episc_log_key *key);

/* NULL unless keys were looked for, and none helps. */
const char *describe_lack_of_keys(const episc_summary *summary);

/* "3 times" or "1 to 4 times"; empty for once. */
episc_digits repeat_digits(const episc_turn *turn);

/* "+20ms"; empty for the first step, and for one that comes at once. */
episc_digits delay_digits(const episc_summary *summary, const episc_turn *turn);

sentence describe_broken_tasks(const episc_summary *summary);

#endif
