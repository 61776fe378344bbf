#include "core/model/coverage.h"

#include <assert.h>

typedef struct {
    size_t count;
    __mpz_struct items[];
} number_array;

static void clear_numbers(void *object) {
    number_array *numbers = object;
    for (size_t i = 0; i < numbers->count; i++)
        mpz_clear(&numbers->items[i]);
}

mpz_ptr pool_numbers(pool *memory, size_t count) {
    number_array *numbers = episc_allocate(memory, count + 1, sizeof(__mpz_struct));
    for (; numbers->count < count; numbers->count++)
        mpz_init(&numbers->items[numbers->count]);
    episc_defer(memory, clear_numbers, numbers);
    return numbers->items;
}

/* Each state's terms are its edges, and last the one for all other symbols. */
static void list_terms(pool *memory, const machine *graph, interner *states, coverage *values) {
    PUSH(memory, values->first_term, 0);
    for (uint32_t local = 0; local < interner_count(states); local++) {
        const uint32_t state = interner_ids(states, local).items[0];
        const edge_span edges = edges_into(graph, state);
        for (size_t i = 0; i <= edges.count; i++) {
            const uint32_t source =
                i < edges.count ? edges.items[i].source : graph->rest.items[state];
            PUSH(memory, values->source,
                 source == state ? local : episc_intern(states, &source, sizeof source));
        }
        PUSH(memory, values->first_term, (uint32_t)values->source.count);
    }
    values->count = interner_count(states);
}

static void weigh_terms(edge_span edges, const exact_model *null, mpz_ptr weight) {
    mpz_ptr rest = &weight[edges.count];
    mpz_set(rest, null->denominator);
    for (size_t i = 0; i < edges.count; i++) {
        mpq_srcptr probability = null->probability[edges.items[i].symbol];
        mpz_divexact(&weight[i], null->denominator, mpq_denref(probability));
        mpz_mul(&weight[i], &weight[i], mpq_numref(probability));
        mpz_sub(rest, rest, &weight[i]);
    }
    assert(mpz_sgn(rest) >= 0);
}

coverage start_coverage(pool *memory, const machine *graph, id_span wanted,
                        const exact_model *null) {
    coverage values = {0};
    interner states = {.memory = memory};
    for (size_t i = 0; i < wanted.count; i++)
        episc_intern(&states, &wanted.items[i], sizeof(uint32_t));
    list_terms(memory, graph, &states, &values);
    values.weight = pool_numbers(memory, values.source.count);
    values.now = pool_numbers(memory, values.count);
    values.next = pool_numbers(memory, values.count);
    for (uint32_t local = 0; local < values.count; local++) {
        const uint32_t state = interner_ids(&states, local).items[0];
        weigh_terms(edges_into(graph, state), null, &values.weight[values.first_term.items[local]]);
        mpz_set_ui(&values.now[local], state == 0);
    }
    return values;
}

void reserve_coverage(const coverage *values, mp_bitcnt_t bits) {
    const mp_bitcnt_t for_carries = (mp_bitcnt_t)2 * GMP_NUMB_BITS;
    for (uint32_t state = 0; state < values->count; state++) {
        mpz_realloc2(&values->now[state], bits + for_carries);
        mpz_realloc2(&values->next[state], bits + for_carries);
    }
}

void advance_coverage(coverage *values) {
    const uint32_t *source = values->source.items;
    for (uint32_t state = 0; state < values->count; state++) {
        const uint32_t last = values->first_term.items[state + 1] - 1;
        mpz_ptr sum = &values->next[state];
        mpz_mul(sum, &values->now[source[last]], &values->weight[last]);
        for (uint32_t term = values->first_term.items[state]; term < last; term++)
            mpz_addmul(sum, &values->now[source[term]], &values->weight[term]);
    }
    mpz_ptr earlier = values->now;
    values->now = values->next;
    values->next = earlier;
}
