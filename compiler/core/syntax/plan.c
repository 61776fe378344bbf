#include "core/syntax/plan.h"

#include "core/syntax/steps.h"

typedef struct {
    const catalog *set;
    place where;
    episode written;
    step steps[EPISC_MAX_NODES];
    uint32_t plain[EPISC_MAX_NODES]; /* its label with no count and no `not` */
    uint32_t guard[EPISC_MAX_NODES];
    node_set after[EPISC_MAX_NODES];
    node_set negated;
} planner;

static void read_steps(pool *scratch, planner *state) {
    for (uint32_t node = 0; node < state->written.count; node++) {
        step plain = state->steps[node] =
            step_of_label(scratch, interner_key(&state->set->symbols, state->written.label[node]));
        state->negated |= plain.is_negated ? only_node(node) : 0;
        plain.count = 1;
        plain.is_negated = false;
        const episc_text label = label_of_step(scratch, plain);
        state->plain[node] = episc_interner_find(&state->set->symbols, label.bytes, label.size);
    }
    find_successors(&state->written, state->after);
}

static node_set next_nodes(const planner *state, size_t node) {
    node_set next = 0;
    EACH_NODE (later, state->after[node])
        next |= covered_nodes(&state->written, later) & only_node(node) ? only_node(later) : 0;
    return next;
}

static bool has_loose_twin(const planner *state, size_t node) {
    EACH_NODE (other,
               all_nodes(&state->written) & ~(state->after[node] | state->written.before[node] |
                                              state->negated | only_node(node)))
        if (state->plain[other] == state->plain[node])
            return true;
    return false;
}

static void tie_guard(planner *state, size_t node) {
    const pool *memory = state->set->memory;
    const node_set earlier = covered_nodes(&state->written, node);
    const node_set later = next_nodes(state, node);
    if (!earlier || !later)
        fail_at(memory, state->where,
                "'not' stands between two steps; for a step that must not come, write 'expect no "
                "x', and for one that must, 'expect b after a'");
    const uint32_t first = first_node(earlier);
    if (count_nodes(earlier) > 1 || count_nodes(later) > 1 ||
        next_nodes(state, first) != only_node(node) || state->steps[first].count > 1 ||
        state->steps[first_node(later)].count > 1)
        fail_at(memory, state->where,
                "in 'a -> not x -> b', a and b are single steps, and b is a's only next one; put "
                "one step on each side, as in 'a{4} -> a -> not x -> b'");
    if ((earlier | later) & state->negated)
        fail_at(memory, state->where, "two 'not's cannot follow each other; write 'not (x or y)'");
    if (has_loose_twin(state, first))
        fail_at(memory, state->where,
                "the step before 'not' comes again, in no order with it; put the two in order with "
                "an arrow");
    state->guard[first] = state->plain[node];
}

static void spell_out(const planner *state, bool expands, episode_plan *plan) {
    uint32_t source[EPISC_MAX_NODES];
    uint32_t count = 0;
    EACH_NODE (node, all_nodes(&state->written) & ~state->negated) {
        for (uint32_t copy = 0; copy < (expands ? state->steps[node].count : 1); copy++) {
            uint32_t at = count++;
            for (; at > 0 && state->plain[source[at - 1]] > state->plain[node]; at--)
                source[at] = source[at - 1];
            source[at] = (uint32_t)node;
        }
    }
    plan->order.count = count;
    for (uint32_t node = 0; node < count; node++) {
        plan->order.label[node] = state->plain[source[node]];
        plan->count[node] = expands ? 1 : state->steps[source[node]].count;
        plan->guard[node] = state->guard[source[node]];
        plan->order.before[node] = 0;
        for (uint32_t other = 0; other < count; other++)
            plan->order.before[node] |=
                state->written.before[source[node]] & only_node(source[other]) ? only_node(other)
                                                                               : 0;
    }
}

static void plan_plain(episc_text packed, episode_plan *plan) {
    unpack_episode(packed, &plan->order);
    plan->nodes = plan->order.count;
    for (uint32_t node = 0; node < plan->nodes; node++) {
        plan->count[node] = 1;
        plan->guard[node] = 0;
    }
}

void plan_episode(const catalog *set, const listed_episode *listed, episode_plan *plan) {
    if (!listed->written.bytes) {
        plan_plain(listed->packed, plan);
        return;
    }
    pool *scratch = episc_pool_new(set->memory);
    planner state = {.set = set, .where = listed->where};
    unpack_episode(listed->written, &state.written);
    read_steps(scratch, &state);
    EACH_NODE (node, state.negated)
        tie_guard(&state, node);
    plan->nodes = 0;
    EACH_NODE (node, all_nodes(&state.written) & ~state.negated)
        plan->nodes += state.steps[node].count;
    const bool expands = plan->nodes + count_nodes(state.negated) <= EPISC_MAX_NODES;
    EACH_NODE (node, expands ? 0 : all_nodes(&state.written))
        if (state.steps[node].count > 1 && has_loose_twin(&state, node))
            fail_at(set->memory, listed->where,
                    "with over %d nodes, a step with a count must be in order with its other "
                    "mentions; add an arrow, or join them in one count",
                    EPISC_MAX_NODES);
    spell_out(&state, expands, plan);
    episc_pool_free(scratch);
}
