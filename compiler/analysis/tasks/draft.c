/* Writes what a summary learned as an .ep file that a person can edit. */
#include "analysis/tasks/account.h"
#include "core/syntax/parser.h"
#include "core/syntax/pattern.h"
#include "core/syntax/source_file.h"
#include "core/syntax/write.h"

enum { LINE_WIDTH = 100 };

/* Breaks the lines of a statement before its arrows and after its commas. */
static void append_wrapped(text_buffer *out, const char *text) {
    size_t column = 0;
    bool quoted = false;
    for (const char *at = text; *at; at++, column++) {
        const bool may_break = !quoted && *at == ' ' && at > text &&
                               (at[-1] == ',' || (at - text > 2 && strncmp(at - 2, "->", 2) == 0));
        const size_t piece = strpbrk(at, ",>") ? strcspn(at + 1, " ") + strlen(" ->") : strlen(at);
        if (may_break && column + 1 + piece > LINE_WIDTH) {
            append_string(out, "\n   ");
            column = 3;
        }
        quoted ^= *at == '"';
        const size_t size = quoted && *at == '\\' ? 2 : 1;
        append_bytes(out, at, size);
        at += size - 1;
    }
    append_string(out, "\n");
}

static void append_key(text_buffer *out, const task_set *set) {
    if (set->is_given)
        return;
    append_string(out, " by ");
    append_symbol(out, text_of(set->name), false);
}

/* A template that has a name is written once, as an event. Returns the others. */
static text_vector append_events(text_buffer *out, const task_account *account) {
    const interner *symbols = account->log->symbols;
    const episc_texts known = account->how->options.known_templates;
    episc_text *captured = POOL_ARRAY(out->memory, episc_text, interner_count(symbols));
    text_buffer plain = {.memory = out->memory};
    text_vector others = {0};
    const char *heading = "\n";
    for (size_t i = 0; i < known.count; i++) {
        clear_buffer(&plain);
        append_unnamed(&plain, known.items[i]);
        const uint32_t symbol = episc_interner_find(symbols, plain.bytes.items, plain.bytes.count);
        if (symbol != NOT_FOUND && account->names.brief[symbol] != account->names.whole[symbol])
            captured[symbol] = known.items[i];
        else
            PUSH(out->memory, others, known.items[i]);
    }
    for (uint32_t symbol = 1; symbol < interner_count(symbols); symbol++) {
        if (account->names.brief[symbol] == account->names.whole[symbol])
            continue;
        append_format(out, "%sevent %s = ", heading, account->names.brief[symbol]);
        append_symbol(
            out, captured[symbol].bytes ? captured[symbol] : interner_key(symbols, symbol), true);
        append_string(out, "\n");
        heading = "";
    }
    return others;
}

static void append_stories(text_buffer *out, const task_account *account) {
    text_buffer line = {.memory = out->memory};
    for (size_t i = 0; i < account->findings.count; i++) {
        const episc_finding *found = &account->findings.items[i];
        const story *told = i < account->stories.count ? &account->stories.items[i] : NULL;
        clear_buffer(&line);
        append_format(out, "\n# %s %s\n", episc_grouped_digits(found->occurrences).text,
                      told ? "tasks" : "occurrences");
        append_format(&line, "episode %s%zu = %s", told ? "story" : "finding", i + 1,
                      told ? "" : found->episode);
        if (told)
            append_story(&line, told, account->names.brief);
        append_format(
            &line, " within %s",
            limit_digits(told ? limit_of_story(told)
                              : (episc_limit){account->tick ? EPISC_IN_TIME : EPISC_IN_EVENTS,
                                              found->within})
                .text);
        if (told)
            append_key(&line, told->set);
        append_string(&line, found->is_shuffled ? "" : " null slide");
        append_wrapped(out, buffer_text(&line).bytes);
    }
}

/* Under the set's own key, events that have none are checked too, and must pass. */
static void append_usual_symbols(text_buffer *line, const task_account *account,
                                 const task_set *set) {
    const char *joint = "only { ";
    for (uint32_t symbol = 1; symbol < interner_count(account->log->symbols); symbol++) {
        if (set->having[symbol] == 0 ? !set->is_given : is_rare(set, symbol, account->share))
            continue;
        append_format(line, "%s%s", joint, account->names.brief[symbol]);
        joint = ", ";
    }
    append_string(line, " }");
}

static void append_habit(text_buffer *line, const task_account *account, const habit *rule) {
    append_string(line, "expect ");
    for (uint32_t i = 0; i < rule->count; i++)
        append_format(line, "%s%s", i ? " or " : "", account->names.brief[rule->others[i]]);
    if (rule->form == EPISC_ONLY)
        append_usual_symbols(line, account, rule->set);
    else
        append_format(line, " %s %s%s", rule->form == EPISC_AFTER ? "after" : "before",
                      rule->counts_each ? "each " : "", account->names.brief[rule->subject]);
    if (rule->limit > 0)
        append_format(line, " within %s", episc_duration_digits(rule->limit).text);
    append_key(line, rule->set);
}

static void append_habits(text_buffer *out, const task_account *account) {
    static const char *const headings[] = {[EPISC_AFTER] = "What must follow a step.",
                                           [EPISC_BEFORE] = "What must come before one.",
                                           [EPISC_ONLY] =
                                               "Any other message of a task is an exception."};
    text_buffer line = {.memory = out->memory};
    for (size_t i = 0; i < account->habits.count; i++) {
        const habit *rule = &account->habits.items[i];
        if (i == 0 || rule[-1].form != rule->form)
            append_format(out, "\n# %s\n", headings[rule->form]);
        clear_buffer(&line);
        append_habit(&line, account, rule);
        append_wrapped(out, buffer_text(&line).bytes);
    }
}

catalog *draft_set(pool *memory, const task_account *account, unsigned parts) {
    text_buffer out = {.memory = memory};
    append_format(
        &out,
        "# Found by episc in %s tasks. Every line is a guess that you can edit.\n# 'episc check' "
        "lists the tasks that break an expectation, and 'episc test' tests the stories.\n\n",
        episc_grouped_digits(account->summary->tasks).text);
    append_reading(&out, &account->how->options);
    if (account->tick > 0)
        append_format(&out, "tick %s\n", episc_duration_digits(account->tick).text);
    append_string(&out, "null shuffle\n");
    if (account->min_lift > 0)
        append_format(&out, "min-lift %g\n", account->min_lift);
    const text_vector templates = append_events(&out, account);
    if (parts & WITH_STORIES)
        append_stories(&out, account);
    if (parts & WITH_HABITS)
        append_habits(&out, account);
    if (parts & WITH_TEMPLATES && uses_templates(&account->how->options))
        append_templates(&out, (episc_texts){templates.count, templates.items});
    return parse_catalog(memory, make_source_file(memory, "found.ep", buffer_text(&out)), NULL);
}
