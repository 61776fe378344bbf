/* The lane kernel for one vector size and lane width. Each lane scans its own stretch of the
 * input. The states take turns, parents first, each for EPISC_LANE_STEPS steps in registers. */

typedef V(vector) V(row)[EPISC_LANE_STEPS];

typedef struct {
    V(row) drain;
    V(row) merged;     /* what a state's further edges offer, when it has too many for registers */
    V(vector) * lives; /* by turn */
    V(row) * rows;
    V(row) * pages; /* see note [Pages of letters] */
} V(workspace);

VECTOR_TARGET static V(workspace) * V(prepare)(const episc_set *set, const lane_plan *plan) {
    V(workspace) *work = plan->workspace;
    work->lives = (V(vector) *)(work + 1);
    work->rows = (V(row) *)(work->lives + plan->count);
    work->pages = work->rows + set->machine.rows;
    __builtin_memset(work->lives, 0, plan->count * sizeof(V(vector)));
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
        work->rows[0][step] = V(splat)(set->window);
    return work;
}

/* Turns a block of ids sideways. The input comes by value, and with its form fixed, so that it
 * stays in registers. A packed step brings its drain. */
VECTOR_INLINE void V(transpose)(V(workspace) * work, lane_input input, int64_t first,
                                uint32_t width, bool packed, bool is_paged) {
    V(lane)(*pages)[EPISC_LANE_STEPS][LANES] = (void *)work->pages;
    V(lane)(*drain)[LANES] = (void *)work->drain;
    input.symbol_letter.width = width;
    for (uint32_t lane = 0; lane < LANES; lane++) {
        uint32_t spare[EPISC_LANE_STEPS];
        const uint32_t *ids = lane_block(&input, first + lane * input.stride, spare);
#pragma GCC unroll 8
        for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++) {
            const uint32_t letter = packed ? ids[step] : letter_of(&input, ids[step]);
            pages[page_of(letter, is_paged)][step][lane] = (V(lane))mark_of(letter, is_paged);
            if (packed)
                drain[step][lane] = (V(lane))(letter >> 8);
        }
    }
}

VECTOR_TARGET static void V(load)(V(workspace) * work, const lane_input *input, int64_t first) {
    const uint32_t width = input->symbol_letter.width;
    const uint32_t end = input->letters + 1;
    const bool is_paged = has_pages(input->letters, LANE_BITS);
    if (is_paged)
        __builtin_memset(work->pages, 0, (page_of(end, true) + 1) * sizeof *work->pages);
    if (LANE_BITS == 8 && input->packed)
        V(transpose)(work, *input, first, 1, true, false);
    else if (!is_paged && width == 1)
        V(transpose)(work, *input, first, 1, false, false);
    else
        V(transpose)(work, *input, first, width, false, is_paged);
    const V(vector) *marks = work->pages[page_of(end, is_paged)];
    for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
        work->drain[step] =
            (input->packed ? work->drain[step] : V(splat)(1)) |
            V(keep)(V(equal)(marks[step], V(splat)(mark_of(end, is_paged))), ~V(splat)(0));
}

/* A join has no edges: its parts' peaks are the lives of the first two. */
typedef struct {
    V(edge) edges[EDGES_IN_REGISTERS];
    V(vector) * row;
    V(vector) * peaks;
} V(turn);

/* The inner loop. A lane can add up `group` lives before it must spill into the wide sums. Returns
 * the windows above COUNT_SHIFT, and the sum of their lives below. */
VECTOR_INLINE uint64_t V(advance)(V(turn) turn, V(vector) * kept_life, const V(vector) * drain,
                                  uint32_t edge_count, uint32_t group, uint32_t rows_left) {
    V(vector) life = *kept_life;
    V(vector) windows = V(no_rises)(EPISC_LANE_STEPS);
    V(sums) sums = {0};
#pragma GCC unroll 2
    for (size_t first = 0; first < EPISC_LANE_STEPS; first += group) {
        V(vector) lives = {0};
#pragma GCC unroll 4
        for (size_t i = 0; i < group; i++) {
            const size_t step = first + i;
            const V(vector) peak =
                edge_count ? V(max)(V(offer)(turn.edges, edge_count, step), life)
                           : V(min)(turn.edges[0].lives[step], turn.edges[1].lives[step]);
            V(count_rise)(life, peak, &windows, &lives);
            if (rows_left > 0)
                turn.peaks[step] = peak;
            if (rows_left > 1)
                turn.row[step] = life;
            life = V(drain)(peak, drain[step]);
        }
        sums += V(widen)(lives);
    }
    *kept_life = life;
    return V(total)(sums + (V(widen)(windows) << COUNT_SHIFT));
}

