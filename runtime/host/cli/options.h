/* The flags that scanners and episc share, and the options that they stand for. */
#ifndef EPISC_CLI_OPTIONS_H
#define EPISC_CLI_OPTIONS_H

#include "host/cli/flags.h"

/* The choices of --format, in the order of episc_format. Only episc itself writes HTML. */
#define EPISC_FORMATS "table|tsv|csv|json"
#define EPISC_FORMATS_WITH_HTML EPISC_FORMATS "|html"

const episc_flag *episc_thread_flags(void);
const episc_flag *episc_report_flags(void);
const episc_flag *episc_null_flags(void);
const episc_flag *episc_shard_flags(void);

episc_effort episc_effort_of(const episc_arguments *arguments);

/* 0 if they are not given. */
double episc_lift_of(const episc_arguments *arguments);
double episc_alpha_of(const episc_arguments *arguments);

/* --format, with a note if the output's name promises another. `formats` are what it offers. */
episc_format episc_format_of(const episc_arguments *arguments, const char *formats);

/* Also opens the outputs. */
episc_job_options episc_job_options_of(const episc_arguments *arguments, const char *formats);

#endif
