#include "test/slide/block.h"

#include "scan/step.h"

#include <assert.h>
#include <string.h>

/* note [Shifts that need no count]
 * An arrow cannot hold if its first label's earliest event is not before its second label's latest.
 * Those ends depend on the shift and not on the cut, so each arrow gets four masks of shifts once
 * for a block, and a cut needs only to intersect them. Most shifts of a long episode are then known
 * to have no window. Where the block has just one event for each node, the masks are the answer. */

episc_slider episc_new_slider(pool *memory, episc_recounter *counter, episc_row_store *rows,
                              episc_null null) {
    const episc_timed_set *set = counter->set;
    const episc_slider slider = {
        .memory = memory,
        .set = set,
        .counter = counter,
        .rows = rows,
        .widths = POOL_ARRAY(memory, uint64_t, set->set->episode_count),
        .present = POOL_ARRAY(memory, uint32_t, (size_t)set->set->symbols.count + 1),
        .ends = episc_allocate(memory, EPISC_MAX_NODES, sizeof *slider.ends)};
    for (uint32_t i = 0; i < set->set->episode_count; i++)
        slider.widths[i] = episc_is_shuffled(set, null, i)
                               ? 0
                               : episc_max((set->limits[i] + set->tick - 1) / set->tick, 1);
    return slider;
}

EPISC_INLINE episc_held_event moved_round(episc_held_event event, uint64_t size, uint64_t shift) {
    event.time = event.time >= size - shift ? event.time - (size - shift) : event.time + shift;
    return event;
}

static void find_ends(episc_slider *slider, uint64_t size, uint32_t shifts) {
    uint64_t seen = 0;
    for (size_t i = 0; i < slider->own.count; i++) {
        const uint32_t place = slider->counter->place[slider->own.items[i].symbol] - 1u;
        episc_held_event(*ends)[EPISC_SHIFTS] = slider->ends[place];
        const bool is_first = !(seen >> place & 1);
        for (uint32_t shift = 0; shift < shifts; shift++) {
            const episc_held_event moved =
                moved_round(slider->own.items[i], size, slider->moves[shift]);
            ends[0][shift] =
                is_first || episc_comes_before(moved, ends[0][shift]) ? moved : ends[0][shift];
            ends[1][shift] =
                is_first || episc_comes_before(ends[1][shift], moved) ? moved : ends[1][shift];
        }
        seen |= (uint64_t)1 << place;
    }
}

static void add_arrow(episc_slider *slider, uint32_t from, uint32_t to, uint32_t shifts) {
    const episc_held_event *first = slider->ends[from][0];
    const episc_held_event *last = slider->ends[to][1];
    episc_slid_arrow arrow = {from, to, {{episc_comes_before(first[0], last[0]) ? UINT32_MAX : 0}}};
    for (uint32_t shift = 0; shift < shifts; shift++) {
        arrow.shifts[0][1] |= (uint32_t)episc_comes_before(first[0], last[shift]) << shift;
        arrow.shifts[1][0] |= (uint32_t)episc_comes_before(first[shift], last[0]) << shift;
        arrow.shifts[1][1] |= (uint32_t)episc_comes_before(first[shift], last[shift]) << shift;
    }
    PUSH(slider->memory, slider->arrows, arrow);
}

/* All layouts have the same arrows, so the first serves. Returns whether the episode has a `not`.
 */
static bool list_arrows(episc_slider *slider, uint32_t shifts) {
    const episc_timed_episode *episode = slider->counter->episode;
    const episc_timed_set *set = slider->set;
    const uint8_t *place = slider->counter->place;
    const episc_node *first = set->nodes + episode->first_node;
    bool has_guard = false;
    slider->arrows.count = 0;
    for (const episc_node *node = first;
         node < first + (episode->first_goal - episode->first_node) / episode->layouts; node++) {
        has_guard |= node->parents == 0;
        for (const uint32_t *parent = set->parents + node->first_parent;
             parent < set->parents + node->first_parent + node->parents; parent++)
            if (*parent && set->nodes[*parent].symbol != node->symbol)
                add_arrow(slider, place[set->nodes[*parent].symbol] - 1u, place[node->symbol] - 1u,
                          shifts);
    }
    return has_guard;
}

static uint32_t possible_shifts(const episc_slider *slider, uint64_t moving) {
    uint32_t possible = UINT32_MAX;
    for (size_t i = 0; i < slider->arrows.count; i++) {
        const episc_slid_arrow *arrow = &slider->arrows.items[i];
        possible &= arrow->shifts[moving >> arrow->from & 1][moving >> arrow->to & 1];
    }
    return possible;
}

