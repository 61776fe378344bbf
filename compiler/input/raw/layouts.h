/* Guesses a log's layouts: those of a known format, or else from its columns. */
#ifndef EPISC_RAW_LAYOUTS_H
#define EPISC_RAW_LAYOUTS_H
#include "base/text.h"
#include "episc_compiler.h"

/* Start one with all but its layouts. */
typedef struct {
    pool *memory;
    const char *name; /* for notes, or NULL for none */
    episc_date_order order;
    bool may_name_programs; /* in the message, where nothing else tells events apart */
    uint32_t threads;       /* 0 is as 1 */
    text_vector layouts;    /* packed */
} layout_guess;

/* Adds layouts for the lines that fit none so far. Returns whether it did. Each text is whole
 * lines. */
bool extend_layouts(layout_guess *guess, episc_texts texts);

/* For a column of messages, which may be the lines of a log. They read no time. */
episc_texts guess_inner_layouts(pool *memory, episc_texts messages);

/* For a scanner whose set has no `line`: the known formats, as their samples have them. */
episc_texts common_layouts(pool *memory);

/* Whether the start of a file is lines of a time and a message, and no table. */
bool has_layout_of_log(pool *memory, episc_text head);

#endif
