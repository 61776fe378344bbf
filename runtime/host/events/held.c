#include "host/events/held.h"

#include <assert.h>
#include <string.h>

/* Only keys need all their bytes. */
enum { LONGEST_KEPT_TEXT = EPISC_MAX_SYMBOL + 4 };

static void drop_taken(episc_event_store *store) {
    size_t start = store->bytes.count;
    store->events.count -= store->first;
    memmove(store->events.items, store->events.items + store->first,
            store->events.count * sizeof(episc_kept_event));
    store->first = 0;
    for (size_t i = 0; i < store->events.count; i++)
        start = (size_t)episc_min(start, store->events.items[i].texts);
    for (size_t i = 0; i < store->events.count; i++)
        store->events.items[i].texts -= start;
    store->bytes.count -= start;
    memmove(store->bytes.items, store->bytes.items + start, store->bytes.count);
}

EPISC_INLINE char *keep_bytes(char *at, episc_text text) {
    const uint32_t size = (uint32_t)text.size;
    memcpy(at, &size, sizeof size);
    episc_copy_bytes(at + sizeof size, text.bytes, size);
    return at + sizeof size + size;
}

void episc_keep_event(episc_event_store *store, const episc_event *event) {
    if (store->first > 0 && store->first >= episc_kept(store))
        drop_taken(store);
    store->form = event->form;
    PUSH(store->memory, store->events,
         (episc_kept_event){event->time, event->origin, store->bytes.count, event->symbol});
    const episc_text text = {event->text.bytes,
                             (size_t)episc_min(event->text.size, LONGEST_KEPT_TEXT)};
    const episc_text *keys = event->keys;
    const uint32_t key_count = event->form->key_count;
    size_t size = text.size + (key_count + 1) * sizeof(uint32_t);
    for (uint32_t i = 0; i < key_count; i++)
        size += keys[i].size;
    RESERVE(store->memory, store->bytes, size);
    char *at = store->bytes.items + store->bytes.count;
    store->bytes.count += size;
    at = keep_bytes(at, text);
    for (uint32_t i = 0; i < key_count; i++)
        at = keep_bytes(at, keys[i]);
}

EPISC_INLINE episc_text take_bytes(const char **at) {
    uint32_t size;
    memcpy(&size, *at, sizeof size);
    *at += sizeof size + size;
    return (episc_text){*at - size, size};
}

episc_event episc_take_event(episc_event_store *store, episc_text *keys) {
    assert(episc_kept(store) > 0);
    const episc_kept_event *kept = &store->events.items[store->first++];
    const char *at = store->bytes.items + kept->texts;
    const episc_text text = take_bytes(&at);
    for (uint32_t i = 0; i < store->form->key_count; i++)
        keys[i] = take_bytes(&at);
    return (episc_event){store->form, kept->time, kept->origin, kept->symbol, false, text, keys};
}

static int compare_kept(const void *left, const void *right) {
    const episc_kept_event *a = left;
    const episc_kept_event *b = right;
    return a->time != b->time ? COMPARE(a->time, b->time) : COMPARE(a->texts, b->texts);
}

/* Returns how many places it moved. */
static size_t sink_event(episc_event_store *store, size_t from) {
    episc_kept_event *events = store->events.items;
    const episc_kept_event moved = events[from];
    size_t at = from;
    for (; at > store->first && events[at - 1].time > moved.time; at--)
        events[at] = events[at - 1];
    events[at] = moved;
    return from - at;
}

/* Most logs have only a few lines out of place, and by little. */
void episc_sort_kept(episc_event_store *store) {
    size_t moves = 0, at = store->first + 1;
    for (; at < store->events.count && moves < 8 * episc_kept(store); at++)
        if (store->events.items[at - 1].time > store->events.items[at].time)
            moves += sink_event(store, at);
    if (at < store->events.count)
        episc_sort(PAST(store->events.items, store->first), episc_kept(store),
                   sizeof(episc_kept_event), compare_kept);
}

void episc_sink_last_kept(episc_event_store *store) {
    sink_event(store, store->events.count - 1);
}
