/* Events on their way from a reader to what counts, watches or checks them. Each stage is a sink.
 */
#ifndef EPISC_EVENTS_SINK_H
#define EPISC_EVENTS_SINK_H
#include "base/clock.h"
#include "base/pool.h"
#include "episc_lines.h"
#include "host/io/origin.h"

/* What the events of one input share. */
typedef struct {
    bool has_times;
    episc_clock clock;
    uint32_t key_count;
} episc_event_form;

typedef struct {
    const episc_event_form *form;
    int64_t time;
    uint64_t origin; /* see episc_origin */
    uint32_t symbol;
    bool starts_anew; /* its time has gone back, and the next ones agree */
    episc_text text;  /* it may be empty if there is a symbol */
    const episc_text *keys;
} episc_event;

typedef struct {
    bool is_quiet;   /* otherwise the reader may only be about to wait */
    int64_t present; /* the log's time, as the wall clock has carried it on; or INT64_MIN */
} episc_pause;

/* The first member of each stage. */
typedef struct episc_sink episc_sink;
struct episc_sink {
    void (*take)(episc_sink *sink, const episc_event *event);
    void (*pause)(episc_sink *sink, episc_pause pause);
    void (*end)(episc_sink *sink); /* of all sequences; time may then start afresh */
};

/* For episc_source.on_quiet, with a sink as its context. */
static inline void episc_rest_sink(void *sink) {
    ((episc_sink *)sink)->pause(sink, (episc_pause){true, INT64_MIN});
}

#endif
