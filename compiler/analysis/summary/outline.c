#include "analysis/summary/outline.h"

#include "analysis/summary/order.h"
#include "analysis/summary/tuning.h"
#include "base/ids.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { MOST_COUNTED = 20000 };

/* A strand's occurrences by the nodes of its core. Nodes of one label are in the order of time. */
typedef struct {
    forest *all;
    const strand *from;
    uint32_t *events; /* by occurrence and node; NOT_FOUND where it is missing */
    node_set *present;
    node_set twins[EPISC_MAX_NODES]; /* the nodes with the same label */
} node_table;

static node_table tabulate(pool *memory, forest *all, const strand *from) {
    node_table table = {all,
                        from,
                        POOL_ARRAY(memory, uint32_t, (size_t)from->count * from->nodes),
                        POOL_ARRAY(memory, node_set, from->count),
                        {0}};
    memset(table.events, 0xFF, (size_t)from->count * from->nodes * sizeof(uint32_t));
    for (uint32_t node = 0; node < from->nodes; node++)
        for (uint32_t other = 0; other < from->nodes; other++)
            table.twins[node] |= from->core[other] == from->core[node] ? only_node(other) : 0;
    for (uint32_t index = 0; index < from->count; index++) {
        const id_span members = members_of(from, index);
        for (size_t i = 0; i < members.count; i++) {
            uint32_t node = 0;
            while (from->core[node] != all->timeline->label[members.items[i]] ||
                   (table.present[index] & only_node(node)))
                node++;
            table.events[(size_t)index * from->nodes + node] = members.items[i];
            table.present[index] |= only_node(node);
        }
    }
    return table;
}

static const uint32_t *row_of(const node_table *table, uint32_t index) {
    return table->events + (size_t)index * table->from->nodes;
}

static uint32_t count_having(const node_table *table, node_set nodes) {
    uint32_t count = 0;
    for (uint32_t index = 0; index < table->from->count; index++)
        count += (table->present[index] & nodes) == nodes;
    return count;
}

/* Drops the rarest node until the rest are usual, and come together often enough. */
static node_set choose_nodes(const node_table *table) {
    const uint32_t total = table->from->count;
    uint32_t having[EPISC_MAX_NODES];
    node_set nodes = 0;
    for (uint32_t node = 0; node < table->from->nodes; node++) {
        having[node] = count_having(table, only_node(node));
        nodes |= only_node(node);
    }
    while (count_nodes(nodes) > 2) {
        uint32_t rarest = first_node(nodes);
        EACH_NODE (node, nodes)
            rarest = having[node] <= having[rarest] ? (uint32_t)node : rarest;
        if (having[rarest] >= NODE_SHARE * total &&
            count_having(table, nodes) >= fmax(WHOLE_SHARE * total, FEWEST_WHOLE))
            break;
        nodes &= ~only_node(rarest);
    }
    return nodes;
}

static bool precedes(const axis *timeline, uint32_t a, uint32_t b) {
    return timeline->has_tied_order ? a < b : timeline->place[a] < timeline->place[b];
}

static bool obeys(const node_table *table, const uint32_t *row, node_set nodes,
                  const episode *order) {
    EACH_NODE (node, nodes)
        EACH_NODE (earlier, order->before[node] & nodes)
            if (!precedes(table->all->timeline, row[earlier], row[node]))
                return false;
    return true;
}

/* Where an occurrence lacks one of a label's nodes, which one is unknown, so the label is left out.
 */
static void count_orders(const node_table *table, node_set nodes, const id_vector *rows,
                         order_counts *counts) {
    for (size_t i = 0; i < rows->count; i += rows->count / MOST_COUNTED + 1) {
        const uint32_t *row = row_of(table, rows->items[i]);
        node_set known = 0;
        EACH_NODE (node, nodes)
            known |=
                table->twins[node] & nodes & ~table->present[rows->items[i]] ? 0 : only_node(node);
        EACH_NODE (a, known) {
            EACH_NODE (b, known & ~only_node(a)) {
                counts->seen[a][b]++;
                counts->before[a][b] += precedes(table->all->timeline, row[a], row[b]);
            }
        }
    }
}