/* Moves one side round a block of this size, and merges it with the other. */
static void merge_slid(const episc_slider *slider, uint64_t size, uint64_t shift) {
    const episc_held_event *staying = slider->sides[0].items;
    const episc_held_event *end = staying + slider->sides[0].count;
    const episc_held_events *moving = &slider->sides[1];
    episc_held_event *merged = slider->merged.items;
    size_t next = moving->count;
    while (next > 0 && moving->items[next - 1].time >= size - shift)
        next--;
    for (size_t left = moving->count; left > 0; left--, next++) {
        next = next == moving->count ? 0 : next;
        const episc_held_event moved = moved_round(moving->items[next], size, shift);
        while (staying < end && episc_comes_before(*staying, moved))
            *merged++ = *staying++;
        *merged++ = moved;
    }
    while (staying < end)
        *merged++ = *staying++;
    assert(merged == slider->merged.items + slider->own.count);
}

static void count_shifts(episc_slider *slider, uint64_t moving, uint64_t size, uint32_t wanted,
                         uint32_t *counts) {
    const episc_held_events *own = &slider->own;
    RESERVE(slider->memory, slider->merged, own->count);
    slider->sides[0].count = slider->sides[1].count = 0;
    for (size_t i = 0; i < own->count; i++) {
        episc_held_events *side =
            &slider->sides[moving >> (slider->counter->place[own->items[i].symbol] - 1) & 1];
        PUSH(slider->memory, *side, own->items[i]);
    }
    for (; wanted; wanted &= wanted - 1) {
        merge_slid(slider, size, slider->moves[__builtin_ctz(wanted)]);
        counts[__builtin_ctz(wanted)] =
            episc_recount(slider->counter, slider->merged.items, own->count);
    }
}

static void slide_cuts(episc_slider *slider, uint64_t ticks) {
    const episc_timed_set *set = slider->set;
    const episc_recounter *counter = slider->counter;
    const uint32_t shifts = (uint32_t)episc_min(EPISC_SHIFTS, ticks);
    const uint64_t size = ticks * set->tick;
    const uint32_t real = episc_recount(counter, slider->own.items, slider->own.count);
    if (counter->episode->cuts == 0) { /* A single label has only its real count. */
        episc_store_row(slider->rows, counter->index, 0, &real, 1);
        return;
    }
    for (uint32_t shift = 0; shift < shifts; shift++)
        slider->moves[shift] =
            (ticks / shifts * shift + ticks % shifts * shift / shifts) * set->tick;
    find_ends(slider, size, shifts);
    const bool masks_tell = !list_arrows(slider, shifts) && slider->own.count == counter->labels &&
                            size - 1 <= counter->reach;
    for (uint32_t cut = 0; cut < counter->episode->cuts; cut++) {
        const uint64_t moving = set->cuts[counter->episode->first_cut + cut];
        const uint32_t possible = possible_shifts(slider, moving) & ((1u << shifts) - 2);
        uint32_t counts[EPISC_SHIFTS];
        for (uint32_t shift = 0; shift < EPISC_SHIFTS; shift++)
            counts[shift] = possible >> shift & 1;
        counts[0] = real;
        if (possible && !masks_tell)
            count_shifts(slider, moving, size, possible, counts);
        episc_store_row(slider->rows, counter->index, cut, counts, shifts);
    }
}

static void slide_episode(episc_slider *slider, const episc_block *block, uint32_t index) {
    const episc_set *named = slider->set->set;
    for (uint32_t label = episc_at(named->first_label, index);
         label < episc_at(named->first_label, index + 1); label++)
        if (slider->present[episc_at(named->label_symbol, label)] <
            episc_at(named->label_nodes, label))
            return;
    episc_take_up_episode(slider->counter, index);
    slider->own.count = 0;
    for (const episc_held_event *event = block->events; event < PAST(block->events, block->count);
         event++)
        if (slider->counter->place[event->symbol])
            PUSH(slider->memory, slider->own,
                 (episc_held_event){event->time - block->start, event->rank, event->symbol});
    slide_cuts(slider, block->ticks);
}

/* Each episode is taken up under its first label. */
void episc_slide_block(episc_slider *slider, const episc_block *block) {
    const episc_timed_set *set = slider->set;
    slider->symbols.count = 0;
    for (size_t i = 0; i < block->count; i++)
        if (slider->present[block->events[i].symbol]++ == 0)
            PUSH(slider->memory, slider->symbols, block->events[i].symbol);
    for (size_t i = 0; i < slider->symbols.count; i++) {
        const uint32_t symbol = slider->symbols.items[i];
        for (uint32_t use = set->first_use[symbol]; use < set->first_use[symbol + 1]; use++) {
            const uint32_t index = set->uses[use];
            if (slider->widths[index] == block->width &&
                episc_at(set->set->label_symbol, episc_at(set->set->first_label, index)) == symbol)
                slide_episode(slider, block, index);
        }
    }
    for (size_t i = 0; i < slider->symbols.count; i++)
        slider->present[slider->symbols.items[i]] = 0;
}
