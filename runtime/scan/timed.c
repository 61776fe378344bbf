/* The timed scanner. See note [Starts without a machine] in step.h. */
#include "scan/keys.h"
#include "scan/step.h"

struct episc_timed_scanner {
    const episc_timed_set *set;
    episc_timed_callback *callback;
    void *context;
    episc_timed_counts *counts; /* by episode */
    episc_key_table keys;
    uint64_t longest; /* limit */
    uint64_t now;     /* a stamp */
    uint64_t ordinal; /* of the last event, among all keys */
    uint32_t first_waiting;
    uint32_t last_waiting;
};

_Static_assert(sizeof(episc_timed_scanner) + 128 <= 512 && sizeof(episc_timed_counts) == 24,
               "as in EPISC_TIMED_SIZE");

size_t episc_timed_size(const episc_timed_set *set, size_t live_keys) {
    return EPISC_TIMED_SIZE(live_keys, episc_words_per_key(set), set->set->episode_count);
}

episc_timed_scanner *episc_timed_init(const episc_timed_set *set, void *memory, size_t size) {
    if (set->format < EPISC_TIMED_FORMAT_OLDEST || set->format > EPISC_TIMED_FORMAT || !memory ||
        size < episc_timed_size(set, 1))
        return NULL;
    const uint32_t episodes = set->set->episode_count;
    episc_timed_scanner *scanner = (void *)((char *)memory + (-(uintptr_t)memory & 63));
    *scanner = (episc_timed_scanner){.set = set, .counts = (episc_timed_counts *)(scanner + 1)};
    for (uint32_t episode = 0; episode < episodes; episode++) {
        scanner->counts[episode] = (episc_timed_counts){0, 0, 0};
        scanner->longest = episc_max(scanner->longest, set->limits[episode]);
    }
    const size_t fixed =
        episc_timed_size(set, 0) - (episc_timed_size(set, 1) - episc_timed_size(set, 0));
    scanner->keys =
        episc_new_key_table(scanner->counts + episodes, size - fixed, episc_words_per_key(set));
    return scanner;
}

episc_timed_scanner *episc_timed_move(const episc_timed_scanner *scanner, void *memory,
                                      size_t size) {
    episc_timed_scanner *moved = episc_timed_init(scanner->set, memory, size);
    if (!moved || moved->keys.capacity < scanner->keys.capacity)
        return NULL;
    const episc_timed_scanner fresh = *moved;
    *moved = *scanner;
    moved->keys = fresh.keys;
    moved->counts = __builtin_memcpy(fresh.counts, scanner->counts,
                                     scanner->set->set->episode_count * sizeof *fresh.counts);
    episc_copy_keys(&moved->keys, &scanner->keys);
    return moved;
}

void episc_timed_on_window(episc_timed_scanner *scanner, episc_timed_callback *callback,
                           void *context) {
    scanner->callback = callback;
    scanner->context = context;
}

EPISC_INLINE void count_window(episc_timed_counts *counts, uint64_t closes, uint64_t length) {
    counts->windows += closes;
    counts->length_high += length >> 32 & -closes;
    counts->length_low += length & UINT32_MAX & -closes;
}

/* ---- Events that count one by one ---- */

static void close_in_order(episc_timed_scanner *scanner, uint64_t key, uint32_t index,
                           uint64_t *ordinals) {
    const episc_timed_set *set = scanner->set;
    const episc_timed_episode *episode = &set->episodes[index];
    const uint64_t *stamps = ordinals + set->node_count;
    const uint64_t start = episc_latest_start(set, episode, ordinals);
    if (start <= ordinals[episode->first_goal])
        return;
    ordinals[episode->first_goal] = start;
    const uint64_t stamp = episc_latest_start(set, episode, stamps);
    const uint64_t length = set->in_time ? stamps[0] - stamp : ordinals[0] - start + 1;
    if (length > set->limits[index])
        return;
    count_window(&scanner->counts[index], 1, length);
    if (scanner->callback)
        scanner->callback(scanner->context,
                          &(episc_timed_window){index, key, episc_time_of(stamp),
                                                episc_time_of(stamps[0]), set->in_time ? 0 : start,
                                                set->in_time ? 0 : ordinals[0]});
}

