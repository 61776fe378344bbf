/* note [Equivalent episodes]
 * An episode's language is the orders of labels that it allows. Read backwards, a set
 * of states of M leads by each label to another set; a language's number stands for the list of
 * those labels and the numbers that they lead to. So equal languages get equal numbers: `a, a` and
 * `a -> a` both read "a, then a". */
#include "core/machine/machine.h"

static uint32_t parents_by(machines *all, id_span set, uint32_t symbol) {
    id_vector *members = &all->members;
    members->count = 0;
    for (size_t i = 0; i < set.count; i++) {
        const edge_span edges = edges_into(&all->m, set.items[i]);
        for (size_t j = 0; j < edges.count; j++)
            if (edges.items[j].symbol == symbol)
                PUSH(all->memory, *members, edges.items[j].source);
    }
    spend(all, &all->sm, members->count);
    sort_ids(members->items, members->count);
    size_t kept = 1;
    for (size_t i = 1; i < members->count; i++)
        if (members->items[i] != members->items[kept - 1])
            members->items[kept++] = members->items[i];
    return episc_intern(&all->language_sets, members->items, kept * sizeof(uint32_t));
}

static uint32_t language_of_set(machines *all, uint32_t number) {
    while (all->language_of.count <= number)
        PUSH(all->memory, all->language_of, NOT_FOUND);
    if (all->language_of.items[number] != NOT_FOUND || all->overflow)
        return all->language_of.items[number];
    const id_span set = interner_ids(&all->language_sets, number);
    edge steps[EPISC_MAX_NODES];
    size_t count = 0;
    for (uint32_t symbol = 0; (symbol = next_symbol_into(&all->m, set, symbol)) != NOT_FOUND;)
        steps[count++] = (edge){symbol, language_of_set(all, parents_by(all, set, symbol))};
    return all->language_of.items[number] =
               episc_intern(&all->languages, steps, count * sizeof *steps);
}

/* When no label repeats, the language determines the order. Such keys are even, the others odd. */
uint32_t equivalence_key(machines *all, uint32_t state, const episode *order) {
    if (!has_repeated_label(order))
        return 2 * state;
    return 2 * language_of_set(all, episc_intern(&all->language_sets, &state, sizeof state)) + 1;
}
