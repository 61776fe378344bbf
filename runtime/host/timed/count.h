/* Counts a timed set's windows and rows. Threads and shards divide the sequences among them. */
#ifndef EPISC_TIMED_COUNT_H
#define EPISC_TIMED_COUNT_H

#include "episc_timed.h"
#include "host/events/sink.h"
#include "host/job/job.h"

typedef struct episc_timed_counter episc_timed_counter;

/* A callback confines it to one thread, and finds each window's key and times in scan->place. */
episc_timed_counter *episc_new_counter(const episc_job *job, const episc_timed_set *set,
                                       episc_scan *scan, episc_window_callback *callback,
                                       void *context);

/* Under each of its keys that some episode has. */
void episc_count_event(episc_timed_counter *counter, const episc_event *event);

/* Ends every open sequence. Their numbers then start again. */
void episc_end_sequences(episc_timed_counter *counter);

/* Before the input may wait: lists the windows so far; after a quiet spell, tied ones too. */
void episc_pause_counting(episc_timed_counter *counter, bool is_quiet);

/* Fills the scan's tally and entries. */
void episc_finish_counting(episc_timed_counter *counter);

#endif
