/* A command line, and what all commands make of it. */
#ifndef CLI_INVOCATION_H
#define CLI_INVOCATION_H

#include "episc_compiler.h"
#include "host/cli/options.h"

typedef struct {
    episc_context *context;
    episc_arguments arguments;
    const char **values; /* room for those of the flags that repeat */
    size_t value_count;
    episc_options options;
    const episc_catalog *set;
    int status;
} invocation;

const episc_flag *input_flags(void);

invocation start_invocation(episc_arguments arguments);
void end_invocation(invocation *call);

/* Exits with the library's message, unless it succeeded. */
void require(const invocation *call, episc_outcome outcome);

/* The last value of a flag, or NULL; and all of its values. */
const char *flag(const invocation *call, const char *name);
episc_data values_of(invocation *call, const char *name);

/* Removes and returns the first operand, which must be there. */
const char *take_set_path(invocation *call);

/* The operands that are left. */
episc_data data_of(const invocation *call);
void refuse_operands(const invocation *call);

/* Sets call->set. */
void parse_set(invocation *call, const char *path, bool reads_data);

#endif
