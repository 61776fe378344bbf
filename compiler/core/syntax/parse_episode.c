/* episode [NAME =] EXPR */
#include "core/syntax/grammar.h"
#include "core/syntax/steps.h"

#include <inttypes.h>
#include <string.h>

enum { DEEPEST_NESTING = 256 };

typedef struct {
    parser *state;
    episode order;               /* with only the relations that were written, until the end */
    step steps[EPISC_MAX_NODES]; /* which get their labels once the key is known */
    episc_text tag[EPISC_MAX_NODES];
    uint32_t depth;
} expression;

static node_set parse_parallel(expression *built);

static token_kind next_kind(expression *built) {
    if (built->depth > 0)
        skip_newlines(built->state);
    return built->state->next.kind;
}

/* `not` is a symbol unless a step follows. */
static bool accept_not(parser *state) {
    lexer ahead = state->input;
    if (!at_word(state, "not"))
        return false;
    const token next = next_token(&ahead);
    const token after = next_token(&ahead);
    const bool is_limit = next.kind == TOKEN_WORD && text_is(token_value(next, NULL), "within") &&
                          after.kind == TOKEN_WORD &&
                          strchr("0123456789.", token_value(after, NULL).bytes[0]);
    return (next.kind == TOKEN_WORD || next.kind == TOKEN_STRING || next.kind == TOKEN_OPEN) &&
           !is_limit && accept_word(state, "not");
}

/* Steps that take the same symbols are one label, however they are written. */
static step as_earlier_step(const expression *built, step taken) {
    const parser *state = built->state;
    for (const step *earlier = built->steps; earlier < built->steps + built->order.count;
         earlier++) {
        const size_t common = count_common_symbols(*earlier, taken);
        if (common == taken.symbols.count && common == earlier->symbols.count)
            return (step){earlier->spelling, earlier->has_or, false, 1, 0, earlier->symbols};
        if (common > 0)
            fail_at(state->set->memory, state->last,
                    "this step shares some symbols with an earlier one, but not all; give the two "
                    "the same symbols, or none in common, or write an episode for each case");
    }
    return taken;
}

static node_set parse_node(expression *built) {
    parser *state = built->state;
    episode *order = &built->order;
    const step taken = as_earlier_step(built, parse_step(state, built->depth > 0));
    episc_text tag = {NULL, 0};
    if (taken.has_or && state->next.kind == TOKEN_OPEN_BRACE)
        fail_at(state->set->memory, state->next.where,
                "a count of alternatives needs parentheses, as in (a or b){3}");
    if (accept_token(state, TOKEN_AT)) {
        tag = parse_text(state, "a tag after '@'");
        for (uint32_t node = 0; node < order->count; node++)
            if (built->steps[node].symbols.items == taken.symbols.items && built->tag[node].bytes &&
                compare_texts(built->tag[node], tag) == 0)
                return only_node(node);
        tag.bytes = episc_pool_copy(state->set->memory, tag.bytes, tag.size);
    }
    if (order->count == EPISC_MAX_NODES)
        fail_at(state->set->memory, state->last, "an episode has at most %d nodes; shorten it",
                EPISC_MAX_NODES);
    built->steps[order->count] = taken;
    order->before[order->count] = 0;
    built->tag[order->count] = tag;
    return only_node(order->count++);
}

static node_set parse_group(expression *built) {
    parser *state = built->state;
    if (next_kind(built) != TOKEN_OPEN)
        return parse_node(built);
    const place opening = advance(state).where;
    if (++built->depth > DEEPEST_NESTING)
        fail_at(state->set->memory, opening, "parentheses nest at most %d deep; remove some",
                DEEPEST_NESTING);
    const node_set nodes = parse_parallel(built);
    if (state->next.kind == TOKEN_END || state->next.where.line > opening.line)
        if (state->next.kind != TOKEN_CLOSE)
            fail_at(state->set->memory, opening, "this '(' is never closed; add a ')'");
    if (!accept_token(state, TOKEN_CLOSE))
        fail_expecting(state, "',', '->' or ')'");
    built->depth--;
    return nodes;
}

static step *single_step(expression *built, node_set nodes, const char *what) {
    step *taken = &built->steps[first_node(nodes)];
    if (count_nodes(nodes) > 1 || taken->count > 1 || taken->is_negated)
        fail_at(built->state->set->memory, built->state->last,
                "%s takes one step, such as a or (a or b)", what);
    return taken;
}

