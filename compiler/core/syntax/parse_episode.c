/* episode [NAME =] EXPR */
#include "core/syntax/grammar.h"

#include <inttypes.h>
#include <string.h>

enum { DEEPEST_NESTING = 256 };

typedef struct {
    parser *state;
    episode order; /* with only the relations that were written, until the end */
    episc_text tag[EPISC_MAX_NODES];
    uint32_t depth;
} expression;

static node_set parse_parallel(expression *built);

static token_kind next_kind(expression *built) {
    if (built->depth > 0)
        skip_newlines(built->state);
    return built->state->next.kind;
}

static uint32_t parse_label(parser *state) {
    catalog *set = state->set;
    const episc_text symbol = parse_symbol(state);
    const uint32_t label = episc_intern(&set->symbols, symbol.bytes, symbol.size);
    if (label == set->first_mention.count)
        PUSH(set->memory, set->first_mention, state->last);
    return label;
}

static node_set parse_node(expression *built) {
    parser *state = built->state;
    episode *order = &built->order;
    const uint32_t label = parse_label(state);
    episc_text tag = {NULL, 0};
    if (accept_token(state, TOKEN_AT)) {
        tag = parse_text(state, "a tag after '@'");
        for (uint32_t node = 0; node < order->count; node++)
            if (order->label[node] == label && built->tag[node].bytes &&
                compare_texts(built->tag[node], tag) == 0)
                return only_node(node);
        tag.bytes = episc_pool_copy(state->set->memory, tag.bytes, tag.size);
    }
    if (order->count == EPISC_MAX_NODES)
        fail_at(state->set->memory, state->last, "an episode has at most %d nodes; shorten it",
                EPISC_MAX_NODES);
    order->label[order->count] = label;
    order->before[order->count] = 0;
    built->tag[order->count] = tag;
    return only_node(order->count++);
}

static node_set parse_operand(expression *built) {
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
    append_symbol(out, interner_key(&built->state->set->symbols, built->order.label[node]), false);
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

static const char *parse_name(parser *state) {
    lexer ahead = state->input;
    if (!at_text(state) || next_token(&ahead).kind != TOKEN_EQUALS)
        return NULL;
    const episc_text name = parse_text(state, "a name");
    if (name.size == 0 || !episc_is_printable(name))
        fail_at(state->set->memory, state->last,
                "a name cannot be empty or hold control characters; choose another");
    const uint32_t number = episc_intern(&state->names, name.bytes, name.size);
    if (number < state->name_lines.count)
        fail_at(state->set->memory, state->last,
                "the name %.*s is already used on line %" PRIu32 "; rename one of the two",
                BRIEF(name), state->name_lines.items[number]);
    PUSH(state->set->memory, state->name_lines, state->last.line);
    advance(state);
    return interner_key(&state->names, number).bytes;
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

void parse_episode(parser *state) {
    const char *name = parse_name(state);
    const place start = state->next.where;
    expression built = {.state = state};
    parse_parallel(&built);
    const place where = place_since(state, start);
    episc_limit within = {EPISC_NO_LIMIT, 0};
    if (state->next.kind == TOKEN_WORD && text_is(token_value(state->next, NULL), "within")) {
        advance(state);
        within = parse_written_limit(state, "a limit");
    } else if (at_text(state)) {
        fail_at(state->set->memory, state->next.where, "expected ',' or '->' here; %s",
                advise_on_gap(state));
    }
    episode closed = built.order;
    close_order(&closed);
    for (uint32_t node = 0; node < closed.count; node++)
        if (closed.before[node] & only_node(node))
            fail_cycle(&built, node, where);
    list_episode(state->set, &closed,
                 (listed_episode){.name = name, .where = where, .within = within});
}