static void take_in_order(episc_timed_scanner *scanner, uint32_t record, uint32_t symbol) {
    const episc_timed_set *set = scanner->set;
    uint64_t *ordinals = episc_state_of(&scanner->keys, record);
    ordinals[0] = set->in_time ? ++scanner->ordinal : ordinals[0] + 1;
    ordinals[set->node_count] = scanner->now;
    episc_step_symbol(set, symbol, ordinals);
    episc_step_symbol(set, symbol, ordinals + set->node_count);
    for (uint32_t i = 0; i < set->endings[symbol]; i++)
        close_in_order(scanner, scanner->keys.records[record].key,
                       set->uses[set->first_use[symbol] + i], ordinals);
}

/* ---- Events that tie: a key's wait until their instant is over ---- */

typedef struct {
    uint64_t key;
    uint64_t *starts;
    uint8_t *told; /* by episode: a peek has called back for it in this instant */
    bool is_peek;  /* the starts are a copy, and nothing counts */
} instant;

EPISC_INLINE uint8_t *tied_events_of(const episc_timed_scanner *scanner, uint32_t record) {
    return (uint8_t *)(episc_state_of(&scanner->keys, record) + scanner->set->node_count);
}

static void tell_window(const episc_timed_scanner *scanner, const instant *at, uint32_t index,
                        uint64_t start) {
    const bool was_told = at->told[index];
    at->told[index] = at->is_peek;
    if (!was_told)
        scanner->callback(scanner->context,
                          &(episc_timed_window){index, at->key, episc_time_of(start),
                                                episc_time_of(at->starts[0]), 0, 0});
}

EPISC_INLINE void close_in_time(const episc_timed_scanner *scanner, const episc_timed_set *set,
                                const instant *at, uint32_t index) {
    const episc_timed_episode *episode = &set->episodes[index];
    const uint64_t start = episc_latest_start(set, episode, at->starts);
    const uint64_t length = at->starts[0] - start;
    const uint64_t closes = (uint64_t)(start > at->starts[episode->first_goal]) &
                            (uint64_t)(length <= set->limits[index]);
    at->starts[episode->first_goal] = start;
    count_window(&scanner->counts[index], closes & !at->is_peek, length);
    if (scanner->callback && closes)
        tell_window(scanner, at, index, start);
}

static bool has_lower_symbol(const episc_set *set, uint32_t episode, const uint8_t *tied,
                             uint32_t symbol) {
    for (uint32_t label = episc_at(set->first_label, episode);
         label < episc_at(set->first_label, episode + 1); label++)
        if (episc_at(set->label_symbol, label) < symbol && tied[episc_at(set->label_symbol, label)])
            return true;
    return false;
}

/* Each episode takes one step, under the lowest of its symbols that occur. */
static void step_ties(const episc_timed_scanner *scanner, const instant *at, const uint8_t *tied) {
    const episc_timed_set *set = scanner->set;
    for (uint32_t symbol = 0; symbol <= set->set->symbols.count; symbol++) {
        if (symbol % 8 == 0 && episc_load_word(tied + symbol) == 0) {
            symbol += 7;
            continue;
        }
        for (uint32_t use = set->first_use[symbol];
             tied[symbol] && use < set->first_use[symbol + 1]; use++) {
            if (has_lower_symbol(set->set, set->uses[use], tied, symbol))
                continue;
            episc_step_episode(set, &set->episodes[set->uses[use]], tied, at->starts);
            close_in_time(scanner, set, at, set->uses[use]);
        }
    }
}

