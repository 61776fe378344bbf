/* The lane kernel's tables, unpacked once for each batch into the order in which it reads them.
 *
 * note [Pages of letters]
 * An edge finds its letter by one comparison. Where a lane is too narrow to tell all letters apart,
 * they are dealt to pages of 128. Each page is a row of its own, with a mark for each event whose
 * letter is on it, and zeros for the others. */
#ifndef EPISC_SCAN_LANE_PLAN_H
#define EPISC_SCAN_LANE_PLAN_H

#include "scan/scanner.h"

enum { PAGE_LETTERS = 128, PLANNED_EDGES = 2, EDGES_IN_REGISTERS = 4, COUNT_SHIFT = 40 };

typedef struct {
    uint32_t row;
    uint32_t page;
    uint32_t mark;
} planned_edge;

typedef struct {
    uint64_t sum; /* windows above COUNT_SHIFT, and the sum of their lives below */
    uint32_t state;
    uint16_t edge_count; /* 0 for a join; no more than EDGES_IN_REGISTERS */
    bool is_episode;
    uint32_t row;
    uint32_t peak_row;
    planned_edge edges[PLANNED_EDGES];
} planned_turn;

typedef struct {
    planned_turn *turns; /* of the states that are needed */
    uint32_t count;
    void *workspace; /* what is left of the scanner's */
} lane_plan;

/* The end of a sequence takes one more letter. */
EPISC_INLINE bool has_pages(uint32_t letters, uint32_t lane_bits) {
    return letters + 1 >= 1u << lane_bits;
}

EPISC_INLINE uint32_t page_of(uint32_t letter, bool is_paged) {
    return is_paged ? letter / PAGE_LETTERS : 0;
}

EPISC_INLINE uint32_t mark_of(uint32_t letter, bool is_paged) {
    return is_paged ? letter % PAGE_LETTERS + PAGE_LETTERS : letter;
}

EPISC_INLINE planned_edge plan_edge(const episc_machine *machine, uint32_t edge,
                                    uint32_t lane_bits) {
    const uint32_t letter = episc_at(machine->edge_letter, edge);
    const bool is_paged = has_pages(machine->letters, lane_bits);
    return (planned_edge){episc_at(machine->edge_row, edge), page_of(letter, is_paged),
                          mark_of(letter, is_paged)};
}

EPISC_INLINE lane_plan plan_turns(const episc_scanner *scanner, uint32_t lane_bits) {
    const episc_machine *machine = &scanner->set->machine;
    lane_plan plan = {.turns = scanner->workspace};
    for (uint32_t state = 1; state < machine->states; state++) {
        const uint32_t first = episc_at(machine->first_edge, state);
        const uint32_t count = episc_at(machine->first_edge, state + 1) - first;
        if (count == 0)
            continue;
        const bool is_join = count == 2 && episc_at(machine->edge_letter, first) == 0;
        plan.turns[plan.count++] = (planned_turn){
            .state = state,
            .edge_count = (uint16_t)(is_join ? 0 : episc_min(count, EDGES_IN_REGISTERS)),
            .is_episode = episc_at(machine->state_episode, state) != 0,
            .row = episc_at(machine->state_row, state),
            .peak_row = episc_at(machine->peak_row, state),
            .edges = {plan_edge(machine, first, lane_bits),
                      plan_edge(machine, first + (count > 1), lane_bits)}};
    }
    char *rest = (char *)(plan.turns + plan.count);
    plan.workspace = rest + (-(uintptr_t)rest & (EPISC_WIDEST_VECTOR - 1));
    return plan;
}

EPISC_INLINE void collect_turns(const lane_plan *plan, episc_scanner *scanner) {
    for (const planned_turn *turn = plan->turns; turn < plan->turns + plan->count; turn++) {
        const uint64_t windows = turn->sum >> COUNT_SHIFT;
        const uint64_t lives = turn->sum - (windows << COUNT_SHIFT);
        scanner->slots[turn->state].windows += windows;
        scanner->slots[turn->state].total_length += windows * (scanner->set->window + 1) - lives;
    }
}

#endif
