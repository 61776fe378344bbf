/* How to read: a call's options, laid over an .ep file's `input` statement. */
#ifndef EPISC_READ_READING_H
#define EPISC_READ_READING_H

#include "base/input_options.h"
#include "core/syntax/catalog.h"
#include "host/io/follow.h"
#include "input/log/live.h"
#include "input/raw/templater.h"

typedef struct word_speller word_speller;

typedef struct {
    pool *memory;
    episc_input_options options; /* readers add what they choose, for later files and mined sets */

    const char *folder; /* the .ep file's, where its list of stop words may be */
    word_speller *words;
    templater *reducer;

    const char *likely_time; /* a column, for advice; or NULL */
    bool guessed;            /* the format was */
    bool has_seen_columns;
    bool uses_times;      /* as more than an order */
    bool expects_log;     /* a guess tries a raw log first */
    bool guesses_columns; /* of times too, as no set or flag names any */
    uint32_t threads;
    episc_live *live;
    live_feed *feed; /* while a live input is read */

    /* Of the set, if there is one. */
    bool is_released; /* it has no `line`, and keeps the reading that it was made with */
    const interner *symbols;
    const listed_key *keys;
    size_t key_count;

    line_tables *tables; /* see tables_of */
    bool keeps_fields;   /* all columns and messages, to look for keys */
    bool keeps_examples;
} reading;

/* `stated` is the `input` statement of the file at `path`. Both may be NULL. */
reading *new_reading(pool *memory, const episc_input_options *given,
                     const episc_input_options *stated, const char *path);

/* Fixes the format, and fails if an option does not go with it. */
void settle_format(reading *how, episc_input_format format);

/* The format and the flags that shape events, without values, as columns' names vary by file. */
const char *describe_reading(const reading *how);

/* How a scanner cuts such input into events: as an event stream, if only episc can read it. */
episc_layout layout_for_scanner(const reading *how);

/* For a format whose library this build lacks. */
_Noreturn void fail_unsupported(const pool *memory, const char *what, const char *package);

/* Whether whole lines of a raw log are read by layouts, as a scanner reads them. */
bool reads_by_layouts(const reading *how);

/* Whether messages are kept as they are, until templates are learned from them all. */
bool is_learning(const reading *how);

/* Those that the options have so far. `options_changed` has them made anew. */
line_tables *tables_of(reading *how);
templater *templater_of(reading *how);
void options_changed(reading *how);

/* A column's message as its template, or as it stands while they are learned. It is empty if it is
 * indented, as the lines of a stack trace are. */
episc_text event_of_message(reading *how, episc_text message);

/* The names of the keys after `by`. */
episc_texts names_of_keys(const reading *how);

/* Whether some template or layout has a wildcard of this name. */
bool is_captured(reading *how, const char *name);

bool has_time_column(const reading *how);

/* What to do about events that have no time. */
const char *advice_on_times(const reading *how);

#endif
