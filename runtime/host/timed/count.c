#include "host/timed/count.h"

#include "base/tasks.h"
#include "host/events/sink.h"
#include "host/timed/growing.h"
#include "test/slide/sequence.h"

#include <string.h>

enum { EVENTS_PER_ROUND = 1 << 15, ENOUGH_GAPS = 20 };

/* In place of a symbol: the event opens its sequence, and its time is the seed of the shuffles. */
#define OPENS_SEQUENCE (EPISC_END_SEQUENCE - 1)

typedef struct {
    int64_t time;
    uint32_t sequence; /* among the worker's open ones */
    uint32_t symbol;
} queued_event;

typedef struct {
    pool *memory;
    episc_growing_scanner growing;
    episc_block_cutter *cutter;
    VECTOR(queued_event) queue;
    VECTOR(episc_sequence) sequences;
    size_t open; /* how many of them may be */
    uint64_t *lengths;
    char apart[64]; /* from the next worker's cache lines */
} count_worker;

/* Whose an open sequence is. */
typedef struct {
    uint32_t worker; /* NOT_FOUND for another shard's */
    uint32_t place;
    uint32_t which; /* of the set's keys */
} sequence_owner;

struct episc_timed_counter {
    const episc_job *job;
    const episc_timed_set *set;
    episc_scan *scan;
    episc_window_callback *callback;
    void *context;
    count_worker *workers;
    uint32_t worker_count;
    size_t queued;

    interner keys; /* of the open sequences but the first */
    VECTOR(char) first_key;
    bool has_first_key;
    VECTOR(sequence_owner) owners;
    uint32_t *places; /* by worker: its open sequences */
    uint64_t closed;  /* sequences before the open ones */

    int64_t last_time;
    bool has_last_time;
    uint64_t grain; /* divides every gap between times */
    uint64_t gaps;
    uint32_t counted_keys; /* a bit for each that some episode has */
    VECTOR(char) tagged;
};

static episc_text key_of(const episc_timed_counter *counter, uint32_t sequence) {
    if (sequence > 0)
        return interner_key(&counter->keys, sequence - 1);
    return (episc_text){counter->first_key.items, counter->first_key.count};
}

static void pass_window(void *context, const episc_timed_window *window) {
    const episc_timed_counter *counter = context;
    episc_window_place *where = &counter->scan->place;
    where->key = key_of(counter, (uint32_t)window->key);
    where->key.size -= counter->owners.items[window->key].which > 0 ? 2 : 0;
    where->start_time = window->start_time;
    where->end_time = window->end_time;
    counter->callback(counter->context,
                      &(episc_window){window->episode, counter->closed + window->key + 1,
                                      window->start, window->end});
}

static uint32_t keys_with_episodes(const episc_timed_set *set) {
    uint32_t keys = 0;
    for (uint32_t which = 0; set->rules && which < set->rules->key_count; which++)
        keys |= (uint32_t)(set->rules->first_step[episc_route_of(set, which + 1, 0)] >
                           set->rules->first_step[episc_route_of(set, which, 0)])
                << which;
    return keys ? keys : 1;
}

episc_timed_counter *episc_new_counter(const episc_job *job, const episc_timed_set *set,
                                       episc_scan *scan, episc_window_callback *callback,
                                       void *context) {
    episc_timed_counter *counter = POOL_ARRAY(job->memory, episc_timed_counter, 1);
    const uint32_t workers = callback ? 1 : job->effort.threads;
    *counter = (episc_timed_counter){.job = job,
                                     .set = set,
                                     .scan = scan,
                                     .callback = callback,
                                     .context = context,
                                     .workers = POOL_ARRAY(job->memory, count_worker, workers),
                                     .worker_count = workers,
                                     .counted_keys = keys_with_episodes(set),
                                     .places = POOL_ARRAY(job->memory, uint32_t, workers)};
    for (count_worker *worker = counter->workers; worker < PAST(counter->workers, workers);
         worker++) {
        worker->memory = episc_pool_new(job->memory);
        worker->growing = episc_new_growing(worker->memory, set);
        worker->cutter = episc_new_block_cutter(worker->memory, set, job->options.null);
        worker->lengths = POOL_ARRAY(worker->memory, uint64_t, episc_run_in(set->set) + 1);
    }
    if (job->options.disjoint)
        episc_timed_keep_disjoint(counter->workers->growing.scanner);
    if (callback)
        episc_timed_on_window(counter->workers->growing.scanner, pass_window, counter);
    return counter;
}

static bool wants_rows(const episc_timed_counter *counter) {
    return counter->job->options.null != EPISC_NULL_INDEPENDENT &&
           !counter->job->options.list_windows;
}

