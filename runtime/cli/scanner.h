/* A generated scanner's command line. */
#ifndef EPISC_CLI_SCANNER_H
#define EPISC_CLI_SCANNER_H

#include "job/job.h"

/* Runs a job that has all but its `scan`. `tables` are what episc_scanner_main was given. */
typedef void episc_job_runner(episc_job *job, const void *tables);

/* `is_readable` is whether this runtime knows the tables' format. */
int episc_scanner_main(const episc_set *set, const void *tables, bool is_readable,
                       episc_job_runner *runner, int argc, char **argv);

#endif
