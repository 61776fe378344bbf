/* A generated scanner's command line. */
#ifndef EPISC_CLI_SCANNER_H
#define EPISC_CLI_SCANNER_H

#include "host/job/job.h"

#include "host/cli/flags.h"

/* What differs between scanners. It comes from the caller, so that each links only what it uses. */
typedef struct {
    const episc_set *set;
    const void *tables;
    bool is_readable; /* this runtime knows the tables' format */
    int (*run)(episc_job *job, const void *tables,
               const episc_arguments *arguments); /* gives the exit status */
    const episc_flag *flags[2];                   /* of its own, or NULL */
} episc_scanner_kind;

int episc_scanner_main(const episc_scanner_kind *kind, int argc, char **argv);

/* Fails if it is neither an event stream nor what the scanner reads by itself. */
episc_source *episc_decode_for_scanner(const episc_job *job, episc_source *source, size_t index);

/* For sets with one window, in events. */
bool episc_is_readable(const episc_set *set);
void episc_run_plain_job(const episc_job *job);

#endif
