#include "input/raw/learn.h"

#include <ctype.h>

#include "core/syntax/pattern.h"
#include "input/raw/shape.h"

enum {
    MOST_SHAPES = 500000, /* a bound on memory; later ones are matched, and not learned from */
    ROUNDS = 5,       /* each takes one word from a shape, and messages seldom have more names */
    FEW_VALUES = 3,   /* two words in one place are mostly opposites */
    MANY_VALUES = 12, /* no program has more states or outcomes than this for one message */
    HEAD_WORDS = 2,
    SHORT_MESSAGE = 3,
    RARE_REQUEST = 500 /* a path with under one request in so many is one of a family */
};

void count_shape(shape_census *census, episc_text shape) {
    const uint32_t number = census->counts.count < MOST_SHAPES
                                ? episc_intern(&census->shapes, shape.bytes, shape.size)
                                : episc_interner_find(&census->shapes, shape.bytes, shape.size);
    if (number == census->counts.count)
        PUSH(census->memory, census->counts, 0);
    if (number != NOT_FOUND)
        census->counts.items[number]++;
}

void count_message(shape_census *census, episc_text message) {
    shape_message(message, &census->shape);
    count_shape(census, buffer_text(&census->shape));
}

typedef struct {
    pool *memory;
    interner values; /* words that have proved to be values somewhere */
    text_buffer text;
} learner;

/* The shapes that differ only at one place. */
typedef struct {
    uint32_t words;    /* that may be values there */
    uint32_t numbered; /* of those, with a digit or a point in them */
    uint32_t proved;   /* or already a value here or elsewhere */
} family;

static bool looks_made_up(episc_text word) {
    for (size_t i = 0; i < word.size; i++)
        if (is_digit(word.bytes[i]) || word.bytes[i] == '.' || word.bytes[i] == '<')
            return true;
    return false;
}

static bool is_shouted(episc_text word) {
    for (size_t i = 0; i < word.size; i++)
        if (!isupper((unsigned char)word.bytes[i]) && word.bytes[i] != '_')
            return false;
    return word.size > 1;
}

static bool is_assigned(const split_shape *split, size_t at) {
    const episc_text gap = at > 0 ? split->parts[at - 1].gap : text_of("");
    return memchr(gap.bytes, '=', gap.size) != NULL;
}

static bool ends_with(episc_text word, const char *ending) {
    const size_t size = strlen(ending);
    return word.size >= size && strncasecmp(word.bytes + word.size - size, ending, size) == 0;
}

/* Whether the word before says that this one names someone or something. */
static bool is_name_place(const split_shape *split, size_t at) {
    static const char *const endings[] = {"user", "name", "host", "id",
                                          "addr", "path", "file", "key"};
    const episc_text word = at > 0 ? split->parts[at - 1].word : text_of("");
    bool found = false;
    for (size_t i = 0; i < EPISC_LENGTH(endings); i++)
        found |= ends_with(word, endings[i]);
    return found ||
           (word.size > 0 &&
            is_in_list(word,
                       "for from by to on at as of in via account acct login owner client server "
                       "node peer device database db app application service process package pkg "
                       "interface queue topic customer tenant group helo comm exe tag"));
}

static bool is_status_place(const split_shape *split, size_t at) {
    return at > 0 && split->parts[at - 1].word.size > 0 &&
           (introduces_status(split->parts[at - 1].word) ||
            is_in_list(split->parts[at - 1].word,
                       "state event action op type outcome success level"));
}