static void close_own_sequences(const episc_timed_counter *counter, count_worker *worker) {
    episc_timed_end(worker->growing.scanner);
    for (; worker->open > 0; worker->open--) {
        episc_sequence *sequence = &worker->sequences.items[worker->open - 1];
        if (sequence->length > 0 && wants_rows(counter))
            episc_close_blocks(worker->cutter, sequence);
        worker->lengths[episc_min(sequence->length, episc_run_in(counter->set->set))]++;
        sequence->length = 0;
    }
}

static void work_off_queue(void *context, size_t index) {
    const episc_timed_counter *counter = context;
    count_worker *worker = &counter->workers[index];
    const bool slides = wants_rows(counter);
    for (size_t i = 0; i < worker->queue.count; i++) {
        const queued_event event = worker->queue.items[i];
        if (event.symbol == EPISC_END_SEQUENCE) {
            close_own_sequences(counter, worker);
            continue;
        }
        while (worker->sequences.count <= event.sequence)
            PUSH(worker->memory, worker->sequences, (episc_sequence){0});
        worker->open = (size_t)episc_max(worker->open, event.sequence + 1);
        if (event.symbol == OPENS_SEQUENCE) {
            worker->sequences.items[event.sequence].deals.seed = (uint64_t)event.time;
            continue;
        }
        episc_feed_growing(&worker->growing, event.sequence, event.time, event.symbol);
        worker->sequences.items[event.sequence].length++;
        if (slides)
            episc_hold_event(worker->cutter, &worker->sequences.items[event.sequence], event.time,
                             event.symbol);
    }
    worker->queue.count = 0;
}

static void work_off_queues(episc_timed_counter *counter) {
    episc_run_tasks(counter->job->memory, counter->worker_count, counter->worker_count,
                    work_off_queue, counter);
    counter->queued = 0;
    if (!counter->job->options.list_windows)
        episc_progress(counter->job->memory, "scanning: %s events",
                       episc_grouped_digits(counter->scan->tally.words[0]).text);
}

/* Sorted input has one key open at a time, so the first needs no table. */
static uint32_t number_key(episc_timed_counter *counter, episc_text key) {
    if (!counter->has_first_key) {
        counter->first_key.count = 0;
        RESERVE(counter->job->memory, counter->first_key, key.size + 1);
        counter->first_key.count = key.size;
        memcpy(counter->first_key.items, key.bytes, key.size);
        counter->has_first_key = true;
    }
    if (key.size == counter->first_key.count &&
        memcmp(key.bytes, counter->first_key.items, key.size) == 0)
        return 0;
    if (!counter->keys.memory)
        counter->keys.memory = episc_pool_new(counter->job->memory);
    return 1 + episc_intern(&counter->keys, key.bytes, key.size);
}

/* The same text under two of the set's keys is two sequences. */
static episc_text tag_key(episc_timed_counter *counter, episc_text key, uint32_t which) {
    RESERVE(counter->job->memory, counter->tagged, key.size + 2);
    memcpy(counter->tagged.items, key.bytes, key.size);
    counter->tagged.items[key.size] = EPISC_STEP_MARK;
    counter->tagged.items[key.size + 1] = (char)which;
    return (episc_text){counter->tagged.items, key.size + 2};
}

/* The number of a key's open sequence, which opens if need be. */
static uint32_t sequence_for(episc_timed_counter *counter, episc_text key, uint32_t which) {
    const episc_job_options *options = &counter->job->options;
    const uint32_t sequence = number_key(counter, which       ? tag_key(counter, key, which)
                                                  : key.bytes ? key
                                                              : text_of(""));
    if (sequence < counter->owners.count)
        return sequence;
    const uint64_t number = counter->closed + sequence;
    sequence_owner owner = {NOT_FOUND, 0, which};
    if (number % options->shards == options->shard) {
        owner.worker = (uint32_t)(number / options->shards % counter->worker_count);
        owner.place = counter->places[owner.worker]++;
        count_worker *worker = &counter->workers[owner.worker];
        PUSH(worker->memory, worker->queue,
             (queued_event){(int64_t)(key.size ? episc_key_number(0, key) : number), owner.place,
                            OPENS_SEQUENCE});
    }
    PUSH(counter->job->memory, counter->owners, owner);
    return sequence;
}

/* Workers see only their own keys, so the order of time is checked here. */
static void measure_gap(episc_timed_counter *counter, int64_t time) {
    if (counter->has_last_time && time < counter->last_time)
        episc_fail(
            counter->job->memory,
            "time runs backwards in the input, from %s to %s; 'episc events' puts it in order",
            episc_decimal_digits(counter->last_time, EPISC_SECOND).text,
            episc_decimal_digits(time, EPISC_SECOND).text);
    if (counter->has_last_time && time > counter->last_time &&
        (counter->gaps++ == 0 || counter->grain > counter->set->tick)) {
        for (uint64_t rest = (uint64_t)time - (uint64_t)counter->last_time; rest > 0;) {
            const uint64_t next = counter->grain % rest;
            counter->grain = rest;
            rest = next;
        }
    }
    counter->last_time = time;
    counter->has_last_time = true;
}

