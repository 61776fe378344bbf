/* What the command lines that read live input share. */
#ifndef EPISC_CLI_LIVE_H
#define EPISC_CLI_LIVE_H
#include "host/cli/flags.h"
#include "host/io/follow.h"
#include "host/job/job.h"

const episc_flag *episc_live_flags(void);

/* --follow and --late. */
episc_live episc_live_of(const episc_arguments *arguments);

/* The first SIGINT or SIGTERM ends live input in good order, and a second ends the program. */
void episc_end_input_on_interrupt(episc_context *context);

/* For episc_job.open. */
episc_source *episc_open_live_for_scanner(const episc_job *job, size_t index);

#endif
