/* Hands the rows of a live input to a sink as they come. */
#ifndef EPISC_LOG_LIVE_H
#define EPISC_LOG_LIVE_H
#include "base/message.h"
#include "host/io/source.h"
#include "input/log/replay.h"

typedef struct {
    episc_text event;
    const episc_text *keys; /* the set's, and those after `by` */
    bool has_time;
    int64_t time;
    uint64_t line;
} live_row;

typedef struct {
    log_player player;
    const episc_source *source;
    episc_trouble bad_rows;
} live_feed;

void add_live_row(live_feed *feed, live_row row, episc_clock clock);

void note_bad_rows(const live_feed *feed);

#endif
