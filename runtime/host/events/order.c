#include "host/events/order.h"

#include <inttypes.h>

/* Of a finished file, so many events are always held back, and a few times as many at most. */
enum { HELD_OF_A_FILE = 1 << 15, MOST_OF_A_FILE = 1 << 16, MOST_HELD_LIVE = 10000000 };

/* Processes that share a log stamp their lines before they write them. Whole seconds can then run
 * back by one. */
#define JITTER EPISC_SECOND

static void release_front(episc_orderer *order) {
    episc_text keys[EPISC_MAX_KEYS];
    const episc_event event = episc_take_event(&order->held, keys);
    order->released = event.time;
    order->next->take(order->next, &event);
}

static void sort_held(episc_orderer *order) {
    if (order->is_unsorted)
        episc_sort_kept(&order->held);
    order->is_unsorted = false;
}

static void release_all_but(episc_orderer *order, size_t kept) {
    sort_held(order);
    while (episc_kept(&order->held) > kept)
        release_front(order);
}

/* `waited` is how long the input has been quiet. */
static void release_due(episc_orderer *order, uint64_t waited) {
    const episc_event_store *held = &order->held;
    const uint64_t late = order->live->late - episc_min(waited, order->live->late);
    const int64_t newest = order->horizon < order->newest ? order->horizon : order->newest;
    sort_held(order);
    while (episc_kept(held) > 0) {
        const int64_t time = held->events.items[held->first].time;
        if (episc_kept(held) <= MOST_HELD_LIVE &&
            (time > newest || (uint64_t)newest - (uint64_t)time < late))
            return;
        release_front(order);
    }
}

static void end_order(episc_sink *sink) {
    episc_orderer *order = (episc_orderer *)sink;
    release_all_but(order, 0);
    order->next->end(order->next);
    order->newest = order->released = INT64_MIN;
}

/* Returns false if the event is left out. */
static bool settle_straggler(episc_orderer *order, episc_event *event) {
    const char *name = episc_name_of_file(order->names, event->origin);
    const uint64_t behind = (uint64_t)order->newest - (uint64_t)event->time;
    const bool is_jitter =
        order->waits_for_pause && (uint64_t)order->released - (uint64_t)event->time <= JITTER;
    if (!is_jitter && (event->starts_anew || (!order->live->is_live && order->was_behind))) {
        episc_note_trouble(order->held.memory, &order->restarts,
                           "%s:%" PRIu64
                           ": time goes back by %s, and stays there; new sequences begin here",
                           name, episc_line_of(event->origin), episc_rough_duration(behind).text);
        end_order(&order->sink);
        return true;
    }
    if (!is_jitter)
        episc_note_trouble(order->held.memory, &order->late,
                           "%s:%" PRIu64 ": this event is %s behind the newest, %s", name,
                           episc_line_of(event->origin), episc_duration_digits(behind).text,
                           order->live->is_live
                               ? "and is left out; a longer --late would put it in order"
                               : "too far down the file to be put in order, and is taken as later");
    event->time = order->released;
    return is_jitter || !order->live->is_live;
}

static void hold_in_order(episc_orderer *order, const episc_event *event) {
    episc_keep_event(&order->held, event);
    if (event->time >= order->newest)
        order->newest = event->time;
    else if (order->waits_for_pause)
        order->is_unsorted = true;
    else
        episc_sink_last_kept(&order->held);
    if (!order->waits_for_pause)
        release_due(order, 0);
    else if (!order->live->is_live && episc_kept(&order->held) == MOST_OF_A_FILE)
        release_all_but(order, HELD_OF_A_FILE);
}

static void order_event(episc_sink *sink, const episc_event *event) {
    episc_orderer *order = (episc_orderer *)sink;
    order->quiet_since = 0;
    if (order->live->bookmarks && episc_is_handled(order->live, event->origin))
        return;
    const bool is_behind = event->form->has_times && event->time < order->released;
    if (!event->form->has_times) {
        order->next->take(order->next, event);
    } else if (!is_behind) {
        hold_in_order(order, event);
    } else {
        episc_event settled = *event;
        settled.starts_anew |=
            order->newest == order->released && order->held.form == NULL; /* after a restart */
        if (settle_straggler(order, &settled))
            hold_in_order(order, &settled);
    }
    order->was_behind = is_behind;
}

static void pause_order(episc_sink *sink, episc_pause pause) {
    episc_orderer *order = (episc_orderer *)sink;
    if (!order->live->is_live)
        return;
    if (pause.is_quiet && order->quiet_since == 0)
        order->quiet_since = episc_now();
    const uint64_t waited =
        pause.is_quiet ? (uint64_t)(1e9 * (episc_now() - order->quiet_since)) : 0;
    release_due(order, waited);
    if (waited > order->live->late && order->newest != INT64_MIN &&
        __builtin_add_overflow(order->newest, waited - order->live->late, &pause.present))
        pause.present = INT64_MAX;
    order->next->pause(order->next, pause);
}

episc_orderer *episc_new_orderer(pool *memory, const char *const *names, const episc_live *live,
                                 episc_sink *next) {
    episc_orderer *order = POOL_ARRAY(memory, episc_orderer, 1);
    *order = (episc_orderer){.sink = {order_event, pause_order, end_order},
                             .next = next,
                             .names = names,
                             .live = live,
                             .waits_for_pause = true,
                             .held = {.memory = memory},
                             .newest = INT64_MIN,
                             .released = INT64_MIN,
                             .horizon = INT64_MAX};
    return order;
}

void episc_note_late_events(const episc_orderer *order) {
    const uint64_t count = order->late.count;
    if (count > 0 && order->live->is_live)
        episc_note(order->held.memory, "%s event%s came too late, and %s left out; see --late",
                   episc_grouped_digits(count).text, episc_plural(count),
                   count == 1 ? "was" : "were");
}
