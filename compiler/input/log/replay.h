/* Plays a log into a sink, as the events of a set. */
#ifndef EPISC_LOG_REPLAY_H
#define EPISC_LOG_REPLAY_H
#include "host/events/sink.h"
#include "input/log/log.h"
#include "input/log/translation.h"

/* Start one with its first four. With no set, every symbol is EPISC_OTHER. */
typedef struct {
    pool *memory;
    episc_sink *sink;
    translation names;
    episc_texts key_names; /* those after `by`, as the log's fields have them */
    size_t file;
    episc_event_form form;
} log_player;

/* A batch as it stands, one sequence after another. It is a log_drain. */
void play_batch(void *player, const event_log *batch);

/* A whole log as it happened: each file's keys side by side. */
void replay_log(log_player *player, const event_log *log);

#endif
