#include "input/log/live.h"

#include <inttypes.h>
#include <math.h>

enum { NOTED_ROWS = 10, MOST_HELD_ROWS = 10000000 };

struct held_live_row {
    live_row row;
    uint64_t arrival;
    text_buffer texts; /* the event, then the key */
};

live_feed *new_live_feed(event_log *log, uint64_t late) {
    live_feed *feed = POOL_ARRAY(log->memory, live_feed, 1);
    *feed = (live_feed){.log = log, .late = late, .newest = INT64_MIN, .released = INT64_MIN};
    log->is_live = true;
    return feed;
}

static void release_row(live_feed *feed, live_row row) {
    event_log *log = feed->log;
    feed->released = row.has_time ? row.time : feed->released;
    add_row(log,
            (log_row){symbol_in_log(log, row.event), row.key.bytes ? key_in_log(log, row.key) : 0,
                      row.line, row.has_time, row.time});
}

static bool is_earlier(const held_live_row *a, const held_live_row *b) {
    return a->row.time != b->row.time ? a->row.time < b->row.time : a->arrival < b->arrival;
}

static void swap_rows(held_live_row **heap, size_t a, size_t b) {
    held_live_row *first = heap[a];
    heap[a] = heap[b];
    heap[b] = first;
}

static void release_earliest(live_feed *feed) {
    held_live_row **heap = feed->heap.items;
    release_row(feed, heap[0]->row);
    swap_rows(heap, 0, --feed->held);
    for (size_t at = 0, child; (child = 2 * at + 1) < feed->held; at = child) {
        child += child + 1 < feed->held && is_earlier(heap[child + 1], heap[child]);
        if (!is_earlier(heap[child], heap[at]))
            break;
        swap_rows(heap, at, child);
    }
}

/* `waited` is how long the input has been quiet. */
static void release_due_rows(live_feed *feed, uint64_t waited) {
    while (feed->held > 0 && (feed->held > MOST_HELD_ROWS ||
                              (uint64_t)feed->newest - (uint64_t)feed->heap.items[0]->row.time >=
                                  feed->late - episc_min(waited, feed->late)))
        release_earliest(feed);
}

static void hold_row(live_feed *feed, live_row row) {
    pool *memory = feed->log->memory;
    if (feed->held == feed->heap.count) {
        held_live_row *fresh = POOL_ARRAY(memory, held_live_row, 1);
        fresh->texts.memory = memory;
        RESERVE(memory, feed->heap, 1); /* NOLINT(bugprone-sizeof-expression): it holds pointers */
        feed->heap.items[feed->heap.count++] = fresh;
    }
    held_live_row **heap = feed->heap.items;
    held_live_row *held = heap[feed->held];
    clear_buffer(&held->texts);
    append_bytes(&held->texts, row.event.bytes, row.event.size);
    append_bytes(&held->texts, row.key.bytes, row.key.size);
    row.event.bytes = held->texts.bytes.items;
    row.key.bytes = row.key.bytes ? row.event.bytes + row.event.size : NULL;
    held->row = row;
    held->arrival = feed->arrivals++;
    for (size_t at = feed->held++; at > 0 && is_earlier(heap[at], heap[(at - 1) / 2]);
         at = (at - 1) / 2)
        swap_rows(heap, at, (at - 1) / 2);
}

void add_live_row(live_feed *feed, const char *name, live_row row) {
    feed->quiet_since = 0;
    if (row.has_time && row.time < feed->released) {
        const uint64_t behind = (uint64_t)feed->newest - (uint64_t)row.time;
        if (feed->late_rows++ < NOTED_ROWS)
            episc_note(feed->log->memory,
                       "%s:%" PRIu64 ": this event is %s behind the newest, and is left out; a "
                       "longer --late would put it in order",
                       name, row.line, episc_duration_digits(behind).text);
        return;
    }
    feed->newest = row.has_time && row.time > feed->newest ? row.time : feed->newest;
    if (!row.has_time || feed->late == 0) {
        release_row(feed, row);
        return;
    }
    hold_row(feed, row);
    release_due_rows(feed, 0);
}

void rest_live_feed(void *context) {
    live_feed *feed = context;
    feed->quiet_since = feed->quiet_since > 0 ? feed->quiet_since : episc_now();
    release_due_rows(feed, (uint64_t)fmin((episc_now() - feed->quiet_since) * 1e9, 1e19));
    if (feed->log->events == feed->events_at_rest)
        return;
    feed->events_at_rest = feed->log->events;
    feed->log->is_quiet = true;
    drain_log(feed->log);
    feed->log->is_quiet = false;
}

void end_live_sequences(live_feed *feed) {
    release_due_rows(feed, UINT64_MAX);
    end_log_sequence(feed->log);
    feed->newest = feed->released = INT64_MIN;
}

void skip_bad_row(live_feed *feed, const char *message) {
    if (feed->bad_rows++ < NOTED_ROWS)
        episc_note(feed->log->memory, "%s (skipped)", message);
}

void note_live_losses(const live_feed *feed) {
    if (feed->late_rows > 0)
        episc_note(feed->log->memory, "%s event%s came too late, and %s left out; see --late",
                   episc_grouped_digits(feed->late_rows).text, episc_plural(feed->late_rows),
                   feed->late_rows == 1 ? "was" : "were");
    if (feed->bad_rows > 0)
        episc_note(feed->log->memory, "%s bad row%s skipped",
                   episc_grouped_digits(feed->bad_rows).text,
                   feed->bad_rows == 1 ? " was" : "s were");
}
