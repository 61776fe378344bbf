/* Puts the rows of a live input into a log as they come, in the order of their times. */
#ifndef EPISC_LOG_LIVE_H
#define EPISC_LOG_LIVE_H

#include "input/log/log.h"

typedef struct {
    episc_text event;
    episc_text key; /* its bytes are NULL if it has none */
    bool has_time;
    int64_t time;
    uint64_t line;
} live_row;

typedef struct held_live_row held_live_row;

typedef struct {
    event_log *log;
    uint64_t late;                /* how long rows are held */
    VECTOR(held_live_row *) heap; /* the spare rows follow the held ones */
    size_t held;
    uint64_t arrivals;
    int64_t newest;
    double quiet_since; /* 0 while rows come */
    int64_t released;
    uint64_t events_at_rest; /* in the log when it was last quiet */
    uint64_t late_rows;
    uint64_t bad_rows;
} live_feed;

live_feed *new_live_feed(event_log *log, uint64_t late);

/* A row that is too late is counted, noted under this name, and dropped. */
void add_live_row(live_feed *feed, const char *name, live_row row);

/* For episc_source.on_quiet. The wall clock then stands in for the log's. */
void rest_live_feed(void *context);

/* Releases all rows and ends all sequences. Time may then start afresh. */
void end_live_sequences(live_feed *feed);

/* Notes the first few, and counts all. */
void skip_bad_row(live_feed *feed, const char *message);
void note_live_losses(const live_feed *feed);

#endif
