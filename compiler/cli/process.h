/* What episc sets for its whole process, and the library therefore leaves alone. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include "episc_compiler.h"

void prepare_process(void);

/* The first SIGINT or SIGTERM ends live input in good order, and a second ends the program. */
void end_input_on_interrupt(episc_context *context);

#endif
