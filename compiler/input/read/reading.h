/* How to read: a call's options, laid over an .ep file's `input` statement. */
#ifndef EPISC_READ_READING_H
#define EPISC_READ_READING_H

#include "base/input_options.h"
#include "input/log/live.h"
#include "input/raw/templater.h"

typedef struct word_speller word_speller;

typedef struct {
    pool *memory;
    episc_input_options options; /* readers add what they choose, for later files and mined sets */
    bool guessed;                /* the format was */
    const char *folder;          /* the .ep file's, where its list of stop words may be */
    word_speller *words;
    templater *reducer;
    bool has_seen_columns;
    const char *likely_time; /* a column, for advice; or NULL */
    bool uses_times;         /* as more than an order */
    bool expects_log;        /* a guess tries a raw log first */
    bool follows;            /* the last file */
    bool is_live;
    uint64_t late;
    live_feed *live; /* while a live input is read */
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

templater *templater_of(reading *how);

/* Learns templates from the messages reduced so far, if any, and gives them to their log. */
void learn_from_log(reading *how, event_log *log);

bool has_time_column(const reading *how);

/* What to do about events that have no time. */
const char *advice_on_times(const reading *how);

#endif
