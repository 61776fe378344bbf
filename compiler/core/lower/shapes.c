#include "core/lower/shapes.h"

#include "test/independent/paths.h"

/* Per unit of the size limit: doubles that one variance may hold, and steps that it may take. */
enum { DOUBLES_PER_SIZE = 8, STEPS_PER_SIZE = 512 };

static void check_variance_size(const shape_table *table, uint32_t index) {
    const uint64_t limit = episc_min(SIZE_PER_STATE * most_states(table->options), UINT32_MAX);
    const size_t window = (size_t)limit_of(table->source, index);
    const episc_model partial = {.shapes = table->shapes.items, .steps = {table->steps.items, 4}};
    episc_overlap overlap;
    const bool fits =
        episc_overlap_build(&overlap, &partial, (uint32_t)table->shapes.count - 1, window, limit) &&
        episc_paths_size(&overlap, window) <= DOUBLES_PER_SIZE * limit &&
        episc_overlap_work(&overlap, window) <= STEPS_PER_SIZE * limit;
    const bool out_of_memory = overlap.out_of_memory;
    episc_overlap_free(&overlap);
    if (out_of_memory)
        episc_fail_memory(table->memory);
    if (!fits)
        fail_too_large(table->memory, table->source, index, "the variance's product machine",
                       "give it fewer nodes or more order, lower the window", table->options);
}

/* Returns false if the episode alone takes more than so many states. */
static bool add_window_machine(shape_table *table, const episode *order, const label_list *labels,
                               uint64_t allowed) {
    pool *scratch = episc_pool_new(table->memory);
    machines *all = new_machines(scratch);
    allow_states(all, allowed, allowed);
    const uint32_t state = add_to_all(all, order);
    const bool fits = !all->overflow;
    if (fits) {
        const uint32_t first_step = (uint32_t)table->steps.count;
        const uint32_t states =
            append_window_machine(all, state, labels, table->memory, &table->steps);
        PUSH(table->memory, table->shapes, (episc_shape){states, labels->count, first_step});
    }
    episc_pool_free(scratch);
    return fits;
}

/* The limit is on what an episode adds to those before it, so one that is too large alone is
 * judged with the whole set. */
static void add_shape(shape_table *table, const episode *order, const label_list *labels) {
    if (!table->fits_together) {
        if (add_window_machine(table, order, labels, most_states(table->options)))
            return;
        pool *scratch = episc_pool_new(table->memory);
        build_machines(scratch, table->source, table->options, ALL_MACHINES);
        episc_pool_free(scratch);
        table->fits_together = true;
    }
    if (!add_window_machine(table, order, labels, INT32_MAX))
        episc_fail_memory(table->memory);
}

uint32_t shape_of_episode(shape_table *table, uint32_t index, label_list *labels) {
    episode order;
    episode shape;
    packed_episode key;
    unpack_episode(table->source->episodes.items[index].packed, &order);
    find_shape(&order, labels, &shape);
    pack_episode(&shape, &key);
    key.words[0] |= (uint32_t)limit_of(table->source, index) << 8; /* A label is small. */
    const uint32_t number = episc_intern(&table->keys, key.words, key.size);
    if (number == table->shapes.count) {
        add_shape(table, &order, labels);
        check_variance_size(table, index);
    }
    return number;
}
