#include "test/slide/block.h"

#include "scan/step.h"

#include <assert.h>
#include <string.h>

/* One episode in one block. */
typedef struct {
    uint32_t index;
    const episc_timed_episode *episode;
    uint64_t labels; /* a bit for each */
    uint64_t reach;  /* the most that a window's end may lie after its start */
} slid_episode;

episc_slider episc_new_slider(pool *memory, const episc_timed_set *set) {
    const size_t symbols = (size_t)set->set->symbols.count + 1;
    const episc_slider slider = {.memory = memory,
                                 .set = set,
                                 .rows = episc_new_row_store(memory, set),
                                 .widths = POOL_ARRAY(memory, uint64_t, set->set->episode_count),
                                 .present = POOL_ARRAY(memory, uint32_t, symbols),
                                 .bits = POOL_ARRAY(memory, uint64_t, symbols),
                                 .tied = POOL_ARRAY(memory, uint8_t, symbols),
                                 .starts = POOL_ARRAY(memory, uint64_t, set->node_count)};
    for (uint32_t i = 0; i < set->set->episode_count; i++)
        slider.widths[i] = episc_max((set->limits[i] + set->tick - 1) / set->tick, 1);
    return slider;
}

EPISC_INLINE bool comes_before(episc_held_event a, episc_held_event b) {
    return a.time != b.time ? a.time < b.time : a.rank < b.rank;
}

/* An instant's stamp is 1 + the place of its first event. */
static uint32_t count_in_cluster(const episc_slider *slider, const slid_episode *slid,
                                 const episc_held_event *events, size_t count) {
    const episc_timed_episode *episode = slid->episode;
    uint64_t *starts = slider->starts;
    memset(starts + episode->first_node, 0,
           (episode->first_goal - episode->first_node) * sizeof *starts);
    uint64_t last = 0;
    uint32_t windows = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        for (; end < count && !comes_before(events[first], events[end]); end++)
            slider->tied[events[end].symbol] =
                (uint8_t)episc_min(slider->tied[events[end].symbol] + 1u, EPISC_MAX_NODES);
        starts[0] = first + 1;
        episc_step_episode(slider->set, episode, slider->tied, starts);
        for (size_t i = first; i < end; i++)
            slider->tied[events[i].symbol] = 0;
        const uint64_t start = episc_latest_start(slider->set, episode, starts);
        windows += start > last && events[first].time - events[start - 1].time <= slid->reach;
        last = start;
    }
    return windows;
}

/* No window spans a gap above the limit, and most slid clusters lack some label. */
static uint32_t count_in_block(const episc_slider *slider, const slid_episode *slid,
                               const episc_held_event *events, size_t count) {
    uint32_t windows = 0;
    uint64_t seen = 0;
    for (size_t first = 0, at = 0; at < count; at++) {
        seen |= slider->bits[events[at].symbol];
        if (at + 1 < count && events[at + 1].time - events[at].time <= slid->reach)
            continue;
        windows += seen == slid->labels
                       ? count_in_cluster(slider, slid, events + first, at + 1 - first)
                       : 0;
        first = at + 1;
        seen = 0;
    }
    return windows;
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
        episc_held_event moved = moving->items[next];
        moved.time = moved.time >= size - shift ? moved.time - (size - shift) : moved.time + shift;
        while (staying < end && comes_before(*staying, moved))
            *merged++ = *staying++;
        *merged++ = moved;
    }
    while (staying < end)
        *merged++ = *staying++;
    assert(merged == slider->merged.items + slider->own.count);
}

static void slide_cuts(episc_slider *slider, const slid_episode *slid, uint64_t ticks) {
    const episc_timed_set *set = slider->set;
    const uint32_t shifts = (uint32_t)episc_min(EPISC_SHIFTS, ticks);
    const episc_held_events *own = &slider->own;
    uint32_t counts[EPISC_SHIFTS] = {count_in_block(slider, slid, own->items, own->count)};
    if (slid->episode->cuts == 0) /* A single label has only its real count. */
        episc_store_row(&slider->rows, slid->index, 0, counts, 1);
    RESERVE(slider->memory, slider->merged, own->count);
    for (uint32_t cut = 0; cut < slid->episode->cuts; cut++) {
        const uint64_t moving = set->cuts[slid->episode->first_cut + cut];
        slider->sides[0].count = slider->sides[1].count = 0;
        for (size_t i = 0; i < own->count; i++) {
            episc_held_events *side =
                &slider->sides[(slider->bits[own->items[i].symbol] & moving) != 0];
            PUSH(slider->memory, *side, own->items[i]);
        }
        for (uint32_t shift = 1; shift < shifts; shift++) {
            const uint64_t moved = ticks / shifts * shift + ticks % shifts * shift / shifts;
            merge_slid(slider, ticks * set->tick, moved * set->tick);
            counts[shift] = count_in_block(slider, slid, slider->merged.items, own->count);
        }
        episc_store_row(&slider->rows, slid->index, cut, counts, shifts);
    }
}

static void slide_episode(episc_slider *slider, const episc_block *block, uint32_t index) {
    const episc_set *named = slider->set->set;
    const uint32_t first = episc_at(named->first_label, index);
    const uint32_t labels = episc_at(named->first_label, index + 1) - first;
    for (uint32_t label = first; label < first + labels; label++)
        if (slider->present[episc_at(named->label_symbol, label)] <
            episc_at(named->label_nodes, label))
            return;
    for (uint32_t label = 0; label < labels; label++)
        slider->bits[episc_at(named->label_symbol, first + label)] = (uint64_t)1 << label;
    slider->own.count = 0;
    for (const episc_held_event *event = block->events; event < PAST(block->events, block->count);
         event++)
        if (slider->bits[event->symbol])
            PUSH(slider->memory, slider->own,
                 (episc_held_event){event->time - block->start, event->rank, event->symbol});
    const slid_episode slid = {index, &slider->set->episodes[index],
                               UINT64_MAX >> (64 - labels) % 64,
                               slider->set->limits[index] - !slider->set->in_time};
    slide_cuts(slider, &slid, block->ticks);
    for (uint32_t label = first; label < first + labels; label++)
        slider->bits[episc_at(named->label_symbol, label)] = 0;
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
