/* The lane kernel for one vector size and lane width. Each lane scans its own stretch of the
 * input. The states take turns, parents first, each for EPISC_LANE_STEPS steps in registers. */

typedef V(vector) V(row)[EPISC_LANE_STEPS];
typedef V(mask) V(mask_row)[EPISC_LANE_STEPS];

typedef struct {
    V(row) planes[PLANES]; /* the letters, LANE_BITS bits at a time */
    V(row) drain;
    V(row) merged; /* what a state's further edges offer, when it has too many for registers */
    V(mask_row) everywhere;
    V(vector) * lives; /* by state */
    V(row) * rows;
    V(mask_row) * matches; /* by letter */
    uint64_t *sums; /* by state: windows above COUNT_SHIFT, and the sum of their lives below */
} V(workspace);

VECTOR_TARGET static V(workspace) * V(prepare)(const episc_scanner *scanner) {
    const episc_machine *machine = &scanner->set->machine;
    V(workspace) *work = scanner->workspace;
    work->lives = (V(vector) *)(work + 1);
    work->rows = (V(row) *)(work->lives + machine->states);
    work->matches = (V(mask_row) *)(work->rows + machine->rows);
    work->sums = (uint64_t *)(work->matches + machine->letters + 1);
    __builtin_memset(work->lives, 0, machine->states * sizeof(V(vector)));
    __builtin_memset(work->everywhere, 0xFF, sizeof work->everywhere);
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
        work->rows[0][step] = V(splat)(scanner->set->window);
    return work;
}

/* Turns a block of ids sideways. */
VECTOR_INLINE void V(transpose)(V(workspace) * work, const lane_input *input, int64_t first,
                                uint32_t planes) {
    V(lane)(*out)[EPISC_LANE_STEPS][LANES] = (void *)work->planes;
    for (uint32_t lane = 0; lane < LANES; lane++) {
        uint32_t spare[EPISC_LANE_STEPS];
        const uint32_t *ids = lane_block(input, first + lane * input->stride, spare);
#pragma GCC unroll 8
        for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++) {
            const uint32_t letter = input->packed ? ids[step] : letter_of(input, ids[step]);
            for (uint32_t plane = 0; plane < planes; plane++)
                out[plane][step][lane] = (V(lane))(letter >> (plane * LANE_BITS));
        }
    }
}

VECTOR_INLINE V(mask)
    V(match)(const V(workspace) * work, uint32_t letter, uint32_t step, uint32_t planes) {
    V(mask) match = V(equal)(work->planes[0][step], V(splat)(letter));
    for (uint32_t plane = 1; plane < planes; plane++)
        match &= V(equal)(work->planes[plane][step], V(splat)(letter >> (plane * LANE_BITS)));
    return match;
}

/* The input comes by value, and with its form fixed, so that it stays in registers. A packed
 * step brings its drain in a plane of its own. */
VECTOR_INLINE void V(load_planes)(V(workspace) * work, lane_input input, int64_t first,
                                  uint32_t planes, uint32_t width, bool packed) {
    input.symbol_letter.width = width;
    input.packed = packed;
    V(transpose)(work, &input, first, planes + packed);
    V(mask_row) *matches = work->matches;
    for (uint32_t letter = 1; letter <= input.letters; letter++)
#pragma GCC unroll 8
        for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
            matches[letter][step] = V(match)(work, letter, step, planes);
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
        work->drain[step] = (packed ? work->planes[1][step] : V(splat)(1)) |
                            V(keep)(V(match)(work, input.letters + 1, step, planes), ~V(splat)(0));
}

VECTOR_TARGET static void V(load)(V(workspace) * work, const lane_input *input, int64_t first) {
    const uint32_t width = input->symbol_letter.width;
    if (LANE_BITS == 8 && input->packed)
        V(load_planes)(work, *input, first, 1, 1, true);
    else if (input->letters < UINT8_MAX && width == 1)
        V(load_planes)(work, *input, first, 1, 1, false);
    else if (input->letters < UINT16_MAX && width == 2)
        V(load_planes)(work, *input, first, 16 / LANE_BITS, 2, false);
    else
        V(load_planes)(work, *input, first, 32 / LANE_BITS, width, false);
}

/* One state's turn. A join has no edges: its parts' peaks are the lives of the first two. */
typedef struct {
    V(vector) * life;
    uint64_t *sum;
    V(vector) * row;
    V(vector) * peaks;
    V(edge) edges[EDGES_IN_REGISTERS];
} V(turn);

