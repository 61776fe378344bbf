/* The miner's kernel for one vector size and lane width. scan/lanes.h explains lives. */

typedef V(vector) V(history)[EPISC_LANE_STEPS];

typedef struct {
    V(history) symbols;
    V(history) drain;
    V(vector) labels[EPISC_MAX_NODES];
    V(vector) windows;
    V(vector) floor; /* the life of the last counted window's end */
    struct {
        V(history) row; /* before each event; for a whole part, after it */
        V(vector) life;
    } states[];
} V(batch_space);

VECTOR_TARGET static void V(start_batch)(const lane_batch *batch, V(batch_space) * space) {
    for (uint32_t node = 0; node < batch->lattice->nodes; node++)
        for (uint32_t lane = 0; lane < LANES; lane++)
            space->labels[node][lane] = (V(lane))batch->labels[node][lane];
    for (uint32_t state = 0; state < batch->lattice->states; state++)
        space->floor = space->states[state].life = V(splat)(0);
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
        space->states[0].row[step] = V(splat)(batch->window);
}

/* Few edges share a label, so each compares for itself: a store costs more than a comparison. */
typedef struct {
    V(vector) label;
    const V(vector) * lives;
} V(labelled_edge);

VECTOR_INLINE void V(step_prefix)(V(batch_space) * space, const prefix_lattice *lattice,
                                  uint32_t state, V(labelled_edge) * edges, uint32_t count,
                                  bool is_whole) {
    const uint32_t first = lattice->first_edge.items[state];
#pragma GCC unroll 4
    for (uint32_t i = 0; i < count; i++)
        edges[i] = (V(labelled_edge)){space->labels[lattice->edge_node.items[first + i]],
                                      space->states[lattice->edge_source.items[first + i]].row};
    V(vector) life = space->states[state].life;
#pragma GCC unroll 4
    for (size_t step = 0; step < EPISC_LANE_STEPS; step++) {
        const V(vector) symbol = space->symbols[step];
        V(vector) offer = V(keep)(V(equal)(edges[0].label, symbol), edges[0].lives[step]);
#pragma GCC unroll 4
        for (uint32_t i = 1; i < count; i++)
            offer = V(max_where)(V(equal)(edges[i].label, symbol), offer, edges[i].lives[step]);
        const V(vector) peak = V(max)(life, offer);
        space->states[state].row[step] = is_whole ? peak : life;
        life = V(drain)(peak, space->drain[step]);
    }
    space->states[state].life = life;
}

VECTOR_INLINE void V(step_state)(V(batch_space) * space, const prefix_lattice *lattice,
                                 uint32_t state, bool is_whole) {
    const uint32_t count = lattice->first_edge.items[state + 1] - lattice->first_edge.items[state];
    V(labelled_edge) few[3]; /* apart from the others, so that they can live in registers */
    V(labelled_edge) many[EPISC_MAX_NODES];
    if (count == 1)
        V(step_prefix)(space, lattice, state, few, 1, is_whole);
    else if (count == 2)
        V(step_prefix)(space, lattice, state, few, 2, is_whole);
    else if (count == 3)
        V(step_prefix)(space, lattice, state, few, 3, is_whole);
    else if (count > 3)
        V(step_prefix)(space, lattice, state, many, count, is_whole);
}

/* A window counts if it starts after the last counted one ended. */
VECTOR_INLINE void V(count_disjoint)(V(batch_space) * space, const V(vector) * peaks) {
    const V(vector) newest = space->states[0].row[0];
    V(vector) floor = space->floor;
    V(vector) windows = space->windows;
#pragma GCC unroll 4
    for (size_t step = 0; step < EPISC_LANE_STEPS; step++) {
        const V(mask) counts = V(exceeds)(peaks[step], floor);
        windows = V(count_where)(counts, windows);
        floor = V(max_where)(counts, V(drain)(floor, space->drain[step]),
                             V(drain)(newest, space->drain[step]));
    }
    space->floor = floor;
    space->windows = windows;
}

VECTOR_INLINE void V(step_block)(const lane_batch *batch, V(batch_space) * space, uint32_t first) {
    const prefix_lattice *lattice = batch->lattice;
#pragma GCC unroll 8
    for (size_t step = 0; step < EPISC_LANE_STEPS; step++) {
        space->symbols[step] = V(splat)(batch->symbols[first + step]);
        space->drain[step] = V(splat)(batch->gaps[first + step]);
    }
    V(vector) *peaks = space->states[lattice->whole_parts.items[0]].row;
    for (uint32_t part = 0, state = 1; part < lattice->whole_parts.count; part++, state++) {
        for (; state < lattice->whole_parts.items[part]; state++)
            V(step_state)(space, lattice, state, false);
        V(step_state)(space, lattice, state, true);
        if (part == 0)
            continue;
#pragma GCC unroll 4
        for (size_t step = 0; step < EPISC_LANE_STEPS; step++)
            peaks[step] = V(min)(peaks[step], space->states[state].row[step]);
    }
    V(count_disjoint)(space, peaks);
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