static node_set parse_operand(expression *built) {
    parser *state = built->state;
    next_kind(built);
    const bool is_negated = accept_not(state);
    const node_set nodes = parse_group(built);
    if (accept_token(state, TOKEN_OPEN_BRACE)) {
        step *taken = single_step(built, nodes, "a count");
        taken->count = (uint32_t)parse_whole_number(state, "a count", 1, MOST_REPEATS);
        if (!accept_token(state, TOKEN_CLOSE_BRACE))
            fail_expecting(state, "'}'; a count is one number, and means that many or more");
    }
    if (is_negated)
        single_step(built, nodes, "'not'")->is_negated = true;
    return nodes;
}

static node_set parse_series(expression *built) {
    node_set nodes = parse_operand(built);
    for (node_set previous = nodes; next_kind(built) == TOKEN_ARROW; nodes |= previous) {
        advance(built->state);
        skip_newlines(built->state);
        const node_set following = parse_operand(built);
        EACH_NODE (node, following)
            built->order.before[node] |= previous;
        previous = following;
    }
    return nodes;
}

static node_set parse_parallel(expression *built) {
    node_set nodes = parse_series(built);
    while (accept_token(built->state, TOKEN_COMMA)) {
        skip_newlines(built->state);
        nodes |= parse_series(built);
    }
    return nodes;
}

static void append_node(text_buffer *out, const expression *built, uint32_t node) {
    if (built->steps[node].spelling)
        append_string(out, built->steps[node].spelling);
    else
        append_symbol(out, built->steps[node].symbols.items[0], false);
    if (built->tag[node].bytes)
        append_format(out, "@%.*s", BRIEF(built->tag[node]));
}

/* Searches backwards, breadth first, from a node on a cycle until it comes up again. */
static _Noreturn void fail_cycle(const expression *built, uint32_t start, place where) {
    uint32_t following[EPISC_MAX_NODES] = {0};
    node_set seen = 0;
    for (node_set frontier = only_node(start); !(seen & only_node(start));) {
        const node_set seen_before = seen;
        EACH_NODE (node, frontier) {
            EACH_NODE (earlier, built->order.before[node] & ~seen)
                following[earlier] = (uint32_t)node;
            seen |= built->order.before[node];
        }
        frontier = seen & ~seen_before;
    }
    text_buffer cycle = {.memory = built->state->set->memory};
    uint32_t node = start;
    do {
        append_node(&cycle, built, node);
        append_string(&cycle, " -> ");
    } while ((node = following[node]) != start);
    append_node(&cycle, built, start);
    fail_at(cycle.memory, where,
            "this episode has a cycle: %.1000s; remove an arrow, or give one mention another tag",
            buffer_text(&cycle).bytes);
}

/* For two symbols with nothing between them. */
static const char *advise_on_gap(const parser *state) {
    const char *text = state->last.file->text.bytes;
    if (text[state->last.offset + state->last.size - 1] == ':')
        return "a name takes '=' after it, as in 'episode NAME = a -> b'";
    if (strchr("-<>", text[state->next.where.offset]))
        return "an arrow has one dash, and points right";
    return "a symbol with spaces goes in double quotes";
}

listed_episode parse_expression(parser *state, episode *order, bool takes_null) {
    const place start = state->next.where;
    expression built;
    built.state = state;
    built.order.count = built.depth = 0;
    parse_parallel(&built);
    const place where = place_since(state, start);
    const uint32_t end = state->next.where.offset;
    const clauses found = parse_clauses(state, takes_null);
    if (at_text(state) && state->next.where.offset == end)
        fail_at(state->set->memory, state->next.where, "expected ',' or '->' here; %s",
                advise_on_gap(state));
    listed_episode listed = {
        .where = where, .within = found.within, .key = found.key, .null = found.null};
    *order = built.order;
    close_order(order);
    for (uint32_t node = 0; node < order->count; node++) {
        if (order->before[node] & only_node(node))
            fail_cycle(&built, node, where);
        order->label[node] = label_step(state, built.steps[node], found.key, where);
        listed.written.bytes = built.steps[node].count > 1 || built.steps[node].is_negated
                                   ? ""
                                   : listed.written.bytes; /* until it is settled */
    }
    return listed;
}

void parse_episode(parser *state) {
    const char *name = parse_name(state);
    episode order;
    listed_episode listed = parse_expression(state, &order, true);
    listed.name = name;
    list_episode(state->set, &order, listed);
}
