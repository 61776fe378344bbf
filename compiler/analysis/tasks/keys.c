#include "analysis/tasks/keys.h"

#include <ctype.h>
#include <math.h>

#include "analysis/tasks/coding.h"
#include "analysis/tasks/tasks.h"
#include "analysis/tasks/tuning.h"
#include "core/syntax/pattern.h"
#include "input/log/regroup.h"
#include "input/raw/slots.h"

typedef struct {
    pool *memory;
    const event_log *log;
    bool ties_in_order;
    size_t first;
    coded_sample sample;
    candidate_keys candidates;
    bool *is_spent; /* these two are by candidate */
    bool *are_tasks;
    size_t count;
    size_t chosen[MOST_FOUND_KEYS];
    double plain_bits;
    double bits;
} key_choice;

static bool names_tasks(const key_choice *state, const candidate_key *key) {
    pool *scratch = episc_pool_new(state->memory);
    const size_t end = state->first + state->sample.count;
    uint32_t *values = POOL_ARRAY(scratch, uint32_t, end);
    memcpy(values + state->first, key->values, state->sample.count * sizeof *values);
    const event_log *keyed =
        regroup_log(scratch, state->log,
                    (regrouping){values, state->sample.value_count, NULL, state->first, end});
    const task_set tasks = find_tasks(scratch, keyed, state->ties_in_order, NULL);
    episc_pool_free(scratch);
    return tasks.stories.count > 0 && !tasks.is_reused;
}

/* With the candidate before or after those that are chosen. Only a task's id goes before: its lines
 * are its own, whatever host or worker wrote them. */
static double bits_with(const key_choice *state, size_t candidate, bool leads, bool by_first) {
    const uint32_t *keys[MOST_FOUND_KEYS];
    for (size_t i = 0; i < state->count; i++)
        keys[i + leads] = state->candidates.items[state->chosen[i]].values;
    keys[leads ? 0 : state->count] = state->candidates.items[candidate].values;
    return bits_under_keys(&state->sample, keys, state->count + 1, by_first);
}

typedef struct {
    size_t candidate;
    bool leads;
    double bits;
    double merit;
} key_offer;

/* Where tasks seldom overlap their id saves little, but it still names the one that broke. So the
 * first such key starts with the saving that others must earn. */
static key_offer weigh_key(const key_choice *state, size_t candidate, bool leads) {
    key_offer offer = {candidate, leads, bits_with(state, candidate, leads, false), 0};
    const bool is_first_task = state->are_tasks[candidate] && (state->count == 0 || leads);
    offer.merit =
        (leads ? state->plain_bits : state->bits) - offer.bits +
        (is_first_task
             ? 2 * LEAST_SAVING * fmax(state->plain_bits, (double)state->sample.count) *
                   (double)state->candidates.items[candidate].events / (double)state->sample.count
             : 0);
    if (!state->are_tasks[candidate] && offer.merit > 0)
        offer.merit = fmin(offer.merit, bits_with(state, candidate, leads, true) - offer.bits);
    return offer;
}

static bool choose_another(key_choice *state) {
    key_offer best = {0};
    for (size_t i = 0; i < state->candidates.count; i++) {
        const key_offer offer = state->is_spent[i]
                                    ? best
                                    : weigh_key(state, i,
                                                state->are_tasks[i] && state->count > 0 &&
                                                    !state->are_tasks[state->chosen[0]]);
        best = offer.merit > best.merit ? offer : best;
    }

    if (best.merit <= LEAST_SAVING * state->plain_bits)
        return false;
    memmove(state->chosen + best.leads, state->chosen, state->count * sizeof *state->chosen);
    state->chosen[best.leads ? 0 : state->count] = best.candidate;
    state->count++;
    state->is_spent[best.candidate] = true;
    state->bits = best.bits;
    return state->count < MOST_FOUND_KEYS;
}