static bool may_vary(const split_shape *split, size_t at) {
    const episc_text word = split->parts[at].word;
    return word.size > 0 && !is_digit(word.bytes[0]) && !text_is(word, ANY_TEXT) &&
           (!is_outcome(word) || (is_assigned(split, at) && is_name_place(split, at)));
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
        own->numbered += looks_made_up(word) || is_in_list(word, "true false null none nil");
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

/* A word with a few values that are no names says what happened. A message's first words name its
 * subject, and so does any word of a very short one. */
static bool is_value_place(const split_shape *split, size_t at, family own) {
    const size_t fixed = count_fixed_words(split);
    const episc_text word = split->parts[at].word;
    if (own.words < 2 || fixed < 2)
        return false;
    if (is_status_place(split, at) && !looks_made_up(word))
        return own.words >= 4 * MANY_VALUES;
    if (own.numbered == own.words ||
        (is_assigned(split, at) && (is_name_place(split, at) || own.proved + own.numbered > 0)))
        return true;
    if (is_shouted(word) && !is_name_place(split, at))
        return own.words >= (at ? 1 : 4) * MANY_VALUES;
    if (at < HEAD_WORDS || fixed < SHORT_MESSAGE)
        return own.words >= (is_name_place(split, at) && at > 0 && fixed >= SHORT_MESSAGE
                                 ? FEW_VALUES
                                 : MANY_VALUES) &&
               (at > 0 || fixed > SHORT_MESSAGE);
    return own.words >= (is_name_place(split, at) ? FEW_VALUES : MANY_VALUES / 2) ||
           own.proved > 0 || own.numbered > 0;
}

/* Each shape gives up at most one word a round: where its family is largest. */
static uint64_t choose_place(const split_shape *split, family_table *table) {
    uint64_t hashes[MOST_SHAPE_WORDS + 1];
    hash_families(split, hashes);
    uint64_t place = 0;
    for (size_t at = 0, most = 0; at < split->count; at++) {
        const episc_text word = split->parts[at].word;
        if (word.size == 0 || text_starts(word, "<*") || is_digit(word.bytes[0]))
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

static uint64_t *count_of(interner *seen, word_vector *counts, const void *key, size_t size) {
    const uint32_t number = episc_intern(seen, key, size);
    if (number == counts->count)
        PUSH(seen->memory, *counts, 0);
    return &counts->items[number];
}

static uint64_t *uses_of_word(interner *seen, word_vector *counts, const split_shape *split,
                              size_t at) {
    const episc_text first = split->parts[0].word;
    const episc_text word = split->parts[at].word;
    const uint64_t key[] = {episc_hash_bytes(split->count, first.bytes, first.size),
                            episc_hash_bytes(at, word.bytes, word.size)};
    return count_of(seen, counts, key, sizeof key);
}

/* The places of words that at most two shapes of this start and length have, if they are few. */
static uint64_t find_rare_places(interner *seen, word_vector *counts, const split_shape *split) {
    uint64_t places = 0;
    for (size_t at = 1; at < split->count; at++)
        if (may_vary(split, at) && !is_status_place(split, at) &&
            *uses_of_word(seen, counts, split, at) <= 2)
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
    word_vector counts = {0};
    split_shape split;
    for (int pass = 0; pass < 3; pass++) {
        for (uint32_t i = 0; i < interner_count(shapes); i++) {
            split_into_parts(interner_key(shapes, i), &split);
            for (size_t at = 1; pass == 0 && at < split.count; at++)
                ++*uses_of_word(&seen, &counts, &split, at);
            if (pass == 0)
                continue;
            episc_text template = spell(state, &split, find_rare_places(&seen, &counts, &split));
            uint64_t *alike = count_of(&seen, &counts, template.bytes, template.size);
            *alike += pass == 1;
            template = *alike > FEW_VALUES + 1 ? template : interner_key(shapes, i);
            if (pass == 2)
                episc_intern(&merged, template.bytes, template.size);
        }
    }
    return merged;
}

/* A request with the last step of its path left open. */
static episc_text widen_request(text_buffer *wider, episc_text shape, episc_text path) {
    size_t kept = path.size - (ends_with(path, WILDCARD) ? sizeof WILDCARD - 1 : 0);
    kept -= kept > 0;
    while (kept > 0 && path.bytes[kept - 1] != '/')
        kept--;
    clear_buffer(wider);
    append_format(wider, "%.*s" WILDCARD "%.4s", (int)((size_t)(path.bytes - shape.bytes) + kept),
                  shape.bytes, path.bytes + path.size);
    return buffer_text(wider);
}

/* Requests keep their method and status. A rare path counts towards its folder, from the deepest
 * up. */
static void learn_requests(learner *state, const shape_census *census, text_vector *templates) {
    interner shapes = {.memory = state->memory};
    word_vector counts = {0};
    uint64_t total = 0;
    episc_text path;
    for (uint32_t i = 0; i < census->counts.count; i++) {
        const episc_text shape = interner_key(&census->shapes, i);
        if (!is_request(shape, &path))
            continue;
        *count_of(&shapes, &counts, shape.bytes, shape.size) += census->counts.items[i];
        total += census->counts.items[i];
    }
    for (size_t size = LONGEST_SHAPE; size > 0; size--) {
        for (uint32_t i = 0; i < counts.count; i++) {
            const episc_text shape = interner_key(&shapes, i);
            const uint64_t count = counts.items[i];
            if (episc_min(shape.size - (memmem(shape.bytes, shape.size, WILDCARD, 3) ? 3 : 0),
                          LONGEST_SHAPE) != size ||
                !is_request(shape, &path))
                continue;
            const episc_text wider = widen_request(&state->text, shape, path);
            if (count * RARE_REQUEST >= total || text_is(path, "/" WILDCARD) ||
                text_is(path, "/") || text_is(path, WILDCARD))
                PUSH(state->memory, *templates, shape);
            else
                *count_of(&shapes, &counts, wider.bytes, wider.size) += count;
        }
    }
}

text_vector learn_templates(pool *memory, const shape_census *census) {
    pool *scratch = episc_pool_new(memory);
    learner state = {scratch, {.memory = scratch}, {.memory = scratch}};
    interner templates = {.memory = scratch};
    text_vector requests = {0};
    text_vector all = {0};
    bool changed = true;
    for (uint32_t i = 0; i < census->counts.count; i++)
        if (!is_request(interner_key(&census->shapes, i), &(episc_text){0}))
            episc_intern(&templates, interner_key(&census->shapes, i).bytes,
                         interner_key(&census->shapes, i).size);
    for (int round = 0; round < ROUNDS && (changed || round == 1); round++) {
        changed = false;
        templates = merge_families(&state, &templates, &changed);
        if (round == 0)
            templates = merge_rare_words(&state, &templates);
    }
    learn_requests(&state, census, &requests);
    for (size_t i = 0; i < requests.count + interner_count(&templates); i++)
        PUSH(memory, all,
             copy_text(memory, i < requests.count
                                   ? requests.items[i]
                                   : interner_key(&templates, (uint32_t)(i - requests.count))));
    sort_texts(all.items, all.count);
    episc_pool_free(scratch);
    return all;
}
