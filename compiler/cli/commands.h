/* The commands. Each turns its flags into options, opens its outputs, and calls the library. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli/invocation.h"

void run_summarize(invocation *call);
void run_compile(invocation *call);
void run_show(invocation *call);
void run_test(invocation *call);
void run_mine(invocation *call);
void run_discover(invocation *call);
void run_watch(invocation *call);
void run_check(invocation *call);
void run_events(invocation *call);
void run_templates(invocation *call);
void run_simulate(invocation *call);

#endif