/* The word that stands before most of its wildcards, as in "session <*>"; or else "id". */
static const char *name_wildcards(pool *memory, const event_log *log, const slot_vector *slots) {
    episc_text best = text_of("id");
    size_t most = slots->count / 2;
    for (size_t i = 0; i < episc_min(slots->count, MOST_CANDIDATES); i++) {
        const episc_text word = word_before_wildcard(
            interner_key(log->symbols, slots->items[i].symbol), slots->items[i].position);
        size_t count = 0;
        for (size_t j = 0; word.size > 0 && j < slots->count; j++)
            count += compare_texts(word, word_before_wildcard(
                                             interner_key(log->symbols, slots->items[j].symbol),
                                             slots->items[j].position)) == 0;
        if (count > most && !is_in_list(word, "for from to by of on in at is time message")) {
            best = word;
            most = count;
        }
    }
    char *name = episc_pool_copy(memory, best.bytes, best.size);
    for (char *at = name; *at; at++)
        *at = (char)(*at == '-' ? '_' : tolower((unsigned char)*at));
    const char *unique = name;
    for (int number = 2;
         episc_interner_find(&log->fields->names, unique, strlen(unique)) != NOT_FOUND; number++)
        unique = format_text(memory, "%s%d", name, number);
    field_number(log->fields, text_of(unique));
    return unique;
}

static void name_in_templates(reading *how, const event_log *log, const found_key *key) {
    const episc_texts known = how->options.known_templates;
    episc_text *named = POOL_ARRAY(how->memory, episc_text, known.count + 1);
    uint32_t *places = POOL_ARRAY(how->memory, uint32_t, interner_count(log->symbols));
    text_buffer plain = {.memory = how->memory};
    for (size_t i = 0; i < key->slots.count; i++)
        places[key->slots.items[i].symbol] = key->slots.items[i].position + 1;
    for (size_t i = 0; i < known.count; i++) {
        clear_buffer(&plain);
        append_unnamed(&plain, named[i] = known.items[i]);
        const uint32_t symbol =
            episc_interner_find(log->symbols, plain.bytes.items, plain.bytes.count);
        if (symbol != NOT_FOUND && places[symbol])
            named[i] = name_wildcard(how->memory, named[i], places[symbol] - 1, text_of(key->name));
    }
    how->options.known_templates.items = named;
}

static found_key adopt_key(pool *memory, reading *how, const slot_reader *reader,
                           const slot_vector *slots) {
    const event_log *log = reader->log;
    found_key key = {0};
    for (size_t i = 0; i < slots->count; i++)
        PUSH(memory, key.slots, slots->items[i]);
    key.values = read_whole_key(memory, reader, &key.slots);
    if (slots->items[0].symbol == 0) {
        key.name =
            copy_text(how->memory, interner_key(&log->fields->names, slots->items[0].position))
                .bytes;
        return key;
    }
    key.name = name_wildcards(how->memory, log, &key.slots);
    name_in_templates(how, log, &key);
    return key;
}

found_keys find_keys(pool *memory, reading *how, const event_log *log) {
    pool *scratch = episc_pool_new(memory);
    const slot_reader reader = new_slot_reader(scratch, how, log);
    const size_t size = (size_t)episc_min(log->ids.count, KEY_SAMPLE);
    key_choice state = {scratch, log, has_ordered_ties(&how->options),
                        .first = (log->ids.count - size) / 2};
    found_keys keys = {0};
    episc_progress(memory, "looking for keys");
    state.candidates = find_candidates(scratch, &reader, state.first, state.first + size);
    state.sample = sample_for_coding(scratch, log, state.first, state.first + size);
    state.is_spent = POOL_ARRAY(scratch, bool, 2 * MOST_CANDIDATES);
    state.are_tasks = state.is_spent + MOST_CANDIDATES;
    state.bits = state.plain_bits = bits_under_keys(&state.sample, NULL, 0, false);
    for (size_t i = 0; i < state.candidates.count; i++) {
        state.is_spent[i] = follows_from_symbol(&state.sample, state.candidates.items[i].values);
        state.are_tasks[i] = !state.is_spent[i] && names_tasks(&state, &state.candidates.items[i]);
    }
    while (choose_another(&state))
        episc_check(episc_context_of(memory));
    for (size_t i = 0; i < state.count; i++) {
        const found_key key =
            adopt_key(memory, how, &reader, &state.candidates.items[state.chosen[i]].slots);
        PUSH(memory, keys, key);
    }
    episc_pool_free(scratch);
    return keys;
}
