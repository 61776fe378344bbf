/* The miner's kernel for one vector size and lane width. scan/lanes.h explains lives. Each step of
 * a vector waits for its last, so where a batch has two vectors, they go abreast. */
#define ABREAST (VECTOR_BYTES < EPISC_WIDEST_VECTOR ? 2 : 1)
#define EACH_VECTOR(v) _Pragma("GCC unroll 2") for (size_t(v) = 0; (v) < ABREAST; (v)++)

typedef V(vector) V(history)[EPISC_LANE_STEPS];

typedef struct {
    V(history) symbols;
    V(history) drain;
    V(vector) labels[EPISC_MAX_NODES][ABREAST];
    V(vector) windows[ABREAST];
    V(vector) floor[ABREAST]; /* the life of the last counted window's end */
    struct {
        V(history) rows[ABREAST]; /* before each event; for the first whole part, after it */
        V(vector) life[ABREAST];
    } states[];
} V(batch_space);

VECTOR_TARGET static void V(start_batch)(const lane_batch *batch, V(batch_space) * space) {
    for (size_t v = 0; v < ABREAST; v++) {
        for (uint32_t node = 0; node < batch->lattice->nodes; node++)
            for (uint32_t lane = 0; lane < LANES; lane++)
                space->labels[node][v][lane] = (V(lane))batch->labels[node][v * LANES + lane];
        for (uint32_t state = 0; state < batch->lattice->states; state++)
            space->floor[v] = space->states[state].life[v] = V(splat)(0);
        for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
            space->states[0].rows[v][step] = V(splat)(batch->window);
    }
}

/* `edges` is room for `count` of them for each vector. */
VECTOR_INLINE void V(step_prefix)(V(batch_space) * space, const prefix_lattice *lattice,
                                  uint32_t state, V(edge) * edges, uint32_t count,
                                  prefix_role role) {
    const uint32_t *nodes = lattice->edge_node.items + lattice->first_edge.items[state];
    const uint32_t *sources = lattice->edge_source.items + lattice->first_edge.items[state];
    V(history) *rows =
        space->states[role == INNER_PREFIX ? state : lattice->whole_parts.items[0]].rows;
    V(vector) life[ABREAST];
    EACH_VECTOR (v) {
        life[v] = space->states[state].life[v];
#pragma GCC unroll 4
        for (uint32_t i = 0; i < count; i++)
            edges[v * count + i] = (V(edge)){space->labels[nodes[i]][v], space->symbols,
                                             space->states[sources[i]].rows[v]};
    }
#pragma GCC unroll 2
    for (size_t step = 0; step < EPISC_LANE_STEPS; step++) {
        const V(vector) drain = space->drain[step];
        V(vector) peak[ABREAST];
        EACH_VECTOR (v)
            peak[v] = V(max)(life[v], V(offer)(edges + v * count, count, step));
        EACH_VECTOR (v) {
            rows[v][step] = role == INNER_PREFIX ? life[v]
                            : role == FIRST_PART ? peak[v]
                                                 : V(min)(rows[v][step], peak[v]);
            life[v] = V(drain)(peak[v], drain);
        }
    }
    EACH_VECTOR (v)
        space->states[state].life[v] = life[v];
}

VECTOR_INLINE void V(step_state)(V(batch_space) * space, const prefix_lattice *lattice,
                                 uint32_t state, prefix_role role) {
    const uint32_t count = lattice->first_edge.items[state + 1] - lattice->first_edge.items[state];
    V(edge) few[3 * ABREAST]; /* apart from the others, so that they can live in registers */
    V(edge) many[EPISC_MAX_NODES * ABREAST];
    if (count == 1)
        V(step_prefix)(space, lattice, state, few, 1, role);
    else if (count == 2)
        V(step_prefix)(space, lattice, state, few, 2, role);
    else if (count == 3)
        V(step_prefix)(space, lattice, state, few, 3, role);
    else if (count > 3)
        V(step_prefix)(space, lattice, state, many, count, role);
}

/* A window counts if it starts after the last counted one ended. */
VECTOR_INLINE void V(count_disjoint)(V(batch_space) * space, uint32_t whole) {
    const V(vector) newest = space->states[0].rows[0][0];
    V(vector) floor[ABREAST];
    V(vector) windows[ABREAST];
    EACH_VECTOR (v) {
        floor[v] = space->floor[v];
        windows[v] = space->windows[v];
    }
#pragma GCC unroll 2
    for (size_t step = 0; step < EPISC_LANE_STEPS; step++) {
        const V(vector) drain = space->drain[step];
        EACH_VECTOR (v) {
            const V(mask) counts = V(exceeds)(space->states[whole].rows[v][step], floor[v]);
            windows[v] = V(count_where)(counts, windows[v]);
            floor[v] = V(max_where)(counts, V(drain)(floor[v], drain), V(drain)(newest, drain));
        }
    }
    EACH_VECTOR (v) {
        space->floor[v] = floor[v];
        space->windows[v] = windows[v];
    }
}

VECTOR_INLINE void V(step_block)(const lane_batch *batch, V(batch_space) * space, uint32_t first) {
    const prefix_lattice *lattice = batch->lattice;
#pragma GCC unroll 8
    for (size_t step = 0; step < EPISC_LANE_STEPS; step++) {
        space->symbols[step] = V(splat)(batch->symbols[first + step]);
        space->drain[step] = V(splat)(batch->gaps[first + step]);
    }
    for (uint32_t part = 0, state = 1; part < lattice->whole_parts.count; part++, state++) {
        for (; state < lattice->whole_parts.items[part]; state++)
            V(step_state)(space, lattice, state, INNER_PREFIX);
        if (part == 0)
            V(step_state)(space, lattice, state, FIRST_PART);
        else
            V(step_state)(space, lattice, state, LATER_PART);
    }
    V(count_disjoint)(space, lattice->whole_parts.items[0]);
}

VECTOR_TARGET static void V(run_batch)(lane_batch *batch, bool is_first) {
    V(batch_space) *space = (void *)batch->workspace;
    if (is_first)
        V(start_batch)(batch, space);
    EACH_VECTOR (v)
        space->windows[v] = V(splat)(0);
    for (uint32_t first = 0; first < batch->steps; first += EPISC_LANE_STEPS)
        V(step_block)(batch, space, first);
    for (size_t v = 0; v < ABREAST; v++)
        for (uint32_t lane = 0; lane < LANES; lane++)
            batch->supports[v * LANES + lane] += space->windows[v][lane];
}

#undef ABREAST
#undef EACH_VECTOR