/* The inner loop. A lane can add up `group` lives before it must spill into the wide sums. */
VECTOR_INLINE void V(advance)(V(turn) turn, const V(vector) * drain, uint32_t edge_count,
                              uint32_t group, uint32_t rows_left) {
    V(vector) life = *turn.life;
    V(vector) windows = {0};
    V(sums) sums = {0};
    for (size_t first = 0; first < EPISC_LANE_STEPS; first += group) {
        V(vector) lives = {0};
#pragma GCC unroll 4
        for (size_t i = 0; i < group; i++) {
            const size_t step = first + i;
            const V(vector) offered =
                edge_count ? V(offer)(turn.edges, edge_count, step)
                           : V(min)(turn.edges[0].lives[step], turn.edges[1].lives[step]);
            const V(vector) peak = edge_count ? V(max)(offered, life) : offered;
            const V(mask) closes = V(exceeds)(offered, life);
            windows = V(count_where)(closes, windows);
            lives = i ? V(add_where)(closes, lives, peak) : V(keep)(closes, peak);
            if (rows_left > 0)
                turn.peaks[step] = peak;
            if (rows_left > 1)
                turn.row[step] = life;
            life = V(drain)(peak, drain[step]);
        }
        sums += V(widen)(lives);
    }
    *turn.life = life;
    *turn.sum += V(total)(sums + (V(widen)(windows) << COUNT_SHIFT));
}

VECTOR_INLINE V(edge)
    V(edge_at)(const V(workspace) * work, const episc_machine *machine, uint32_t edge) {
    return (V(edge)){work->matches[episc_at(machine->edge_letter, edge)],
                     work->rows[episc_at(machine->edge_row, edge)]};
}

VECTOR_TARGET static V(edge) V(merge_edges)(V(workspace) * work, const episc_machine *machine,
                                            uint32_t first, uint32_t end) {
    __builtin_memset(work->merged, 0, sizeof work->merged);
    for (uint32_t index = first; index < end; index++) {
        const V(edge) edge = V(edge_at)(work, machine, index);
        for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
            work->merged[step] =
                V(max_where)(edge.matches[step], work->merged[step], edge.lives[step]);
    }
    return (V(edge)){work->everywhere, work->merged};
}

/* `count` edges go in registers, or none for a join. */
VECTOR_INLINE void V(take_turn)(V(workspace) * work, const episc_machine *machine, uint32_t state,
                                uint32_t count, uint32_t group) {
    const uint32_t first = episc_at(machine->first_edge, state);
    const uint32_t end = episc_at(machine->first_edge, state + 1);
    const uint32_t row = episc_at(machine->state_row, state);
    const uint32_t peak_row = episc_at(machine->peak_row, state);
    V(turn)
    turn = {&work->lives[state],
            &work->sums[state],
            work->rows[row],
            work->rows[peak_row],
            {{NULL, NULL}}};
    const uint32_t sources = count ? count : 2;
#pragma GCC unroll 4
    for (uint32_t i = 0; i < sources; i++)
        turn.edges[i] = V(edge_at)(work, machine, first + i);
    if (count == EDGES_IN_REGISTERS && end - first > count)
        turn.edges[count - 1] = V(merge_edges)(work, machine, first + count - 1, end);
    if (row != EPISC_UNREAD_ROW)
        V(advance)(turn, work->drain, count, group, 2);
    else if (peak_row != EPISC_UNREAD_ROW || count > 2)
        V(advance)(turn, work->drain, count, group, 1);
    else
        V(advance)(turn, work->drain, count, group, 0);
}

VECTOR_INLINE void V(take_turns)(V(workspace) * work, const episc_machine *machine,
                                 uint32_t group) {
    for (uint32_t state = 1; state < machine->states; state++) {
        const uint32_t first = episc_at(machine->first_edge, state);
        const uint32_t count = episc_at(machine->first_edge, state + 1) - first;
        if (count == 2 && episc_at(machine->edge_letter, first) == 0)
            V(take_turn)(work, machine, state, 0, group);
        else if (count == 1)
            V(take_turn)(work, machine, state, 1, group);
        else if (count == 2)
            V(take_turn)(work, machine, state, 2, group);
        else if (count == 3)
            V(take_turn)(work, machine, state, 3, group);
        else if (count > 3)
            V(take_turn)(work, machine, state, EDGES_IN_REGISTERS, group);
    }
}

VECTOR_TARGET static void V(collect)(const V(workspace) * work, episc_scanner *scanner) {
    for (uint32_t state = 1; state < scanner->set->machine.states; state++) {
        const uint64_t sum = work->sums[state];
        const uint64_t windows = sum >> COUNT_SHIFT;
        const uint64_t lives = sum - (windows << COUNT_SHIFT);
        scanner->slots[state].windows += windows;
        scanner->slots[state].total_length += windows * (scanner->set->window + 1) - lives;
    }
}

VECTOR_TARGET static void V(lane_scan)(episc_scanner *scanner, const lane_input *input) {
    const episc_machine machine = scanner->set->machine;
    const uint32_t window = scanner->set->window;
    V(workspace) *work = V(prepare)(scanner);
    for (int64_t step = -input->run_in; step < input->stride; step += EPISC_LANE_STEPS) {
        if (step == 0 || step == -input->run_in)
            __builtin_memset(work->sums, 0, machine.states * sizeof *work->sums);
        V(load)(work, input, step + window - 1);
        if (LANE_BITS == 16 || 4 * window <= UINT8_MAX)
            V(take_turns)(work, &machine, 4);
        else
            V(take_turns)(work, &machine, 1);
    }
    V(collect)(work, scanner);
}
