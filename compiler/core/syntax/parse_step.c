/* Steps, the `event` statement that names them, and the clauses that follow episodes and
 * expectations. */
#include "core/syntax/grammar.h"
#include "core/syntax/pattern.h"
#include "core/syntax/steps.h"

static uint32_t intern_label(catalog *set, episc_text text, place where) {
    const uint32_t label = episc_intern(&set->symbols, text.bytes, text.size);
    if (label == set->first_mention.count)
        PUSH(set->memory, set->first_mention, where);
    return label;
}

/* In a format with no templates, <*name> is text like any other. */
static episc_text drop_captures(parser *state, episc_text symbol) {
    catalog *set = state->set;
    if ((!memmem(symbol.bytes, symbol.size, "<*", 2) && !state->defines_event) ||
        (set->input.format != EPISC_INPUT_GUESSED && !uses_templates(&set->input)))
        return symbol;
    clear_buffer(&state->value);
    append_unnamed(&state->value, symbol);
    if (state->value.bytes.count != symbol.size || state->defines_event)
        PUSH(set->memory, set->captures, copy_text(set->memory, symbol));
    return buffer_text(&state->value);
}

static step parse_alternative(parser *state) {
    catalog *set = state->set;
    const episc_text written = state->event_names.keys.count && state->next.kind == TOKEN_WORD
                                   ? token_value(state->next, NULL)
                                   : text_of("");
    const uint32_t event = episc_interner_find(&state->event_names, written.bytes, written.size);
    if (event != NOT_FOUND) {
        advance(state);
        return state->events.items[event];
    }
    const episc_text symbol = drop_captures(state, parse_symbol(state));
    const episc_text kept =
        state->defines_event ? copy_text(set->memory, symbol)
                             : interner_key(&set->symbols, intern_label(set, symbol, state->last));
    return (step){.count = 1,
                  .symbols = {1, (const void *)episc_pool_copy(set->memory, &kept, sizeof kept)}};
}

static const char *spelling_of(pool *memory, step taken) {
    text_buffer printed = {.memory = memory};
    if (taken.spelling)
        return taken.spelling;
    append_symbol(&printed, taken.symbols.items[0], false);
    return buffer_text(&printed).bytes;
}

step join_steps(pool *memory, step a, step b) {
    episc_text *symbols = POOL_ARRAY(memory, episc_text, a.symbols.count + b.symbols.count);
    size_t count = 0;
    for (size_t i = 0, j = 0; i < a.symbols.count || j < b.symbols.count;) {
        const int order = i == a.symbols.count ? 1
                          : j == b.symbols.count
                              ? -1
                              : compare_texts(a.symbols.items[i], b.symbols.items[j]);
        symbols[count++] = order <= 0 ? a.symbols.items[i] : b.symbols.items[j];
        i += order <= 0;
        j += order >= 0;
    }
    return (step){format_text(memory, "%s or %s", spelling_of(memory, a), spelling_of(memory, b)),
                  true,
                  false,
                  1,
                  0,
                  {count, symbols}};
}

step parse_step(parser *state, bool spans_lines) {
    step taken = parse_alternative(state);
    for (;;) {
        if (spans_lines)
            skip_newlines(state);
        if (!accept_word(state, "or"))
            return taken;
        skip_newlines(state);
        taken = join_steps(state->set->memory, taken, parse_alternative(state));
    }
}

uint32_t label_step(parser *state, step taken, uint32_t key, place where) {
    catalog *set = state->set;
    if (!taken.spelling && taken.count == 1 && !taken.is_negated && key == 0)
        return intern_label(set, taken.symbols.items[0], where);
    for (size_t i = 0; i < taken.symbols.count; i++)
        intern_label(set, taken.symbols.items[i], where);
    set->has_rules = true;
    taken.key = key;
    intern_label(set,
                 label_of_step(set->memory,
                               (step){taken.spelling, taken.has_or, false, 1, key, taken.symbols}),
                 where);
    return intern_label(set, label_of_step(set->memory, taken), where);
}

void parse_event(parser *state) {
    pool *memory = state->set->memory;
    if (state->next.kind != TOKEN_WORD)
        fail_expecting(state, "a name, as in 'event failed = X or Y'");
    const token named = advance(state);
    const episc_text name = token_value(named, NULL);
    if (!accept_token(state, TOKEN_EQUALS))
        fail_expecting(state, "'=' and the symbols that it stands for");
    state->defines_event = true;
    step taken = parse_step(state, false);
    state->defines_event = false;
    state->set->has_rules = true;
    if (state->knows_events)
        return;
    if (episc_intern(&state->event_names, name.bytes, name.size) < state->events.count)
        fail_at(memory, named.where, "the event %.*s is already defined; join the two with 'or'",
                BRIEF(name));
    taken.spelling = interner_key(&state->event_names, (uint32_t)state->events.count).bytes;
    taken.has_or = false;
    PUSH(memory, state->events, taken);
}

static uint32_t parse_key(parser *state) {
    catalog *set = state->set;
    const place start = state->next.where;
    text_vector fields = {0};
    text_buffer name = {.memory = set->memory};
    do {
        const episc_text field =
            copy_text(set->memory, parse_text(state, "a column's or a capture's name"));
        PUSH(set->memory, fields, field);
        append_format(&name, fields.count > 1 ? "+%s" : "%s", field.bytes);
    } while (accept_token(state, TOKEN_COMMA));
    set->has_rules = true;
    for (uint32_t i = 0; i < set->keys.count; i++)
        if (text_is(buffer_text(&name), set->keys.items[i].name))
            return i + 1;
    if (set->keys.count + 1 == EPISC_MAX_KEYS)
        fail_at(set->memory, start, "a set has at most %d different keys after 'by'; split it",
                EPISC_MAX_KEYS - 1);
    PUSH(set->memory, set->keys,
         (listed_key){
             buffer_text(&name).bytes, {fields.count, fields.items}, place_since(state, start)});
    return (uint32_t)set->keys.count;
}

static episc_null parse_own_null(parser *state) {
    const int choice =
        episc_find_choice("slide|shuffle", parse_text(state, "slide or shuffle").bytes);
    if (choice < 0)
        fail_at(state->set->memory, state->last,
                "an episode's own null is slide or shuffle; 'null independent' is for a whole set");
    state->set->has_rules = true;
    return choice == 0 ? EPISC_NULL_SLIDE : EPISC_NULL_SHUFFLE;
}

clauses parse_clauses(parser *state, bool takes_null) {
    clauses found = {{EPISC_NO_LIMIT, 0}, 0, EPISC_NULL_UNSET};
    for (;;) {
        if (found.within.kind == EPISC_NO_LIMIT && accept_word(state, "within"))
            found.within = parse_written_limit(state, "a limit");
        else if (found.key == 0 && accept_word(state, "by"))
            found.key = parse_key(state);
        else if (takes_null && found.null == EPISC_NULL_UNSET && accept_word(state, "null"))
            found.null = parse_own_null(state);
        else
            return found;
    }
}
