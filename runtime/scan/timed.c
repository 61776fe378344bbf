/* The timed scanner. See note [Starts without a machine] in step.h.
 *
 * note [Sparse keys]
 * With many keys, most have seen few events, and nearly all of their starts are 0. So a key begins
 * with a short list of the words that are not, in its record. For a step they are spread over the
 * state of record 0, which is otherwise all zeros, and gathered again. A key whose list overflows,
 * or that has tied events, gets its own dense state; until then that memory is never touched. */
#include "scan/timed.h"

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

void episc_timed_keep_disjoint(episc_timed_scanner *scanner) {
    scanner->is_disjoint = true;
}

uint32_t episc_route_of(const episc_timed_set *set, uint32_t key, uint32_t symbol) {
    return key * (set->set->symbols.count + 1) + symbol;
}

uint64_t episc_key_number(uint32_t which, episc_text key) {
    return episc_hash_bytes(which, key.bytes, key.size);
}

/* ---- Sparse keys ---- */

EPISC_INLINE uint64_t *spread_words(const episc_key_record *own, uint64_t *state) {
    for (size_t i = 0; i < own->listed; i++)
        state[own->words[i]] = own->values[i];
    return state;
}

uint64_t *episc_make_dense(const episc_timed_scanner *scanner, uint32_t record) {
    episc_key_record *own = &scanner->keys.records[record];
    uint64_t *state = episc_state_of(&scanner->keys, record);
    if (own->is_dense)
        return state;
    own->is_dense = true;
    return spread_words(own, __builtin_memset(state, 0, scanner->keys.words * sizeof *state));
}

/* A state that is hardly longer than a list, or too long for its indices, is dense from the start.
 */
EPISC_INLINE uint64_t *open_state(const episc_timed_scanner *scanner, uint32_t record) {
    const episc_key_table *keys = &scanner->keys;
    if (keys->records[record].is_dense)
        return episc_state_of(keys, record);
    if (keys->words < (size_t)2 * EPISC_LISTED_WORDS || keys->words > UINT16_MAX)
        return episc_make_dense(scanner, record);
    return spread_words(&keys->records[record], keys->states);
}

/* Starts below `oldest` are too old for any window. */
EPISC_INLINE void gather_word(const episc_timed_scanner *scanner, uint32_t record, uint32_t word,
                              uint64_t oldest) {
    episc_key_record *own = &scanner->keys.records[record];
    const uint64_t value = scanner->keys.states[word];
    scanner->keys.states[word] = 0;
    if (value < oldest)
        return;
    if (own->listed == EPISC_LISTED_WORDS) {
        episc_make_dense(scanner, record)[word] = value;
        return;
    }
    own->words[own->listed] = (uint16_t)word;
    own->values[own->listed++] = value;
}

EPISC_INLINE void gather_node(const episc_timed_scanner *scanner, uint32_t record, uint32_t node,
                              uint64_t oldest) {
    if (scanner->keys.states[node] == 0)
        return;
    gather_word(scanner, record, node, oldest);
    if (episc_has_ordinals(scanner->set))
        gather_word(scanner, record, scanner->set->node_count + node, oldest);
}

/* Only the listed words, and those that these steps write, can be other than 0. */
static void gather_state(const episc_timed_scanner *scanner, uint32_t record, episc_steps steps) {
    const episc_timed_set *set = scanner->set;
    episc_key_record *own = &scanner->keys.records[record];
    const uint64_t oldest =
        episc_has_ordinals(set) ? 1 : scanner->now - episc_min(scanner->now - 1, scanner->longest);
    const size_t listed = own->listed;
    own->listed = 0;
    scanner->keys.states[set->in_time ? 0 : set->node_count] =
        0; /* The present is set anew each time. */
    if (episc_has_ordinals(set))
        scanner->keys.states[set->node_count] = 0;
    for (size_t i = 0; i < listed; i++)
        gather_word(scanner, record, own->words[i], oldest);
    gather_node(scanner, record, 0, oldest);
    for (const uint32_t *step = steps.first; step < steps.end; step++) {
        for (uint32_t i = set->first_update[*step]; i < set->first_update[*step + 1]; i++)
            gather_node(scanner, record, set->updates[i], oldest);
        for (uint32_t i = 0; i < set->endings[*step]; i++)
            gather_node(scanner, record,
                        set->episodes[set->uses[set->first_use[*step] + i]].first_goal, oldest);
    }
}

/* The next window must then lie wholly after this one. */
static void clear_starts(const episc_timed_episode *episode, uint64_t *starts) {
    __builtin_memset(starts + episode->first_node, 0,
                     (episode->first_goal - episode->first_node) * sizeof *starts);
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
    uint64_t *stamps = ordinals + set->node_count;
    const uint64_t start = episc_latest_start(set, episode, ordinals);
    if (start <= ordinals[episode->first_goal])
        return;
    ordinals[episode->first_goal] = start;
    const uint64_t stamp = episc_latest_start(set, episode, stamps);
    const uint64_t length = set->in_time ? stamps[0] - stamp : ordinals[0] - start + 1;
    if (length > set->limits[index])
        return;
    count_window(&scanner->counts[index], 1, length);
    if (scanner->is_disjoint) {
        clear_starts(episode, ordinals);
        clear_starts(episode, stamps);
    }
    if (scanner->callback)
        scanner->callback(scanner->context,
                          &(episc_timed_window){index, key, episc_time_of(stamp),
                                                episc_time_of(stamps[0]), set->in_time ? 0 : start,
                                                set->in_time ? 0 : ordinals[0]});
}

