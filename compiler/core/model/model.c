#include "core/model/model.h"

#include <stdlib.h>

enum { SYMBOLS_PER_CHECK = 256, LONGEST_PROBABILITY = 4096 /* bytes */ };

static void clear_model(void *object) {
    model *null = object;
    for (size_t i = 0; i < null->probabilities.count; i++)
        mpq_clear(&null->probabilities.items[i]);
}

model *new_model(pool *memory, uint64_t training_events) {
    model *null = POOL_ARRAY(memory, model, 1);
    *null = (model){.symbols = {.memory = memory}, .training_events = training_events};
    RESERVE(memory, null->probabilities, 1);
    episc_defer(memory, clear_model, null);
    return null;
}

mpq_ptr add_to_model(model *null, episc_text symbol) {
    if (episc_intern(&null->symbols, symbol.bytes, symbol.size) < null->probabilities.count)
        return NULL;
    RESERVE(null->symbols.memory, null->probabilities, 1);
    if (null->probabilities.count % SYMBOLS_PER_CHECK == 0)
        check_room_for_gmp(null->symbols.memory, (uint64_t)SYMBOLS_PER_CHECK * LONGEST_PROBABILITY);
    mpq_ptr probability = &null->probabilities.items[null->probabilities.count++];
    mpq_init(probability);
    return probability;
}

/* GMP's own conversions take a long, which may have only 32 bits. */
static void set_word(mpz_ptr number, uint64_t value) {
    mpz_import(number, 1, 1, sizeof value, 0, 0, &value);
}

void add_count(model *null, episc_text symbol, uint64_t count) {
    mpq_ptr probability = add_to_model(null, symbol);
    set_word(mpq_numref(probability), count);
    set_word(mpq_denref(probability), null->training_events);
    mpq_canonicalize(probability);
}

uint64_t count_in_model(const model *null, episc_text symbol) {
    mpq_srcptr probability = probability_in_model(null, symbol);
    uint64_t count = 0;
    mpz_t number;
    mpz_init(number);
    set_word(number, null->training_events);
    mpz_mul(number, number, mpq_numref(probability));
    mpz_divexact(number, number, mpq_denref(probability));
    mpz_export(&count, NULL, 1, sizeof count, 0, 0, number);
    mpz_clear(number);
    return count;
}

mpq_srcptr probability_in_model(const model *null, episc_text symbol) {
    const uint32_t number = episc_interner_find(&null->symbols, symbol.bytes, symbol.size);
    return number == NOT_FOUND ? NULL : &null->probabilities.items[number];
}

void check_room_for_gmp(const pool *memory, uint64_t bytes) {
    const uint64_t slack = 1 << 20; /* for its temporaries, and for small numbers made later */
    void *volatile room = bytes < SIZE_MAX - slack ? malloc((size_t)(bytes + slack)) : NULL;
    if (!room)
        episc_fail_memory(memory);
    free(room);
}
