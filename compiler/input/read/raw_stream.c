#include "input/read/raw_stream.h"

#include "core/syntax/catalog.h"
#include "core/syntax/pattern.h"
#include "input/raw/layouts.h"
#include "input/read/columns.h"

void check_raw_fields(reading *how, const char *name) {
    line_tables *tables = tables_of(how);
    const text_span known = {tables->known_fields.keys.items, tables->known_fields.keys.count};
    for (size_t i = 0; i < how->options.key.count; i++)
        if (!is_captured(how, how->options.key.names[i]))
            fail_no_column(&(reader){.memory = how->memory, .name = name},
                           how->options.key.names[i], known);
    for (const listed_key *key = how->keys; key < PAST(how->keys, how->key_count); key++)
        for (size_t i = 0; i < key->fields.count; i++)
            if (!is_captured(how, key->fields.items[i].bytes))
                fail_at(how->memory, key->where,
                        "no layout or template has the field '%.*s'; name a wildcard so, as in "
                        "\"from <*%.*s>\". The fields are: %s",
                        BRIEF(key->fields.items[i]), BRIEF(key->fields.items[i]),
                        known.count ? list_columns(how->memory, known) : "none");
}

typedef struct {
    episc_raw_feed feed;
    reading *how;
    layout_guess guess;
    line_tables *tables;

} guessing_feed;

/* A layout with no time is no guess to keep where times are needed: the lines so far are a banner.
 */
static void guess_as_lines_come(episc_raw_feed *feed, episc_text lines) {
    guessing_feed *state = (guessing_feed *)feed;
    const bool is_first = state->guess.layouts.count == 0;
    state->guess.name = feed->name;
    if (!extend_layouts(&state->guess, (episc_texts){1, &lines}))
        return;
    if (is_first && feed->needs_times && !*unpack_layout(state->guess.layouts.items[0]).time &&
        state->how->live->is_live) {
        state->guess.layouts.count = 0;
        return;
    }
    lower_layouts(state->tables,
                  (episc_texts){state->guess.layouts.count, state->guess.layouts.items});
    state->how->tables = state->tables;
    if (is_first)
        check_raw_fields(state->how, feed->name);
}

static void add_template_text(episc_raw_feed *feed, const episc_line *line, episc_event *event) {
    event->text = template_of_line(templater_of(((guessing_feed *)feed)->how), line);
}

episc_raw_feed *new_raw_feed(reading *how, pool *memory, episc_sink *sink, bool has_texts) {
    guessing_feed *state = POOL_ARRAY(memory, guessing_feed, 1);
    const bool guesses = how->options.layouts.count == 0;
    if (guesses)
        options_changed(how); /* Each log gets tables of its own. */
    else
        check_raw_fields(how, "the log");
    *state = (guessing_feed){episc_new_raw_feed(memory, &tables_of(how)->set, sink),
                             how,
                             {.memory = how->memory, .order = how->options.date_order},
                             tables_of(how)};
    state->feed.needs_times = how->uses_times;
    state->feed.threads = how->live->is_live ? 1 : how->threads;
    state->feed.preview = guesses ? guess_as_lines_come : NULL;
    state->feed.complete = has_texts ? add_template_text : NULL;
    return &state->feed;
}
