#include "analysis/tasks/names.h"

#include <ctype.h>

#include "core/episode/episode.h"
#include "core/syntax/symbol.h"

enum { FEWEST_WORDS = 2, MOST_WORDS = 4, READ_WORDS = 24, LONGEST_WORD = 16 };

typedef struct {
    size_t count;
    uint32_t words[READ_WORDS];
} wording;

typedef struct {
    pool *memory;
    interner words;
    id_vector uses; /* by word: the templates that have it */
    interner taken;
    uint32_t refrain; /* a word that opens most templates, and so says nothing; or NOT_FOUND */
} namer;

static bool has_word(const wording *own, uint32_t word) {
    for (size_t i = 0; i < own->count; i++)
        if (own->words[i] == word)
            return true;
    return false;
}

static wording read_words(namer *state, episc_text text) {
    wording own = {0};
    for (size_t at = 0; at < text.size && own.count < READ_WORDS; at++) {
        char word[LONGEST_WORD];
        size_t size = 0;
        for (; at < text.size && (uint8_t)text.bytes[at] < 0x80 && isalnum(text.bytes[at]); at++)
            if (size < LONGEST_WORD)
                word[size++] = (char)tolower(text.bytes[at]);
        if (size < 2 || is_in_list((episc_text){word, size},
                                   "the an is was of to for from into in on at by with and or"))
            continue;
        const uint32_t number = episc_intern(&state->words, word, size);
        if (number == state->uses.count)
            PUSH(state->memory, state->uses, 0);
        if (has_word(&own, number))
            continue;
        own.words[own.count++] = number;
        state->uses.items[number]++;
    }
    return own;
}

/* The words that another template of the set lacks would tell it apart; the rarest tell the most.
 * Returns a bit for each that is taken. */
static uint32_t choose_words(const namer *state, const wording *own, size_t extra) {
    const size_t first = own->count > FEWEST_WORDS - 1 && own->words[0] == state->refrain;
    uint32_t chosen = (((uint32_t)1 << episc_min(own->count - first, FEWEST_WORDS)) - 1) << first;
    for (; extra > 0; extra--) {
        size_t best = own->count;
        for (size_t i = first; i < own->count; i++)
            if (!(chosen >> i & 1) &&
                (best == own->count ||
                 state->uses.items[own->words[i]] < state->uses.items[own->words[best]]))
                best = i;
        chosen |= best < own->count ? (uint32_t)1 << best : 0;
    }
    return chosen;
}

static episc_text join_words(const namer *state, const wording *own, size_t extra) {
    text_buffer name = {.memory = state->memory};
    EACH_NODE (i, choose_words(state, own, extra)) {
        const episc_text word = interner_key(&state->words, own->words[i]);
        append_format(&name, "%s%.*s",
                      name.bytes.count          ? "_"
                      : is_digit(word.bytes[0]) ? "status_"
                                                : "",
                      BRIEF(word));
    }
    append_string(&name, name.bytes.count ? "" : "message");
    return buffer_text(&name);
}

static const char *take_name(namer *state, const interner *symbols, episc_text wish) {
    episc_text name = wish;
    for (size_t number = 2;
         episc_interner_find(&state->taken, name.bytes, name.size) != NOT_FOUND ||
         episc_interner_find(symbols, name.bytes, name.size) != NOT_FOUND ||
         is_in_list(name,
                    "after before each expect only no not within null event episode line template");
         number = episc_max(number + 1, number > 9 ? interner_count(&state->taken) : 0))
        name = text_of(format_text(state->memory, "%s_%zu", wish.bytes, number));
    episc_intern(&state->taken, name.bytes, name.size);
    return name.bytes;
}

/* A name gets another word while some other template would have the same. */
static void lengthen_names(namer *state, const wording *wordings, const id_vector *named,
                           size_t *extras) {
    for (size_t round = 0; round < MOST_WORDS - FEWEST_WORDS; round++) {
        interner names = {.memory = state->memory};
        uint32_t *numbers = POOL_ARRAY(state->memory, uint32_t, 2 * named->count + 1);
        uint32_t *uses = numbers + named->count;
        for (size_t i = 0; i < named->count; i++) {
            const episc_text name = join_words(state, &wordings[i], extras[i]);
            uses[numbers[i] = episc_intern(&names, name.bytes, name.size)]++;
        }
        for (size_t i = 0; i < named->count; i++)
            extras[i] += uses[numbers[i]] > 1;
    }
}

symbol_names name_symbols(pool *memory, const interner *symbols, const bool *is_wanted) {
    const uint32_t count = interner_count(symbols);
    symbol_names names = {POOL_ARRAY(memory, const char *, count),
                          POOL_ARRAY(memory, const char *, count)};
    namer state = {memory, {.memory = memory}, {0}, {.memory = memory}, NOT_FOUND};
    VECTOR(wording) wordings = {0};
    id_vector named = {0};
    for (uint32_t symbol = 1; symbol < count; symbol++) {
        text_buffer spelt = {.memory = memory};
        append_symbol(&spelt, interner_key(symbols, symbol), false);
        names.brief[symbol] = names.whole[symbol] = buffer_text(&spelt).bytes;
        if (!is_wanted[symbol] || names.whole[symbol][0] != '"')
            continue;
        const wording own = read_words(&state, interner_key(symbols, symbol));
        PUSH(memory, wordings, own);
        PUSH(memory, named, symbol);
    }
    size_t *extras = POOL_ARRAY(memory, size_t, named.count + 1);
    uint32_t *openings = POOL_ARRAY(memory, uint32_t, state.uses.count + 1);
    for (const wording *own = wordings.items; own < PAST(wordings.items, wordings.count); own++)
        if (own->count > 0 && ++openings[own->words[0]] > episc_max(wordings.count / 2, MOST_WORDS))
            state.refrain = own->words[0];
    lengthen_names(&state, wordings.items, &named, extras);
    for (size_t i = 0; i < named.count; i++)
        names.brief[named.items[i]] =
            take_name(&state, symbols, join_words(&state, &wordings.items[i], extras[i]));
    return names;
}
