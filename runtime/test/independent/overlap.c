#include "test/independent/overlap.h"

#include <assert.h>
#include <stdlib.h>

/* A cell of the grid of pairs holds one of these, or else its node. */
enum { NO_NODE, REACHABLE };

/* With more links or reached nodes than these, going by offset saves memory or time. */
enum { MOST_LINK_DOUBLES = 1 << 26, FEW_REACHED = 1 << 18, COLUMNS_PER_ITEM = 8 };

static bool is_sound(const episc_overlap *overlap) {
    return overlap->room > 0 && !overlap->out_of_memory;
}

static void push_item(episc_overlap *overlap, episc_list *list, size_t item) {
    if (!is_sound(overlap))
        return;
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 64;
        uint32_t *items = realloc(list->items, list->capacity * sizeof *items);
        overlap->out_of_memory = !items;
        if (!items)
            return;
        list->items = items;
    }
    list->items[list->count++] = (uint32_t)item;
    overlap->room--;
}

/* Marks the pairs that shared events can lead to. Steps only go forward, so one sweep does it. */
static void mark_reachable(episc_overlap *overlap, uint32_t *grid) {
    const size_t states = overlap->states;
    size_t pairs = 0;
    for (size_t later = EPISC_START + 1; later < states && pairs < overlap->room; later++) {
        grid[later * states + EPISC_START] = REACHABLE;
        for (size_t earlier = EPISC_START; earlier < states; earlier++) {
            if (grid[later * states + earlier] == NO_NODE)
                continue;
            pairs += 1 + overlap->columns / COLUMNS_PER_ITEM;
            for (size_t column = 0; column < overlap->columns; column++) {
                const size_t first = overlap->next[later * overlap->columns + column];
                const size_t second = overlap->next[earlier * overlap->columns + column];
                if (first > EPISC_START && second > EPISC_START)
                    grid[first * states + second] = REACHABLE;
            }
        }
    }
    if (pairs >= overlap->room)
        overlap->room = 0;
}

static uint32_t node_after(const episc_overlap *overlap, const uint32_t *grid, size_t later,
                           size_t earlier, size_t column) {
    const size_t first = overlap->next[later * overlap->columns + column];
    const uint32_t second = overlap->next[earlier * overlap->columns + column];
    if (first == EPISC_REJECT || second < EPISC_START)
        return NO_NODE;
    return first == EPISC_ACCEPT ? second : grid[first * overlap->states + second];
}

/* Makes a pair a node if it leads to an exit. Only the pair itself is still merely REACHABLE. */
static uint32_t add_node(episc_overlap *overlap, const uint32_t *grid, size_t later,
                         size_t earlier) {
    const size_t edges_before = overlap->edge_target.count;
    for (size_t column = 0; column < overlap->columns; column++) {
        const uint32_t target = node_after(overlap, grid, later, earlier, column);
        if (target > REACHABLE) {
            assert(target < overlap->nodes);
            push_item(overlap, &overlap->edge_target, target);
            push_item(overlap, &overlap->edge_step, later * overlap->columns + column);
        }
    }
    if (overlap->edge_target.count == edges_before)
        return NO_NODE;
    push_item(overlap, &overlap->pair, later * overlap->states + earlier);
    push_item(overlap, &overlap->first_edge, overlap->edge_target.count);
    return overlap->nodes++;
}

static void add_nodes(episc_overlap *overlap, uint32_t *grid) {
    const size_t states = overlap->states;
    push_item(overlap, &overlap->first_edge, 0);
    for (size_t exit = 0; exit < states; exit++) {
        push_item(overlap, &overlap->first_edge, 0);
        push_item(overlap, &overlap->pair, exit * states + exit);
    }
    for (size_t cell = states * states; cell-- > 0 && is_sound(overlap);)
        if (grid[cell] == REACHABLE)
            grid[cell] = add_node(overlap, grid, cell / states, cell % states);
    for (size_t entry = 0; entry < states; entry++)
        push_item(overlap, &overlap->entry_node, grid[entry * states + EPISC_START]);
}

static void list_reached(episc_overlap *overlap, uint32_t entry_node, bool *marked) {
    marked[entry_node] = true;
    for (uint32_t node = entry_node; node >= overlap->states; node--)
        if (marked[node])
            for (uint32_t edge = overlap->first_edge.items[node];
                 edge < overlap->first_edge.items[node + 1]; edge++)
                marked[overlap->edge_target.items[edge]] = true;
    for (uint32_t node = 0; node <= entry_node; node++) {
        if (!marked[node])
            continue;
        push_item(overlap, &overlap->reached, node);
        overlap->links += node < overlap->states;
        marked[node] = false;
    }
}

/* A step for eight offsets costs about two of those from an entry. */
static uint64_t work_by_offset(const episc_overlap *overlap, size_t window) {
    return 2 * (uint64_t)overlap->nodes * window * window / EPISC_OFFSETS_AT_ONCE;
}

uint64_t episc_overlap_work(const episc_overlap *overlap, size_t window) {
    return overlap->by_offset ? work_by_offset(overlap, window)
                              : (uint64_t)overlap->reached.count * window;
}

/* Gives up on the lists, and goes by offset, as soon as they prove too long. */
static void list_entries(episc_overlap *overlap, size_t window) {
    const uint64_t most =
        episc_min(overlap->room, episc_max(FEW_REACHED, work_by_offset(overlap, window) / window));
    bool *marked = calloc(overlap->nodes, sizeof *marked);
    overlap->out_of_memory |= !marked;
    for (size_t entry = 0; marked && entry < overlap->states && is_sound(overlap); entry++) {
        push_item(overlap, &overlap->first_reached, overlap->reached.count);
        if (overlap->entry_node.items[entry] != NO_NODE)
            list_reached(overlap, overlap->entry_node.items[entry], marked);
        overlap->by_offset = overlap->reached.count + overlap->nodes + overlap->states > most ||
                             (uint64_t)overlap->links * window > MOST_LINK_DOUBLES;
        if (overlap->by_offset)
            break;
    }
    push_item(overlap, &overlap->first_reached, overlap->reached.count);
    free(marked);
}

bool episc_overlap_build(episc_overlap *overlap, const episc_model *model, uint32_t shape_index,
                         size_t window, size_t limit) {
    const episc_shape *shape = &model->shapes[shape_index];
    const size_t states = shape->states;
    const size_t columns = shape->labels + 1;
    *overlap = (episc_overlap){.states = shape->states,
                               .columns = shape->labels + 1,
                               .nodes = shape->states,
                               .room = limit};
    if (states > UINT16_MAX || states * states / 4 > limit)
        return false;
    overlap->next = calloc(states * columns, sizeof *overlap->next);
    uint32_t *grid = calloc(states * states, sizeof *grid);
    overlap->out_of_memory = !overlap->next || !grid;
    if (overlap->next && grid) {
        for (size_t step = 0; step < (states - EPISC_START) * columns; step++)
            overlap->next[EPISC_START * columns + step] =
                episc_at(model->steps, shape->first_step + step);
        mark_reachable(overlap, grid);
        add_nodes(overlap, grid);
        list_entries(overlap, window);
    }
    free(grid);
    return is_sound(overlap);
}

void episc_overlap_free(episc_overlap *overlap) {
    free(overlap->next);
    free(overlap->first_edge.items);
    free(overlap->edge_target.items);
    free(overlap->edge_step.items);
    free(overlap->pair.items);
    free(overlap->entry_node.items);
    free(overlap->first_reached.items);
    free(overlap->reached.items);
    *overlap = (episc_overlap){0};
}
