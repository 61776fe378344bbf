/* What episc sets for its whole process, and the library therefore leaves alone. */
#ifndef CLI_PROCESS_H
#define CLI_PROCESS_H

#include "episc_compiler.h"

void prepare_process(void);

#endif
