#include "input/raw/learn.h"

#include "base/ids.h"
#include "input/raw/mask.h"

#include <string.h>

enum { ROUNDS = 5, FEW_VALUES = 3, MANY_VALUES = 12, HEAD_WORDS = 2, SHORT_MESSAGE = 3 };

typedef struct {
    pool *memory;
    interner values; /* words that have proved to be values somewhere */
    text_buffer text;
} learner;

/* The shapes that differ only at one place. */
typedef struct {
    uint32_t words;    /* that may be values there */
    uint32_t numbered; /* of those, with a digit in them */
    uint32_t proved;   /* or already a value here or elsewhere */
} family;

static bool has_digit(episc_text word) {
    for (size_t i = 0; i < word.size; i++)
        if (is_digit(word.bytes[i]))
            return true;
    return false;
}

static bool is_assigned(const split_shape *split, size_t at) {
    const episc_text gap = at > 0 ? split->parts[at - 1].gap : text_of("");
    return memchr(gap.bytes, '=', gap.size) != NULL;
}

static bool may_vary(const split_shape *split, size_t at) {
    const episc_text word = split->parts[at].word;
    return word.size > 0 && (is_assigned(split, at) || !is_outcome(word));
}

/* With <*> at each place whose bit is set. */
static episc_text spell(learner *state, const split_shape *split, uint64_t places) {
    clear_buffer(&state->text);
    for (size_t at = 0; at < split->count; at++) {
        const episc_text word = places >> at & 1 ? text_of(WILDCARD) : split->parts[at].word;
        append_bytes(&state->text, word.bytes, word.size);
        append_bytes(&state->text, split->parts[at].gap.bytes, split->parts[at].gap.size);
    }
    return buffer_text(&state->text);
}

/* Families are told by a hash, as spelling each out would take the square of a shape's size. */
static void hash_families(const split_shape *split, uint64_t *hashes) {
    uint64_t all = 0;
    for (size_t at = 0; at < split->count; at++) {
        const shape_part part = split->parts[at];
        hashes[at] = episc_mix(episc_hash_bytes(at, part.word.bytes, part.word.size), at);
        all += hashes[at] + episc_mix(episc_hash_bytes(~at, part.gap.bytes, part.gap.size), at);
    }
    for (size_t at = 0; at < split->count; at++)
        hashes[at] = episc_mix(all - hashes[at], at);
}

typedef struct {
    interner hashes;
    VECTOR(family) families;
} family_table;

static family *family_of(family_table *table, uint64_t hash) {
    const uint32_t number = episc_intern(&table->hashes, &hash, sizeof hash);
    if (number == table->families.count)
        PUSH(table->hashes.memory, table->families, (family){0, 0, 0});
    return &table->families.items[number];
}

static void count_families(const learner *state, const split_shape *split, family_table *table) {
    uint64_t hashes[MOST_SHAPE_WORDS + 1];
    hash_families(split, hashes);
    for (size_t at = 0; at < split->count; at++) {
        const episc_text word = split->parts[at].word;
        if (!may_vary(split, at))
            continue;
        family *own = family_of(table, hashes[at]);
        own->words++;
        own->numbered += has_digit(word) || text_is(word, WILDCARD);
        own->proved += text_is(word, WILDCARD) ||
                       episc_interner_find(&state->values, word.bytes, word.size) != NOT_FOUND;
    }
}

static size_t count_fixed_words(const split_shape *split) {
    size_t fixed = 0;
    for (size_t at = 0; at < split->count; at++)
        fixed += split->parts[at].word.size > 0 && !text_is(split->parts[at].word, WILDCARD);
    return fixed;
}

/* A message's first words name its subject, and so does any word of a very short one. */
static bool is_value_place(const split_shape *split, size_t at, family own) {
    const size_t fixed = count_fixed_words(split);
    if (own.words < 2 || fixed < 2)
        return false;
    if (own.numbered == own.words || is_assigned(split, at))
        return true;
    if (at < HEAD_WORDS || fixed < SHORT_MESSAGE)
        return own.words >= MANY_VALUES && (at > 0 || fixed > SHORT_MESSAGE);
    return own.words >= FEW_VALUES || own.proved > 0 || own.numbered > 0;
}