EPISC_INLINE void step_instant(const episc_timed_scanner *scanner, uint32_t record, bool is_peek) {
    const episc_timed_set set =
        *scanner->set; /* A copy, since a store to a start could alias it. */
    episc_key_record *own = &scanner->keys.records[record];
    const size_t tied_size = set.set->symbols.count / 8 * 8 + 8;
    uint8_t *tied = tied_events_of(scanner, record);
    const instant at = {own->key, episc_state_of(&scanner->keys, is_peek ? 0 : record),
                        tied + tied_size, is_peek};
    if (is_peek)
        __builtin_memcpy(at.starts, episc_state_of(&scanner->keys, record),
                         set.node_count * sizeof(uint64_t));
    at.starts[0] = scanner->now;
    if (own->waiting > 1) {
        step_ties(scanner, &at, tied);
        __builtin_memset(tied, 0, is_peek ? 0 : tied_size);
    } else {
        const uint32_t *use = set.uses + set.first_use[own->first_symbol];
        episc_step_symbol(&set, own->first_symbol, at.starts);
        for (const uint32_t *end = use + set.endings[own->first_symbol]; use < end; use++)
            close_in_time(scanner, &set, &at, *use);
    }
    own->waiting = is_peek ? own->waiting : 0;
}

static void close_instant(episc_timed_scanner *scanner) {
    for (; scanner->first_waiting;
         scanner->first_waiting = scanner->keys.records[scanner->first_waiting].next_waiting)
        step_instant(scanner, scanner->first_waiting, false);
}

void episc_timed_peek(episc_timed_scanner *scanner) {
    for (uint32_t record = scanner->first_waiting; record;
         record = scanner->keys.records[record].next_waiting)
        step_instant(scanner, record, true);
}

EPISC_INLINE void take_tied(episc_timed_scanner *scanner, uint32_t record, uint32_t symbol) {
    episc_key_record *records = scanner->keys.records;
    episc_key_record *own = &records[record];
    if (own->waiting == 0) {
        *(scanner->first_waiting ? &records[scanner->last_waiting].next_waiting
                                 : &scanner->first_waiting) = record;
        scanner->last_waiting = record;
        own->next_waiting = 0;
        own->first_symbol = symbol;
        own->waiting = 1;
        return;
    }
    uint8_t *tied = tied_events_of(scanner, record);
    if (own->waiting == 1)
        tied[own->first_symbol] = 1;
    own->waiting = 2;
    tied[symbol] = (uint8_t)episc_min(tied[symbol] + 1u, EPISC_MAX_NODES);
}

/* Checked before anything changes, so that a refusal leaves the scanner as it was. */
EPISC_INLINE bool has_room(const episc_key_table *keys, uint64_t idle) {
    return keys->used < keys->capacity || keys->records[keys->records[0].newer].last < idle;
}

episc_timed_status episc_timed_feed(episc_timed_scanner *scanner, uint64_t key, int64_t time,
                                    uint32_t symbol) {
    const episc_timed_set *set = scanner->set;
    const uint64_t now = episc_stamp_of(time);
    if (set->in_time && now < scanner->now)
        return EPISC_BACKWARDS;
    symbol = symbol <= set->set->symbols.count ? symbol : EPISC_OTHER;
    const bool matters = symbol != EPISC_OTHER || !set->in_time;
    const uint64_t idle = set->in_time ? now - episc_min(now, scanner->longest) : 0;
    uint32_t record = matters ? episc_find_key(&scanner->keys, key) : 0;
    if (matters && !record && !has_room(&scanner->keys, idle))
        return EPISC_NO_ROOM;
    if (now != scanner->now)
        close_instant(scanner);
    scanner->now = now;
    if (!matters)
        return EPISC_TAKEN;
    record = record ? record : episc_admit_key(&scanner->keys, key, idle);
    scanner->keys.records[record].last = now;
    episc_touch_key(&scanner->keys, record);
    if (episc_has_ordinals(set))
        take_in_order(scanner, record, symbol);
    else
        take_tied(scanner, record, symbol);
    return EPISC_TAKEN;
}

void episc_timed_end(episc_timed_scanner *scanner) {
    close_instant(scanner);
    episc_forget_keys(&scanner->keys);
    scanner->now = 0;
}

episc_timed_counts episc_timed_count(const episc_timed_scanner *scanner, uint32_t episode) {
    return scanner->counts[episode];
}

const char *episc_timed_explain(episc_timed_status status) {
    if (status == EPISC_NO_ROOM)
        return "more keys are live than the scanner's memory holds; give it more with "
               "episc_timed_move, and feed the event again";
    if (status == EPISC_BACKWARDS)
        return "this event's time is before that of the last; sort the events of all keys by time, "
               "or call episc_timed_end before time starts afresh";
    return "the event was taken";
}
