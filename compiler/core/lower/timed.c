#include "core/lower/timed.h"

#include <assert.h>
#include <string.h>

#include "core/syntax/plan.h"

enum { ALL_CUTS_UP_TO = 5 };

typedef struct {
    pool *memory;
    const program *built;
    const compile_options *options;
    VECTOR(episc_node) nodes;
    id_vector parents;
    word_vector cuts;

    /* For the episode at hand. */
    uint32_t index;
    episode_plan plan;
    uint32_t first_node;
    VECTOR(episc_node) goals;
} timed_lowering;

static episc_node make_node(timed_lowering *state, uint32_t symbol, node_set parents,
                            const uint32_t *number) {
    episc_node node = {.symbol = symbol, .first_parent = (uint32_t)state->parents.count};
    EACH_NODE (parent, parents)
        PUSH(state->memory, state->parents, number[parent]);
    while (state->parents.count < node.first_parent + 2)
        PUSH(state->memory, state->parents, 0);
    node.parents = (uint32_t)state->parents.count - node.first_parent;
    return node;
}

/* A count is a chain of twins. Returns the number of its last, which is all that others read. */
static uint32_t add_node(timed_lowering *state, uint32_t node, episc_node made) {
    uint32_t last = 0;
    for (uint32_t copy = 0; copy < state->plan.count[node]; copy++) {
        last = (uint32_t)state->nodes.count;
        PUSH(state->memory, state->nodes, made);
        made.twin = last;
    }
    if (state->plan.guard[node])
        PUSH(state->memory, state->nodes,
             (episc_node){.symbol = state->plan.guard[node], .twin = last});
    return last;
}

/* `layout` is the episode's order, and a chain through the nodes of each label, closed. */
static void add_layout(timed_lowering *state, const episode *layout) {
    const episode *order = &state->plan.order;
    const uint64_t most =
        state->options->max_states ? state->options->max_states : DEFAULT_MAX_STATES;
    if (state->nodes.count - state->first_node > most || state->parents.count > INT32_MAX)
        fail_too_large(state->memory, state->built->source, state->index,
                       "the orders of its repeated symbols", "put nodes with one symbol in order",
                       state->options);
    uint32_t number[EPISC_MAX_NODES];
    uint32_t last_of_label[EPISC_MAX_NODES] = {0}; /* by its first node: 1 + a node */
    for (node_set left = all_nodes(order); left;) {
        node_set ready = left;
        while (layout->before[first_node(ready)] & left)
            ready &= ready - 1;
        const uint32_t node = first_node(ready);
        uint32_t label = node;
        while (label > 0 && order->label[label - 1] == order->label[node])
            label--;
        episc_node made = make_node(state, order->label[node], covered_nodes(order, node), number);
        if (last_of_label[label] && !(order->before[node] & only_node(last_of_label[label] - 1)))
            made.twin = number[last_of_label[label] - 1];
        last_of_label[label] = node + 1;
        number[node] = add_node(state, node, made);
        left &= ~only_node(node);
    }
    const episc_node goal = make_node(state, EPISC_OTHER, sink_nodes(layout), number);
    PUSH(state->memory, state->goals, goal);
}

static void put_before(episode *layout, uint32_t earlier, uint32_t later) {
    assert(!(layout->before[earlier] & only_node(later)));
    const node_set gained = layout->before[earlier] | only_node(earlier);
    for (uint32_t node = 0; node < layout->count; node++)
        if (node == later || (layout->before[node] & only_node(later)))
            layout->before[node] |= gained;
}

static void add_layouts(timed_lowering *state, const episode *layout) {
    for (uint32_t a = 0; a < layout->count; a++) {
        for (uint32_t b = a + 1; b < layout->count && layout->label[b] == layout->label[a]; b++) {
            if ((layout->before[a] & only_node(b)) || (layout->before[b] & only_node(a)))
                continue;
            for (int turn = 0; turn < 2; turn++) {
                episode tighter = *layout;
                put_before(&tighter, turn ? b : a, turn ? a : b);
                add_layouts(state, &tighter);
            }
            return;
        }
    }
    add_layout(state, layout);
}

