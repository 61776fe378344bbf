/* The commands, their flags and their help. */
#ifndef CLI_COMMAND_TABLE_H
#define CLI_COMMAND_TABLE_H

#include "cli/invocation.h"

typedef struct {
    const char *name;
    const char *title;
    void (*run)(invocation *call);
    const char *usage;
    const char *summary;
    const char *example;
    const episc_flag *own_flags[4];
    uint32_t shared_flags; /* a bit for each table that others have too */
} command;

/* The first is the one that needs no name, and the last has none. */
const command *command_table(void);

episc_command syntax_of(const command *chosen);

#endif