static bool do_most_obey(const node_table *table, node_set nodes, const id_vector *rows,
                         const episode *order) {
    double whole = 0;
    double obeying = 0;
    for (size_t i = 0; i < rows->count; i += rows->count / MOST_COUNTED + 1) {
        const bool is_whole = (table->present[rows->items[i]] & nodes) == nodes;
        whole += is_whole;
        obeying += is_whole && obeys(table, row_of(table, rows->items[i]), nodes, order);
    }
    return obeying >= ORDER_SHARE * whole - sqrt(whole) / 2 && obeying > 0;
}

/* Asks more of an arrow until most occurrences obey them all. None obeys a cycle. */
static episode read_order(pool *scratch, const node_table *table, node_set nodes,
                          const id_vector *rows) {
    order_counts *counts = POOL_ARRAY(scratch, order_counts, 1);
    episode order = {.count = table->from->nodes};
    count_orders(table, nodes, rows, counts);
    for (int step = 0; step <= STRICTNESSES; step++) {
        choose_order(counts, nodes, (double)step / STRICTNESSES, &order);
        if (do_most_obey(table, nodes, rows, &order))
            break;
    }
    untangle_repeats(&order, nodes, table->twins);
    return order;
}

/* The nearest unexplained event that could be a missing node. */
static uint32_t find_missing(const node_table *table, uint32_t index, uint32_t node, node_set nodes,
                             const episode *order) {
    const axis *timeline = table->all->timeline;
    const stretch span = table->from->spans[index];
    const uint32_t first = members_of(table->from, index).items[0];
    const axis_sequence *sequence = &timeline->sequences[sequence_of(timeline, first, 0)];
    uint32_t row[EPISC_MAX_NODES];
    memcpy(row, row_of(table, index), table->from->nodes * sizeof *row);
    uint32_t best = NOT_FOUND;
    int64_t nearest = 2 * table->from->reach + 1;
    for (row[node] = first - (uint32_t)episc_min(first - sequence->first, timeline->neighbours);
         row[node] < sequence[1].first && timeline->place[row[node]] - span.end < nearest &&
         row[node] < first + 8 * timeline->neighbours;
         row[node]++) {
        const int64_t place = timeline->place[row[node]];
        const int64_t distance = place < span.start ? span.start - place
                                 : place > span.end ? place - span.end
                                                    : 0;
        if (table->all->owner[row[node]] != table->from->core[node] || distance >= nearest ||
            !obeys(table, row, (table->present[index] & nodes) | only_node(node), order))
            continue;
        best = row[node];
        nearest = distance;
    }
    return best;
}

/* A join takes the delay that stands out most, which misses the slowest events. With no strand's
 * number, the events stay unexplained. */
static void fill_holes(const node_table *table, uint32_t number, node_set nodes,
                       const episode *order) {
    for (uint32_t index = 0; index < table->from->count; index++) {
        EACH_NODE (node, nodes & ~table->present[index]) {
            const uint32_t event = find_missing(table, index, (uint32_t)node, nodes, order);
            if (event == NOT_FOUND)
                continue;
            table->events[(size_t)index * table->from->nodes + node] = event;
            table->present[index] |= only_node(node);
            if (number != NOT_FOUND)
                table->all->owner[event] = number;
        }
    }
}

void find_ends(const episode_outline *outline, size_t index, uint32_t *first, uint32_t *last) {
    *first = UINT32_MAX;
    *last = 0;
    for (uint32_t node = 0; node < outline->order.count; node++) {
        *first = (uint32_t)episc_min(*first, occurrence_of(outline, index)[node]);
        *last = (uint32_t)episc_max(*last, occurrence_of(outline, index)[node]);
    }
}

static uint64_t duration_of(const axis *timeline, const episode_outline *outline, size_t index) {
    uint32_t first;
    uint32_t last;
    find_ends(outline, index, &first, &last);
    return time_between(timeline, first, last);
}

/* A search by the order of events cannot see that the log paused between two neighbours. */
static void drop_paused(pool *memory, const axis *timeline, episode_outline *outline) {
    const uint32_t nodes = outline->order.count;
    uint64_t *durations = POOL_ARRAY(memory, uint64_t, outline->count);
    for (size_t index = 0; index < outline->count; index++)
        durations[index] = duration_of(timeline, outline, index);
    const uint64_t usual = episc_max(quantile_of(durations, outline->count, 0.5), EPISC_SECOND);
    size_t kept = 0;
    for (size_t index = 0; index < outline->count; index++)
        if (duration_of(timeline, outline, index) / PAUSE_FACTOR <= usual)
            memmove(outline->events + kept++ * nodes, occurrence_of(outline, index),
                    nodes * sizeof *outline->events);
    outline->count = (uint32_t)kept;
}

