/* A generated scanner's command line. */
#ifndef EPISC_CLI_SCANNER_H
#define EPISC_CLI_SCANNER_H

#include "host/job/job.h"

/* Tells a job how to scan. It comes from the caller, so that a scanner links only what it uses. */
typedef void episc_job_setup(episc_job *job, const void *tables);

/* `is_readable` is whether this runtime knows the tables' format. */
int episc_scanner_main(const episc_set *set, const void *tables, bool is_readable,
                       episc_job_setup *set_up, int argc, char **argv);

#endif