/* Of two nodes with one label, one that has less before it and more after can always take the
 * earlier event: swapping the two breaks no arrow. That spares most layouts. */
static void order_dominant_twins(const episode_plan *plan, episode *layout) {
    const episode *order = &plan->order;
    node_set guarded = 0; /* A swap could put an x between two steps. */
    for (uint32_t node = 0; node < order->count; node++)
        EACH_NODE (earlier, covered_nodes(order, node))
            guarded |= plan->guard[earlier] ? only_node(node) : 0;
    node_set after[EPISC_MAX_NODES];
    find_successors(order, after);
    *layout = *order;
    for (uint32_t a = 0; a < order->count; a++) {
        for (uint32_t b = 0; b < order->count; b++) {
            const bool are_alike = order->before[a] == order->before[b] && after[a] == after[b];
            if (order->label[a] == order->label[b] && !(guarded & (only_node(a) | only_node(b))) &&
                !(order->before[a] & ~order->before[b]) && !(after[b] & ~after[a]) &&
                (!are_alike || a < b))
                put_before(layout, a, b);
        }
    }
}

static void add_cut(timed_lowering *state, size_t first, uint64_t cut, uint64_t all) {
    bool is_new = cut != 0 && cut != all;
    for (size_t i = first; i < state->cuts.count; i++)
        is_new &= state->cuts.items[i] != cut;
    if (is_new)
        PUSH(state->memory, state->cuts, cut);
}

/* With many labels: each alone, each beginning of the printed form, and the complements of these.
 */
static void add_cuts(timed_lowering *state, text_buffer *scratch) {
    const episc_set *set = &state->built->set;
    const uint32_t first_label = episc_at(set->first_label, state->index);
    uint32_t labels = episc_at(set->first_label, state->index + 1) - first_label;
    while (episc_at(set->label_nodes, first_label + labels - 1) == 0)
        labels--; /* What only follows `not` stays where it is. */
    const uint64_t all = UINT64_MAX >> (64 - labels);
    const size_t first = state->cuts.count;
    if (labels <= ALL_CUTS_UP_TO) {
        for (uint64_t cut = 1; cut < all; cut++)
            PUSH(state->memory, state->cuts, cut);
        return;
    }
    uint32_t printed[EPISC_MAX_NODES];
    clear_buffer(scratch);
    append_listing_nodes(scratch, &state->plan.order, state->built->source->spellings, printed);
    uint64_t beginning = 0;
    for (uint32_t i = 0; i < state->plan.order.count; i++) {
        uint32_t label = 0;
        while (episc_at(set->label_symbol, first_label + label) !=
               state->plan.order.label[printed[i]])
            label++;
        beginning |= only_node(label);
        const uint64_t cuts[] = {only_node(label), all & ~only_node(label), beginning,
                                 all & ~beginning};
        for (size_t j = 0; j < EPISC_LENGTH(cuts); j++)
            add_cut(state, first, cuts[j], all);
    }
}

static episc_timed_episode lower_episode(timed_lowering *state, uint32_t index,
                                         text_buffer *scratch) {
    episode layout;
    state->index = index;
    state->first_node = (uint32_t)state->nodes.count;
    state->goals.count = 0;
    plan_episode(state->built->source, &state->built->source->episodes.items[index], &state->plan);
    order_dominant_twins(&state->plan, &layout);
    add_layouts(state, &layout);
    episc_timed_episode made = {state->first_node, (uint32_t)state->nodes.count,
                                (uint32_t)state->goals.count, (uint32_t)state->cuts.count, 0};
    for (size_t i = 0; i < state->goals.count; i++)
        PUSH(state->memory, state->nodes, state->goals.items[i]);
    add_cuts(state, scratch);
    made.cuts = (uint32_t)state->cuts.count - made.first_cut;
    return made;
}

