/* expect [NAME =] ..., and line "LAYOUT" [time "SPELLING"] [below | partial] */
#include "core/syntax/grammar.h"
#include "core/syntax/pattern.h"
#include "core/syntax/steps.h"

/* `each`, `no` and `only` are symbols where one of these follows. */
static bool accept_keyword(parser *state, const char *word) {
    lexer ahead = state->input;
    const token next = next_token(&ahead);
    if (next.kind == TOKEN_NEWLINE || next.kind == TOKEN_END ||
        (next.kind == TOKEN_WORD &&
         is_in_list(token_value(next, NULL), "after before or within by")))
        return false;
    return accept_word(state, word);
}

static step parse_rule_step(parser *state) {
    const bool is_enclosed = accept_token(state, TOKEN_OPEN);
    const step taken = parse_step(state, is_enclosed);
    if (is_enclosed && !accept_token(state, TOKEN_CLOSE))
        fail_expecting(state, "'or' or ')'");
    return taken;
}

static episc_text label_text(parser *state, step taken, place where) {
    return interner_key(&state->set->symbols, label_step(state, taken, 0, where));
}

static void parse_pair(parser *state, listed_rule *rule) {
    const step first = parse_rule_step(state);
    rule->form = at_word(state, "before") ? EPISC_BEFORE : EPISC_AFTER;
    if (!accept_word(state, "after") && !accept_word(state, "before"))
        fail_expecting(state, "'after' or 'before', as in 'expect reply after query'; or else "
                              "'expect no ...' or 'expect only { ... }'");
    rule->counts_each = accept_keyword(state, "each");
    const step second = parse_rule_step(state);
    rule->a = label_text(state, rule->form == EPISC_AFTER ? second : first, rule->where);
    rule->b = label_text(state, rule->form == EPISC_AFTER ? first : second, rule->where);
}

static void parse_allowed(parser *state, listed_rule *rule) {
    const place opening = state->next.where;
    text_buffer spelling = {.memory = state->set->memory};
    interner symbols = {.memory = state->set->memory};
    if (!accept_token(state, TOKEN_OPEN_BRACE))
        fail_expecting(state, "'{' and the symbols that may occur");
    do {
        skip_newlines(state);
        if (state->next.kind == TOKEN_END)
            fail_at(state->set->memory, opening, "this '{' is never closed; add a '}'");
        const step taken =
            step_of_label(state->set->memory, label_text(state, parse_step(state, false), opening));
        for (size_t i = 0; i < taken.symbols.count; i++)
            episc_intern(&symbols, taken.symbols.items[i].bytes, taken.symbols.items[i].size);
        append_format(&spelling, "%s%s", spelling.bytes.count ? ", " : "",
                      taken.spelling ? taken.spelling : "");
        if (!taken.spelling)
            append_symbol(&spelling, taken.symbols.items[0], false);
        if (state->next.kind != TOKEN_CLOSE_BRACE && state->next.kind != TOKEN_END &&
            !accept_token(state, TOKEN_COMMA) && !accept_token(state, TOKEN_NEWLINE))
            fail_expecting(state, "',', '}' or a new line");
        skip_newlines(state);
    } while (!accept_token(state, TOKEN_CLOSE_BRACE));
    sort_texts(symbols.keys.items, symbols.keys.count);
    rule->form = EPISC_ONLY;
    rule->a = label_of_step(state->set->memory, (step){buffer_text(&spelling).bytes,
                                                       false,
                                                       false,
                                                       1,
                                                       0,
                                                       {symbols.keys.count, symbols.keys.items}});
}

static void parse_forbidden(parser *state, listed_rule *rule) {
    catalog *set = state->set;
    episode order;
    const listed_episode listed = parse_expression(state, &order, false);
    list_episode(set, &order, listed);
    set->episodes.count--;
    PUSH(set->memory, set->forbidden, set->episodes.items[set->episodes.count]);
    *rule = (listed_rule){.name = rule->name,
                          .where = listed.where,
                          .form = EPISC_NO,
                          .within = listed.within,
                          .key = listed.key};
}

void parse_expect(parser *state) {
    listed_rule rule = {.name = parse_name(state)};
    rule.where = state->next.where;
    state->set->has_rules = true;
    if (accept_keyword(state, "no")) {
        parse_forbidden(state, &rule);
    } else {
        if (accept_keyword(state, "only"))
            parse_allowed(state, &rule);
        else
            parse_pair(state, &rule);
        const clauses found = parse_clauses(state, false);
        rule.within = found.within;
        rule.key = found.key;
    }
    if (rule.form == EPISC_ONLY && rule.within.kind != EPISC_NO_LIMIT)
        fail_at(state->set->memory, rule.where, "'expect only' takes no limit; drop the 'within'");
    PUSH(state->set->memory, state->set->rules, rule);
}

static const char *parse_string(parser *state, const char *wanted) {
    const episc_text text = copy_text(state->set->memory, parse_text(state, wanted));
    if (strlen(text.bytes) != text.size)
        fail_at(state->set->memory, state->last, "a layout cannot hold a zero byte; remove it");
    return text.bytes;
}

void parse_line(parser *state) {
    const place start = state->next.where;
    written_layout layout = {
        parse_string(state, "a layout in quotes, such as \"<*time> <*message>\""), "", ""};
    if (accept_word(state, "time"))
        layout.time = parse_string(state, "the time's spelling, such as \"%Y-%m-%d %H:%M:%S\"");
    layout.role = accept_word(state, "below")     ? "below"
                  : accept_word(state, "partial") ? "partial"
                                                  : "";
    const char *fault = find_layout_fault(layout);
    if (fault)
        fail_at(state->set->memory, place_since(state, start), "%s", fault);
    PUSH(state->set->memory, state->layouts, pack_layout(state->set->memory, layout));
    state->set->input.layouts = (episc_texts){state->layouts.count, state->layouts.items};
}