/* Each shape gives up at most one word a round: where its family is largest. */
static uint64_t choose_place(const split_shape *split, family_table *table) {
    uint64_t hashes[MOST_SHAPE_WORDS + 1];
    hash_families(split, hashes);
    uint64_t place = 0;
    for (size_t at = 0, most = 0; at < split->count; at++) {
        if (split->parts[at].word.size == 0 || text_is(split->parts[at].word, WILDCARD))
            continue;
        const family own = *family_of(table, hashes[at]);
        if (own.words > most && (may_vary(split, at) || own.words >= MANY_VALUES) &&
            is_value_place(split, at, own)) {
            most = own.words;
            place = (uint64_t)1 << at;
        }
    }
    return place;
}

static interner merge_families(learner *state, const interner *shapes, bool *changed) {
    pool *scratch = episc_pool_new(state->memory);
    family_table table = {.hashes = {.memory = scratch}};
    interner merged = {.memory = state->memory};
    split_shape split;
    for (uint32_t i = 0; i < interner_count(shapes); i++) {
        split_into_parts(interner_key(shapes, i), &split);
        count_families(state, &split, &table);
    }
    for (uint32_t i = 0; i < interner_count(shapes); i++) {
        split_into_parts(interner_key(shapes, i), &split);
        const uint64_t place = choose_place(&split, &table);
        const episc_text template = spell(state, &split, place);
        episc_intern(&merged, template.bytes, template.size);
        const episc_text word = split.parts[place ? __builtin_ctzll(place) : 0].word;
        if (place)
            episc_intern(&state->values, word.bytes, word.size);
        *changed |= place != 0;
    }
    episc_pool_free(scratch);
    return merged;
}

static uint32_t *count_of(interner *seen, id_vector *counts, const void *key, size_t size) {
    const uint32_t number = episc_intern(seen, key, size);
    if (number == counts->count)
        PUSH(seen->memory, *counts, 0);
    return &counts->items[number];
}

static uint32_t *uses_of_word(interner *seen, id_vector *counts, const split_shape *split,
                              size_t at) {
    const episc_text first = split->parts[0].word;
    const episc_text word = split->parts[at].word;
    const uint64_t key[] = {episc_hash_bytes(split->count, first.bytes, first.size),
                            episc_hash_bytes(at, word.bytes, word.size)};
    return count_of(seen, counts, key, sizeof key);
}

/* The places of words that at most two shapes of this start and length have, if they are few. */
static uint64_t find_rare_places(interner *seen, id_vector *counts, const split_shape *split) {
    uint64_t places = 0;
    for (size_t at = 1; at < split->count; at++)
        if (may_vary(split, at) && *uses_of_word(seen, counts, split, at) <= 2)
            places |= (uint64_t)1 << at;
    return 2 * (size_t)__builtin_popcountll(places) <= count_fixed_words(split) &&
                   __builtin_popcountll(places) > 1
               ? places
               : 0;
}

/* Values that vary together, as a user and a host may, leave no family. They are rare, though. */
static interner merge_rare_words(learner *state, const interner *shapes) {
    interner seen = {.memory = state->memory};
    interner merged = {.memory = state->memory};
    id_vector counts = {0};
    split_shape split;
    for (int pass = 0; pass < 3; pass++) {
        for (uint32_t i = 0; i < interner_count(shapes); i++) {
            split_into_parts(interner_key(shapes, i), &split);
            for (size_t at = 1; pass == 0 && at < split.count; at++)
                ++*uses_of_word(&seen, &counts, &split, at);
            if (pass == 0)
                continue;
            episc_text template = spell(state, &split, find_rare_places(&seen, &counts, &split));
            uint32_t *alike = count_of(&seen, &counts, template.bytes, template.size);
            *alike += pass == 1;
            template = *alike > FEW_VALUES + 1 ? template : interner_key(shapes, i);
            if (pass == 2)
                episc_intern(&merged, template.bytes, template.size);
        }
    }
    return merged;
}

interner learn_templates(pool *memory, const interner *shapes) {
    learner state = {memory, {.memory = memory}, {.memory = memory}};
    interner templates = *shapes;
    bool changed = true;
    for (int round = 0; round < ROUNDS && (changed || round == 1); round++) {
        changed = false;
        templates = merge_families(&state, &templates, &changed);
        if (round == 0)
            templates = merge_rare_words(&state, &templates);
    }
    return templates;
}
