/* note [Taking turns]
 * A reader keeps its place on its stack, so each live input gets a thread, and they pass one turn
 * around. At each pause the turn goes to the input that is farthest behind, and events are released
 * up to its time. One that has nothing to read holds nothing back. */
#include "host/events/inputs.h"

#include "base/parallel.h"
#include "base/tasks.h"
#include "host/events/steady.h"
#include "host/io/rotation.h"

typedef struct merger merger;

typedef struct {
    episc_sink sink;
    merger *all;
    episc_input input;
    int64_t newest;
    bool is_idle;
    bool is_done;
} merged_input;

struct merger {
    const episc_inputs *inputs;
    episc_orderer *order;
    VECTOR(merged_input) each;
    pthread_mutex_t lock;
    pthread_cond_t turned;
    size_t turn;
};

static void wait_for_turn(const merged_input *own) {
    merger *all = own->all;
    for (bool has_turn = false; !has_turn;) {
        struct timespec limit;
        episc_check(episc_context_of(own->input.memory)); /* Another may have failed in its turn. */
        clock_gettime(CLOCK_REALTIME, &limit);
        limit.tv_sec++;
        pthread_mutex_lock(&all->lock);
        if (&all->each.items[all->turn] != own)
            pthread_cond_timedwait(&all->turned, &all->lock, &limit);
        has_turn = &all->each.items[all->turn] == own;
        pthread_mutex_unlock(&all->lock);
    }
}

/* The busy input that is farthest behind, or else the next in the round. */
static size_t choose_turn(const merger *all) {
    size_t best = all->turn;
    for (size_t i = all->each.count; i > 0; i--) {
        const merged_input *next = &all->each.items[(all->turn + i) % all->each.count];
        const merged_input *chosen = &all->each.items[best];
        if (!next->is_done && (chosen->is_done || chosen->is_idle ||
                               (!next->is_idle && next->newest <= chosen->newest)))
            best = (size_t)(next - all->each.items);
    }
    return best;
}

static void pass_turn(merger *all) {
    const size_t turn = choose_turn(all);
    const merged_input *next = &all->each.items[turn];
    all->order->horizon = next->is_idle || next->is_done ? INT64_MAX : next->newest;
    all->order->sink.pause(&all->order->sink, (episc_pause){next->is_idle, INT64_MIN});
    pthread_mutex_lock(&all->lock);
    all->turn = turn;
    pthread_cond_broadcast(&all->turned);
    pthread_mutex_unlock(&all->lock);
}

/* What has just reached one file may have reached the others too. */
static void merge_event(episc_sink *sink, const episc_event *event) {
    merged_input *own = (merged_input *)sink;
    for (size_t i = 0, count = own->is_idle ? own->all->each.count : 0; i < count; i++)
        own->all->each.items[i].is_idle = false;
    own->newest = event->time > own->newest || event->starts_anew ? event->time : own->newest;
    own->all->order->sink.take(&own->all->order->sink, event);
}

static void pause_merged(episc_sink *sink, episc_pause pause) {
    merged_input *own = (merged_input *)sink;
    own->is_idle |= pause.is_quiet;
    pass_turn(own->all);
    wait_for_turn(own);
}

/* The files of a live input are one log, so the end of one ends no sequence. */
static void end_merged(episc_sink *sink) {
    merged_input *own = (merged_input *)sink;
    if (own->all->each.count == 1 && !own->is_done)
        own->all->order->sink.end(&own->all->order->sink);
}

static void read_merged(void *context, size_t index) {
    merger *all = context;
    merged_input *own = &all->each.items[index];
    wait_for_turn(own);
    own->input.sink =
        episc_new_steadier(own->input.memory, all->inputs->paths, all->inputs->is_raw, &own->sink);
    all->inputs->read(all->inputs->context, &own->input);
    own->is_done = true;
    own->input.sink->end(own->input.sink);
    pass_turn(all);
}

static size_t end_of_input(const episc_inputs *inputs, size_t first) {
    return inputs->is_raw ? episc_end_of_log(inputs->paths, inputs->count, first) : first + 1;
}

static void merge_inputs(pool *memory, const episc_inputs *inputs, episc_orderer *order) {
    merger all = {.inputs = inputs,
                  .order = order,
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .turned = PTHREAD_COND_INITIALIZER};
    for (size_t first = 0; first < inputs->count; first = end_of_input(inputs, first))
        PUSH(memory, all.each,
             (merged_input){
                 .sink = {merge_event, pause_merged, end_merged},
                 .all = &all,
                 .input = {episc_pool_new(memory), first, end_of_input(inputs, first), NULL},
                 .newest = INT64_MIN});
    if (all.each.count > EPISC_MAX_THREADS)
        episc_fail_usage(memory, "at most %d live logs can be merged", EPISC_MAX_THREADS);
    order->waits_for_pause |= all.each.count > 1;
    episc_run_tasks(memory, (uint32_t)all.each.count, all.each.count, read_merged, &all);
    if (!order->live->bookmarks)
        order->sink.end(&order->sink);
}

void episc_read_inputs(pool *memory, const episc_inputs *inputs, episc_orderer *order) {
    if (order->live->is_live)
        merge_inputs(memory, inputs, order);
    for (size_t first = 0; !order->live->is_live && first < inputs->count;
         first = end_of_input(inputs, first)) {
        episc_sink *sink = inputs->is_raw
                               ? episc_new_steadier(memory, inputs->paths, true, &order->sink)
                               : order->next;
        inputs->read(inputs->context,
                     &(episc_input){memory, first, end_of_input(inputs, first), sink});
        sink->end(sink);
    }
    episc_note_late_events(order);
}