VECTOR_INLINE V(edge) V(edge_of)(const V(workspace) * work, planned_edge edge) {
    return (V(edge)){V(splat)(edge.mark), work->pages[edge.page], work->rows[edge.row]};
}

VECTOR_TARGET static void V(merge_edges)(V(workspace) * work, const episc_machine *machine,
                                         uint32_t first, uint32_t end) {
    __builtin_memset(work->merged, 0, sizeof work->merged);
    for (uint32_t index = first; index < end; index++) {
        const V(edge) edge = V(edge_of)(work, plan_edge(machine, index, LANE_BITS));
        for (uint32_t step = 0; step < EPISC_LANE_STEPS; step++)
            work->merged[step] = V(max)(work->merged[step], V(offer)(&edge, 1, step));
    }
}

VECTOR_INLINE void V(add_further_edges)(V(workspace) * work, const episc_machine *machine,
                                        uint32_t state, uint32_t count, V(edge) * edges) {
    const uint32_t first = episc_at(machine->first_edge, state);
    const uint32_t end = episc_at(machine->first_edge, state + 1);
#pragma GCC unroll 2
    for (uint32_t i = PLANNED_EDGES; i < count; i++)
        edges[i] = V(edge_of)(work, plan_edge(machine, first + i, LANE_BITS));
    if (count < EDGES_IN_REGISTERS || end - first == count)
        return;
    V(merge_edges)(work, machine, first + count - 1, end);
    /* The first row never changes, so this matches at every step. */
    edges[count - 1] = (V(edge)){work->rows[0][0], work->rows[0], work->merged};
}

/* `count` edges go in registers, or none for a join. */
VECTOR_INLINE void V(take_turn)(V(workspace) * work, const episc_machine *machine,
                                planned_turn *planned, V(vector) * life, uint32_t count,
                                uint32_t group) {
    V(turn) turn;
    turn.row = work->rows[planned->row];
    turn.peaks = work->rows[planned->peak_row];
    turn.edges[0] = V(edge_of)(work, planned->edges[0]);
    turn.edges[1] = V(edge_of)(work, planned->edges[1]);
    if (count > PLANNED_EDGES)
        V(add_further_edges)(work, machine, planned->state, count, turn.edges);
    if (count == 1 && !planned->is_episode && planned->row == EPISC_UNREAD_ROW)
        V(advance)
    (turn, life, work->drain, count, group, 1); /* Its unused sums then compile away. */
    else if (planned->row != EPISC_UNREAD_ROW) planned->sum +=
        V(advance)(turn, life, work->drain, count, group, 2);
    else if (planned->peak_row != EPISC_UNREAD_ROW || count > PLANNED_EDGES) planned->sum +=
        V(advance)(turn, life, work->drain, count, group, 1);
    else planned->sum += V(advance)(turn, life, work->drain, count, group, 0);
}

VECTOR_INLINE void V(take_turns)(V(workspace) * work, const episc_machine *machine, lane_plan plan,
                                 uint32_t group) {
    V(vector) *life = work->lives;
    for (planned_turn *turn = plan.turns; turn < plan.turns + plan.count; turn++, life++) {
        if (turn->edge_count == 0)
            V(take_turn)(work, machine, turn, life, 0, group);
        else if (turn->edge_count == 1)
            V(take_turn)(work, machine, turn, life, 1, group);
        else if (turn->edge_count == 2)
            V(take_turn)(work, machine, turn, life, 2, group);
        else if (turn->edge_count == 3)
            V(take_turn)(work, machine, turn, life, 3, group);
        else
            V(take_turn)(work, machine, turn, life, EDGES_IN_REGISTERS, group);
    }
}

VECTOR_TARGET static void V(lane_scan)(const episc_set *set, const lane_plan *plan,
                                       const lane_input *input) {
    V(workspace) *work = V(prepare)(set, plan);
    for (int64_t step = -input->run_in; step < input->stride; step += EPISC_LANE_STEPS) {
        for (uint32_t turn = 0; step == 0 && turn < plan->count; turn++)
            plan->turns[turn].sum = 0;
        V(load)(work, input, step + set->window - 1);
        if (LANE_BITS == 16 || 4 * set->window <= UINT8_MAX)
            V(take_turns)(work, &set->machine, *plan, 4);
        else
            V(take_turns)(work, &set->machine, *plan, 1);
    }
}