static void index_updates(pool *memory, episc_timed_set *timed) {
    const uint32_t symbols = timed->set->symbols.count;
    uint32_t *first = POOL_ARRAY(memory, uint32_t, symbols + 3);
    uint32_t *updates = POOL_ARRAY(memory, uint32_t, timed->node_count);
    for (uint32_t node = 1; node < timed->node_count; node++)
        first[timed->nodes[node].symbol + 2] += timed->nodes[node].symbol != EPISC_OTHER;
    for (uint32_t symbol = 0; symbol <= symbols; symbol++)
        first[symbol + 2] += first[symbol + 1];
    for (uint32_t node = timed->node_count; node-- > 1;)
        if (timed->nodes[node].symbol != EPISC_OTHER)
            updates[first[timed->nodes[node].symbol + 1]++] = node;
    timed->first_update = first;
    timed->updates = updates;
}

static bool can_end(const episc_timed_set *timed, uint32_t index, uint32_t symbol) {
    const episc_timed_episode *own = &timed->episodes[index];
    for (const episc_node *goal = timed->nodes + own->first_goal;
         goal < timed->nodes + own->first_goal + own->layouts; goal++)
        for (uint32_t i = 0; i < goal->parents; i++)
            if (timed->nodes[timed->parents[goal->first_parent + i]].symbol == symbol)
                return true;
    return false;
}

static void index_uses(pool *memory, episc_timed_set *timed) {
    const episc_set *set = timed->set;
    const uint32_t labels = episc_at(set->first_label, set->episode_count);
    uint32_t *first = POOL_ARRAY(memory, uint32_t, set->symbols.count + 3);
    uint32_t *endings = POOL_ARRAY(memory, uint32_t, set->symbols.count + 1);
    uint32_t *uses = POOL_ARRAY(memory, uint32_t, labels);
    for (uint32_t label = 0; label < labels; label++)
        first[episc_at(set->label_symbol, label) + 2]++;
    for (uint32_t symbol = 0; symbol <= set->symbols.count; symbol++)
        first[symbol + 2] += first[symbol + 1];
    for (int ends = 1; ends >= 0; ends--) {
        for (uint32_t label = 0, index = 0; label < labels; label++) {
            const uint32_t symbol = episc_at(set->label_symbol, label);
            index += label == episc_at(set->first_label, index + 1);
            if (can_end(timed, index, symbol) != ends)
                continue;
            uses[first[symbol + 1]++] = index;
            endings[symbol] += (uint32_t)ends;
        }
    }
    timed->first_use = first;
    timed->endings = endings;
    timed->uses = uses;
}

void lower_timed(pool *memory, program *built, const compile_options *options) {
    const catalog *source = built->source;
    timed_lowering state = {.memory = memory, .built = built, .options = options};
    episc_timed_episode *episodes = POOL_ARRAY(memory, episc_timed_episode, source->episodes.count);
    text_buffer scratch = {.memory = memory};
    PUSH(memory, state.nodes, (episc_node){0});
    for (uint32_t i = 0; i < source->episodes.count; i++)
        episodes[i] = lower_episode(&state, i, &scratch);
    episc_timed_set *timed = POOL_ARRAY(memory, episc_timed_set, 1);
    *timed = (episc_timed_set){.format = EPISC_TIMED_FORMAT_OLDEST,
                               .set = &built->set,
                               .in_time = source->in_time,
                               .ties_in_order = source->in_time && has_ordered_ties(&source->input),
                               .slides = source->null != EPISC_NULL_INDEPENDENT,
                               .has_min_windows = source->has_min_windows,
                               .tick = source->tick,
                               .window = source->limit.kind == EPISC_NO_LIMIT ? EPISC_NO_WINDOW
                                                                              : source->limit.size,
                               .limits = built->limits,
                               .episodes = episodes,
                               .cuts = state.cuts.items,
                               .node_count = (uint32_t)state.nodes.count,
                               .nodes = state.nodes.items,
                               .parents = state.parents.items};
    index_updates(memory, timed);
    index_uses(memory, timed);
    built->timed = timed;
}
