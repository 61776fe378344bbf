/* Reads raw logs with a set's compiled layouts and templates. */
#ifndef EPISC_EVENTS_RAW_H
#define EPISC_EVENTS_RAW_H
#include "base/message.h"
#include "host/events/early.h"
#include "host/events/sink.h"

typedef struct episc_raw_feed episc_raw_feed;

struct episc_raw_feed {
    pool *memory;
    episc_line_reader *reader;
    episc_sink *sink;
    episc_event_form form;
    bool needs_times;
    uint32_t threads; /* for input that is not live */
    /* The compiler's: to look at whole lines before they are read, to change each message, and to
     * add to each event. Only `reshape` is called on other threads. */
    void (*preview)(episc_raw_feed *feed, episc_text lines);
    episc_reshaper *reshape;
    void (*complete)(episc_raw_feed *feed, const episc_line *line, episc_event *event);
    void *context;
    const char *name;
    uint64_t origin; /* of the line at hand */
    episc_text text;
    uint64_t events; /* these are of the file at hand */
    uint64_t unfit;
    uint64_t first_unfit;
    uint64_t unfit_in_a_row;

    episc_trouble lost;
};

episc_line_reader *episc_new_line_reader(pool *memory, const episc_line_set *set);
episc_raw_feed episc_new_raw_feed(pool *memory, const episc_line_set *set, episc_sink *sink);

/* `file` is its number among the job's. */
void episc_start_raw_file(episc_raw_feed *feed, const char *name, size_t file);
void episc_finish_raw_file(episc_raw_feed *feed);

/* Whole lines, which `early` has read unless it is NULL. The slot is for `reshape`. */
void episc_feed_raw_lines(episc_raw_feed *feed, episc_text lines, const episc_early_lines *early,
                          size_t slot);

#endif
