/* The miner's kernel for one vector size and lane width. core/lanes.h explains lives. */

typedef V(vector) V(history)[EPISC_LANE_STEPS];

typedef struct {
    V(history) drain;
    V(vector) labels[EPISC_MAX_NODES];
    V(mask) matches[EPISC_MAX_NODES][EPISC_LANE_STEPS];
    V(vector) windows;
    struct {
        V(history) row;
        V(vector) life; /* for the whole episode: that of the last counted window's end */
    } states[];
} V(batch_space);

VECTOR_TARGET static void V(start_batch)(const lane_batch *batch, V(batch_space) * space) {
    for (uint32_t node = 0; node < batch->lattice->nodes; node++)
        for (uint32_t lane = 0; lane < LANES; lane++)
            space->labels[node][lane] = (V(lane))batch->labels[node][lane];
    for (uint32_t state = 0; state < batch->lattice->states; state++)
        space->states[state].life = V(splat)(0);
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
        space->states[0].row[step] = V(splat)(batch->window);
}

VECTOR_INLINE void V(step_prefix)(V(batch_space) * space, uint32_t state, const V(edge) * edges,
                                  uint32_t count) {
    V(vector) life = space->states[state].life;
#pragma GCC unroll 4
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++) {
        const V(vector) raised = V(max)(life, V(offer)(edges, count, step));
        space->states[state].row[step] = life;
        life = V(drain)(raised, space->drain[step]);
    }
    space->states[state].life = life;
}

/* A window counts if it starts after the last counted one ended. */
VECTOR_INLINE void V(step_whole)(V(batch_space) * space, uint32_t state, const V(edge) * edges,
                                 uint32_t count) {
    const V(vector) newest = space->states[0].row[0];
    V(vector) floor = space->states[state].life;
    V(vector) windows = space->windows;
#pragma GCC unroll 4
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++) {
        const V(mask) counts = V(exceeds)(V(offer)(edges, count, step), floor);
        windows = V(count_where)(counts, windows);
        floor = V(drain)(V(max_where)(counts, floor, newest), space->drain[step]);
    }
    space->states[state].life = floor;
    space->windows = windows;
}

VECTOR_INLINE void V(step_state)(V(batch_space) * space, const prefix_lattice *lattice,
                                 uint32_t state, V(edge) * edges, uint32_t count) {
    const uint32_t first = lattice->first_edge.items[state];
#pragma GCC unroll 4
    for (uint32_t i = 0; i < count; i++)
        edges[i] = (V(edge)){space->matches[lattice->edge_node.items[first + i]],
                             space->states[lattice->edge_source.items[first + i]].row};
    if (state + 1 < lattice->states)
        V(step_prefix)(space, state, edges, count);
    else
        V(step_whole)(space, state, edges, count);
}

VECTOR_INLINE void V(step_block)(const lane_batch *batch, V(batch_space) * space, uint32_t first) {
    const prefix_lattice *lattice = batch->lattice;
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++) {
        const V(vector) symbol = V(splat)(batch->symbols[first + step]);
        space->drain[step] = V(splat)(batch->gaps[first + step]);
        for (uint32_t node = 0, nodes = lattice->nodes; node < nodes; node++)
            space->matches[node][step] = V(equal)(space->labels[node], symbol);
    }
    for (uint32_t state = 1; state < lattice->states; state++) {
        const uint32_t count =
            lattice->first_edge.items[state + 1] - lattice->first_edge.items[state];
        V(edge) few[4]; /* apart from the others, so that they can live in registers */
        V(edge) many[EPISC_MAX_NODES];
        if (count == 1)
            V(step_state)(space, lattice, state, few, 1);
        else if (count == 2)
            V(step_state)(space, lattice, state, few, 2);
        else if (count == 3)
            V(step_state)(space, lattice, state, few, 3);
        else if (count == 4)
            V(step_state)(space, lattice, state, few, 4);
        else if (count > 4)
            V(step_state)(space, lattice, state, many, count);
    }
}

VECTOR_TARGET static void V(run_batch)(lane_batch *batch, bool is_first) {
    V(batch_space) *space = (void *)batch->workspace;
    if (is_first)
        V(start_batch)(batch, space);
    space->windows = V(splat)(0);
    for (uint32_t first = 0; first < batch->steps; first += EPISC_LANE_STEPS)
        V(step_block)(batch, space, first);
    for (uint32_t lane = 0; lane < LANES; lane++)
        batch->supports[lane] += space->windows[lane];
}
