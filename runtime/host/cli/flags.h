/* Command lines: tables of flags give the parsing, the help and the suggestions. */
#ifndef EPISC_CLI_FLAGS_H
#define EPISC_CLI_FLAGS_H

#include "base/words.h"
#include "host/cli/console.h"

/* A table of flags ends with a NULL name. */
typedef struct {
    const char *name;  /* without the dashes */
    const char *value; /* NULL for a switch; "a|b|c" lists the choices */
    const char *help;
} episc_flag;

typedef struct {
    const char *usage;
    const char *summary;
    const char *example;
    const episc_flag *tables[10]; /* ends with NULL */
} episc_command;

typedef struct {
    const episc_flag *flag;
    const char *value;
} episc_setting;

typedef struct {
    episc_setting *settings;
    size_t setting_count;
    const char **operands;
    size_t operand_count;
} episc_arguments;

/* Parses what follows the command's name. Exits after --help or --version. */
episc_arguments episc_parse_arguments(const episc_command *command, int count, char **words);
void episc_free_arguments(episc_arguments *arguments);

const episc_flag *episc_find_flag(const episc_flag *table, const char *name, size_t size);

/* The last value given for a flag: "" for a switch, and NULL if it was not given. */
const char *episc_value(const episc_arguments *arguments, const char *name);
int episc_choice(const episc_arguments *arguments, const char *name, int otherwise);
uint64_t episc_number(const episc_arguments *arguments, const char *name, uint64_t otherwise,
                      uint64_t least, uint64_t most);

#endif
