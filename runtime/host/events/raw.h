/* Reads raw logs with a set's compiled layouts and templates. */
#ifndef EPISC_EVENTS_RAW_H
#define EPISC_EVENTS_RAW_H
#include "host/events/sink.h"
#include "host/io/pieces.h"
#include "scan/lines.h"

typedef struct episc_raw_feed episc_raw_feed;

struct episc_raw_feed {
    pool *memory;
    episc_line_reader *reader;
    episc_sink *sink;
    episc_event_form form;
    bool needs_times;
    /* The compiler's: to look at whole lines before they are read, and to add to each event. */
    void (*preview)(episc_raw_feed *feed, episc_text lines);
    void (*complete)(episc_raw_feed *feed, const episc_line *line, episc_event *event);
    void *context;
    const char *name;
    uint64_t origin; /* of the line at hand */
    episc_text text;
    uint64_t events; /* these are of the file at hand */
    uint64_t unfit;
    uint64_t first_unfit;
    uint64_t unfit_in_a_row;
    uint64_t unmatched;
    episc_trouble lost;
};

episc_raw_feed episc_new_raw_feed(pool *memory, const episc_line_set *set, episc_sink *sink);

/* `file` is its number among the job's. */
void episc_feed_raw(episc_raw_feed *feed, episc_source *source, size_t file);

/* Its parts, for text that is held in memory. That is whole lines, as episc_next_lines gives them.
 */
void episc_start_raw_file(episc_raw_feed *feed, const char *name, size_t file);
void episc_feed_raw_lines(episc_raw_feed *feed, episc_text lines);
void episc_finish_raw_file(episc_raw_feed *feed);

/* The next whole lines: composed, plain, and with no ending but a line feed. */
episc_text episc_next_lines(episc_cutter *cutter, episc_piece *piece);

#endif
