/* The input options, by the names that the language gives them. */
#ifndef BASE_INPUT_OPTIONS_H
#define BASE_INPUT_OPTIONS_H

#include "base/text.h"
#include "episc_compiler.h"

typedef enum {
    SWITCH_OPTION,
    CHOICE_OPTION,
    COLUMNS_OPTION,
    SEED_OPTION,
    DELIMITER_OPTION,
    TEXT_OPTION
} option_kind;

typedef struct {
    const char *name;
    const char *takes; /* for messages; a choice's words are numbered from 1 */
    size_t offset;
    size_t size;
    uint32_t formats; /* a bit for each that it goes with */
    option_kind kind;
} input_option;

/* The first is the format, and the last has no name. */
const input_option *input_option_table(void);
const input_option *find_input_option(episc_text name);

/* Returns false if the option does not take the value. */
bool set_input_option(episc_input_options *options, const input_option *option, const char *value);

/* How many values it has: 0 if it is not given. */
size_t count_option_values(const episc_input_options *options, const input_option *option);

/* As it is written. A switch has an empty one. */
const char *option_value(pool *memory, const episc_input_options *options,
                         const input_option *option, size_t index);

/* Takes each option that `over` gives, with copies of its texts. */
void overlay_options(pool *memory, episc_input_options *options, const episc_input_options *over);

/* Forgets the options that do not go with a format. */
void drop_unsuited_options(episc_input_options *options, episc_input_format format);

/* Why the options do not suit their format, or NULL. */
const char *find_unsuited_option(pool *memory, const episc_input_options *options);

const char *format_name(episc_input_format format);

/* Whether events at one time come in the file's order, for limits in time. */
bool has_ordered_ties(const episc_input_options *options);

bool uses_templates(const episc_input_options *options);

#endif