static episode_outline collect_outline(pool *memory, const node_table *table, node_set nodes,
                                       const id_vector *rows, episode order) {
    episode_outline made = {.source = table->from};
    id_vector events = {0};
    for (size_t i = 0; i < rows->count; i++) {
        const uint32_t *row = row_of(table, rows->items[i]);
        if ((table->present[rows->items[i]] & nodes) != nodes || !obeys(table, row, nodes, &order))
            continue;
        EACH_NODE (node, nodes)
            PUSH(memory, events, row[node]);
        made.count++;
    }
    memcpy(order.label, table->from->core, order.count * sizeof *order.label);
    keep_nodes(&order, nodes, &made.order);
    made.events = events.items;
    if (made.events && table->all->timeline->ignores_clock)
        drop_paused(memory, table->all->timeline, &made);
    const verdict join = table->from->last_join;
    made.weight = made.count * (1 - join.expected / join.pairs) * (made.order.count - 1);
    return made;
}

static void add_partial_outlines(pool *memory, pool *scratch, const node_table *table,
                                 node_set nodes, outline_vector *outlines) {
    interner kinds = {.memory = scratch};
    VECTOR(id_vector) rows = {0};
    for (uint32_t index = 0; index < table->from->count; index++) {
        const node_set present = table->present[index] & nodes;
        if (present == nodes || count_nodes(present) < 2)
            continue;
        const uint32_t kind = episc_intern(&kinds, &present, sizeof present);
        if (kind == rows.count)
            PUSH(scratch, rows, (id_vector){0});
        assert(kind < rows.count && rows.items);
        PUSH(scratch, rows.items[kind], index);
    }
    for (size_t kind = 0; kind < rows.count; kind++) {
        const node_set present = table->present[rows.items[kind].items[0]] & nodes;
        if ((double)rows.items[kind].count <
            fmax(FEWEST_EVENTS, VARIANT_SHARE * table->from->count))
            continue;
        const episode_outline made =
            collect_outline(memory, table, present, &rows.items[kind],
                            read_order(scratch, table, present, &rows.items[kind]));
        if (made.count >= FEWEST_EVENTS &&
            made.order.label[0] != made.order.label[made.order.count - 1])
            PUSH(memory, *outlines, made);
    }
}

static void add_outlines(pool *memory, forest *all, uint32_t number, outline_vector *outlines) {
    const strand *from = &all->strands.items[number];
    pool *scratch = episc_pool_new(memory);
    const node_table table = tabulate(scratch, all, from);
    const node_set nodes = choose_nodes(&table);
    id_vector rows = {0};
    for (uint32_t index = 0; index < from->count; index++)
        PUSH(scratch, rows, index);
    /* A join that looked only one way must not pass for an arrow, so the order is read with the
     * holes filled from both. */
    const node_table unbiased = tabulate(scratch, all, from);
    fill_holes(&unbiased, NOT_FOUND, nodes, &(episode){.count = from->nodes});
    const episode order = read_order(scratch, &unbiased, nodes, &rows);
    fill_holes(&table, number, nodes, &order);
    episode_outline made = collect_outline(memory, &table, nodes, &rows, order);
    /* It stands for its partial occurrences too, and so ranks above them. */
    made.weight = fmax(made.weight, (from->first_member[from->count] - from->count) *
                                        (1 - from->chance / from->count));
    if (made.count >= FEWEST_WHOLE &&
        made.order.label[0] != made.order.label[made.order.count - 1]) {
        PUSH(memory, *outlines, made);
        add_partial_outlines(memory, scratch, &table, nodes, outlines);
    }
    episc_pool_free(scratch);
}

outline_vector read_outlines(pool *memory, forest *all) {
    outline_vector outlines = {0};
    for (uint32_t number = all->timeline->label_count; number < all->strands.count; number++) {
        const strand *from = &all->strands.items[number];
        if (from->count >= FEWEST_EVENTS && from->nodes > 1 &&
            from->count >= from->chance + 3 * sqrt(from->chance))
            add_outlines(memory, all, number, &outlines);
    }
    return outlines;
}
