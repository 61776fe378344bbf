/* Finds the columns that --event, --key and --time name. */
#ifndef EPISC_READ_COLUMNS_H
#define EPISC_READ_COLUMNS_H

#include "input/read/reader.h"

typedef struct {
    const episc_text *items;
    size_t count;
} text_span;

typedef enum { EVENT_ROLE, KEY_ROLE, TIME_ROLE, ROLES } column_role;

typedef struct {
    column_role role;
    const char *name;
    size_t index; /* for the reader's use */
} wanted_column;

typedef VECTOR(wanted_column) column_vector;

#define NO_COLUMN SIZE_MAX

column_vector wanted_columns(const reader *in);

/* An exact match, or else one in any letter case and without stray spaces, or NO_COLUMN. */
size_t find_column(text_span names, const char *name);

/* The same, or else a match but for punctuation: "Case ID" for case_id. */
size_t find_heading(text_span names, const char *name);

/* The column whose name most plainly says that it holds the event, or NO_COLUMN. */
size_t obvious_event_column(text_span names);

/* With no --event, takes the obvious column and says so, or fails with the list of columns. The
 * choice becomes a setting, so that later files and mined sets keep it. */
void choose_event_column(reader *in, text_span names, text_span first_row);

const char *list_columns(pool *memory, text_span names);

/* Fails if a key after `by` has a field that is neither one of these columns nor a capture. */
void check_key_columns(const reader *in, text_span names);

_Noreturn void fail_no_column(const reader *in, const char *name, text_span names);

#endif