/* Returns whether the sequence is this shard's. */
static bool queue_event(episc_timed_counter *counter, uint32_t sequence, int64_t time,
                        uint32_t route) {
    episc_scan *scan = counter->scan;
    const sequence_owner owner = counter->owners.items[sequence];
    if (counter->job->options.save)
        scan->input_digest =
            episc_mix(episc_mix(scan->input_digest, counter->set->in_time ? (uint64_t)time : 0),
                      (counter->closed + sequence) << 24 ^ route);
    if (owner.worker == NOT_FOUND)
        return false;
    count_worker *worker = &counter->workers[owner.worker];
    PUSH(worker->memory, worker->queue, (queued_event){time, owner.place, route});
    if (++counter->queued >= (size_t)EVENTS_PER_ROUND * counter->worker_count)
        work_off_queues(counter);
    return true;
}

/* The shard of its first sequence tallies it, or the first shard if it has none. */
void episc_count_event(episc_timed_counter *counter, const episc_event *event) {
    episc_scan *scan = counter->scan;
    const int64_t time = event->form->has_times ? event->time : 0;
    bool is_ours = counter->job->options.shard == 0;
    if (counter->set->in_time)
        measure_gap(counter, time);
    scan->place.has_times = event->form->has_times;
    scan->place.clock = event->form->clock;
    for (uint32_t which = event->form->key_count; which-- > 0;)
        if ((counter->counted_keys >> which & 1) && (which == 0 || event->keys[which].size > 0))
            is_ours = queue_event(counter, sequence_for(counter, event->keys[which], which), time,
                                  episc_route_of(counter->set, which, event->symbol));
    scan->tally.words[0] += is_ours;
    scan->tally.occurrences[event->symbol] += is_ours;
}

void episc_end_sequences(episc_timed_counter *counter) {
    for (size_t i = 0; i < counter->owners.count; i++) {
        const sequence_owner owner = counter->owners.items[i];
        if (owner.worker == NOT_FOUND || owner.place > 0)
            continue;
        count_worker *worker = &counter->workers[owner.worker];
        PUSH(worker->memory, worker->queue, (queued_event){0, 0, EPISC_END_SEQUENCE});
        counter->places[owner.worker] = 0;
    }
    if (counter->callback) /* It needs their keys. */
        work_off_queue(counter, 0);
    if (counter->keys.memory)
        episc_pool_free(counter->keys.memory);
    counter->keys = (interner){0};
    counter->closed += counter->owners.count;
    counter->owners.count = 0;
    counter->has_first_key = counter->has_last_time = false;
}

void episc_pause_counting(episc_timed_counter *counter, bool is_quiet) {
    if (!counter->job->options.list_windows)
        return;
    work_off_queues(counter);
    if (is_quiet)
        episc_timed_peek(counter->workers->growing.scanner);
    episc_flush(counter->job->memory, counter->job->options.out);
}

static void add_worker(const episc_timed_counter *counter, const count_worker *worker) {
    episc_scan *scan = counter->scan;
    for (size_t length = 1; length <= episc_run_in(counter->set->set); length++)
        scan->tally.lengths[length] += worker->lengths[length];
    for (uint32_t episode = 0; episode < counter->set->set->episode_count; episode++) {
        const episc_timed_counts counts = episc_timed_count(worker->growing.scanner, episode);
        scan->tally.windows[episode] += counts.windows;
        scan->tally.total_length[episode] += counts.length_low;
        if (counts.length_high > 0)
            episc_append_entry(
                counter->job->memory, &scan->entries,
                &(episc_entry){episode, 0, EPISC_LENGTH_HIGH, {1, {counts.length_high}, 0}});
    }
    episc_append_rows(counter->job->memory, &scan->entries, &worker->cutter->rows);
}

void episc_finish_counting(episc_timed_counter *counter) {
    const bool slides = counter->workers->cutter->widths.count > 0;
    episc_end_sequences(counter);
    work_off_queues(counter);
    for (uint32_t i = 0; i < counter->worker_count; i++) {
        add_worker(counter, &counter->workers[i]);
        episc_pool_free(counter->workers[i].memory);
    }
    episc_settle_entries(&counter->scan->entries);
    if (wants_rows(counter) && slides && counter->gaps >= ENOUGH_GAPS &&
        counter->grain > counter->set->tick)
        episc_note(counter->job->memory,
                   "the times are whole multiples of %s, but the set slides by ticks of %s, so "
                   "tied events can pass for findings; add the line 'tick %s'",
                   episc_duration_digits(counter->grain).text,
                   episc_duration_digits(counter->set->tick).text,
                   episc_duration_digits(counter->grain).text);
}