static void take_in_order(episc_timed_scanner *scanner, uint32_t record, episc_steps steps) {
    const episc_timed_set *set = scanner->set;
    uint64_t *ordinals = open_state(scanner, record);
    ordinals[0] = set->in_time ? ++scanner->ordinal : ordinals[0] + 1;
    ordinals[set->node_count] = scanner->now;
    for (const uint32_t *step = steps.first; step < steps.end; step++) {
        episc_step_symbol(set, *step, ordinals);
        episc_step_symbol(set, *step, ordinals + set->node_count);
        for (uint32_t i = 0; i < set->endings[*step]; i++)
            close_in_order(scanner, scanner->keys.records[record].key,
                           set->uses[set->first_use[*step] + i], ordinals);
    }
    if (ordinals == scanner->keys.states)
        gather_state(scanner, record, steps);
}

/* ---- Events that tie: a key's wait until their instant is over ---- */

typedef struct {
    uint64_t key;
    uint64_t *starts;
    uint8_t *told; /* by episode: a peek has called back for it in this instant */
    bool is_peek;  /* the starts are a copy, and nothing counts */
} instant;

EPISC_INLINE size_t tied_words(const episc_timed_set *set) {
    return set->set->symbols.count / 4 + 1;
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
    if (scanner->is_disjoint && closes)
        clear_starts(episode, at->starts);
}

static bool has_lower_symbol(const episc_set *set, uint32_t episode, const uint16_t *tied,
                             uint32_t symbol) {
    for (uint32_t label = episc_at(set->first_label, episode);
         label < episc_at(set->first_label, episode + 1); label++)
        if (episc_at(set->label_symbol, label) < symbol && tied[episc_at(set->label_symbol, label)])
            return true;
    return false;
}

/* Each episode takes one step, under the lowest of its symbols that occur. */
static void step_ties(const episc_timed_scanner *scanner, const instant *at, const uint16_t *tied) {
    const episc_timed_set *set = scanner->set;
    for (uint32_t symbol = 0; symbol <= set->set->symbols.count; symbol++) {
        if (symbol % 4 == 0 && episc_load_word(tied + symbol) == 0) {
            symbol += 3;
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

static void step_tied_instant(const episc_timed_scanner *scanner, uint32_t record, bool is_peek) {
    const episc_timed_set *set = scanner->set;
    uint64_t *state = episc_make_dense(scanner, record);
    uint64_t *tied = state + set->node_count;
    const instant at = {scanner->keys.records[record].key, is_peek ? scanner->keys.states : state,
                        (uint8_t *)(tied + tied_words(set)), is_peek};
    if (is_peek)
        __builtin_memcpy(at.starts, state, set->node_count * sizeof *state);
    at.starts[0] = scanner->now;
    step_ties(scanner, &at, (const uint16_t *)tied);
    __builtin_memset(is_peek ? at.starts : tied, 0,
                     (is_peek ? set->node_count : tied_words(set)) * sizeof *state);
}

EPISC_INLINE void step_lone_event(const episc_timed_scanner *scanner, uint32_t record) {
    const episc_timed_set set =
        *scanner->set; /* A copy, since a store to a start could alias it. */
    const episc_key_record *own = &scanner->keys.records[record];
    const episc_steps steps = episc_steps_of(&set, &own->first_symbol);
    uint64_t *starts = open_state(scanner, record);
    const instant at = {own->key, starts, (uint8_t *)(starts + set.node_count + tied_words(&set)),
                        false};
    starts[0] = scanner->now;
    for (const uint32_t *step = steps.first; step < steps.end; step++) {
        const uint32_t *use = set.uses + set.first_use[*step];
        episc_step_symbol(&set, *step, starts);
        for (const uint32_t *end = use + set.endings[*step]; use < end; use++)
            close_in_time(scanner, &set, &at, *use);
    }
    if (starts == scanner->keys.states)
        gather_state(scanner, record, steps);
}

static void count_ties(const episc_timed_scanner *scanner, uint32_t record, uint32_t route) {
    uint16_t *tied = (uint16_t *)(episc_make_dense(scanner, record) + scanner->set->node_count);
    const episc_steps steps = episc_steps_of(scanner->set, &route);
    for (const uint32_t *step = steps.first; step < steps.end; step++)
        episc_add_tie(tied, *step);
}

/* From then on the key's events in this instant are counted by symbol. */
static void expect_ties(const episc_timed_scanner *scanner, uint32_t record) {
    episc_key_record *own = &scanner->keys.records[record];
    if (own->waiting == 1)
        count_ties(scanner, record, own->first_symbol);
    own->waiting = 2;
}

static void close_instant(episc_timed_scanner *scanner) {
    while (scanner->first_waiting) {
        episc_key_record *own = &scanner->keys.records[scanner->first_waiting];
        if (own->waiting > 1)
            step_tied_instant(scanner, scanner->first_waiting, false);
        else
            step_lone_event(scanner, scanner->first_waiting);
        own->waiting = 0;
        scanner->first_waiting = own->next_waiting;
    }
}

void episc_timed_peek(episc_timed_scanner *scanner) {
    for (uint32_t record = scanner->first_waiting; record;
         record = scanner->keys.records[record].next_waiting) {
        expect_ties(scanner, record);
        step_tied_instant(scanner, record, true);
    }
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
    expect_ties(scanner, record);
    count_ties(scanner, record, symbol);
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
    symbol = symbol < episc_routes(set) ? symbol : EPISC_OTHER;
    const episc_steps steps = episc_steps_of(set, &symbol);
    const bool matters = steps.first != steps.end || !set->in_time;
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
        take_in_order(scanner, record, steps);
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
