#include "input/read/learning.h"

#include "core/syntax/pattern.h"
#include "host/events/raw.h"
#include "input/log/fields.h"
#include "input/raw/layouts.h"
#include "input/raw/slots.h"

enum { SAMPLED_MESSAGES = 2000 };

shape_census new_census(pool *memory) {
    return (shape_census){memory, {.memory = memory}, {0}, {.memory = memory}};
}

static episc_text capture_keys(const reading *how, episc_text template) {
    episc_text rest = template;
    for (uint32_t wildcard = 0; take_piece(&rest).kind != EPISC_FIXED; wildcard++)
        for (size_t i = 0; i < how->options.key.count; i++) {
            const episc_text name = text_of(how->options.key.names[i]);
            bool is_column = !reads_by_layouts(how) || has_wildcard_named(template, name);
            for (size_t j = 0; j < how->options.layouts.count; j++)
                is_column |= has_wildcard_named(text_of(how->options.layouts.items[j].bytes), name);
            if (!is_column &&
                is_in_list(name, format_text(how->memory, "%.*s",
                                             BRIEF(word_before_wildcard(template, wildcard)))))
                template = name_wildcard(how->memory, template, wildcard, name);
        }
    return template;
}

void adopt_templates(reading *how, const shape_census *census) {
    const text_vector templates = learn_templates(how->memory, census);
    for (size_t i = 0; how->options.key.count > 0 && i < templates.count; i++)
        templates.items[i] = capture_keys(how, templates.items[i]);
    how->options.known_templates = (episc_texts){templates.count, templates.items};
    options_changed(how);
}

static episc_text rename_message(void *reducer, episc_text message) {
    const episc_text template = reduce_message(reducer, message);
    return template.size ? template : message;
}

static void keep_messages(event_log *log) {
    field_table *fields = log->fields;
    RESERVE(fields->memory, fields->messages, fields->ends.count);
    fields->messages.count = fields->ends.count;
    for (size_t i = 0; i < log->ids.count; i++)
        if (log->ids.items[i] != EPISC_END_SEQUENCE)
            fields->messages.items[row_at(log, i).row] =
                interner_key(log->symbols, log->ids.items[i]);
}

void learn_from_log(reading *how, event_log *log) {
    pool *scratch = episc_pool_new(how->memory);
    const interner *messages = log->symbols;
    const uint32_t count = interner_count(messages);
    shape_census census = new_census(scratch);
    episc_line line;
    if (how->options.layouts.count == 0)
        how->options.layouts = guess_inner_layouts(
            how->memory, (episc_texts){(size_t)episc_min(count - 1, SAMPLED_MESSAGES),
                                       messages->keys.items + 1});
    options_changed(how);
    episc_line_reader *reader = episc_new_line_reader(scratch, &tables_of(how)->set);
    for (uint32_t id = 1; id < count; id++)
        if (episc_split_line(reader, interner_key(messages, id), &line) == EPISC_EVENT_READ)
            count_message(&census, line.message);
    adopt_templates(how, &census);
    if (how->keeps_fields && log->fields)
        keep_messages(log);
    rename_symbols(log, rename_message, templater_of(how));
    drop_unused_templates(how, log);
    episc_pool_free(scratch);
}

void drop_unused_templates(reading *how, const event_log *log) {
    const episc_texts learned = how->options.known_templates;
    text_buffer plain = {.memory = how->memory};
    text_vector used = {0};
    for (size_t i = 0; i < learned.count; i++) {
        clear_buffer(&plain);
        append_unnamed(&plain, learned.items[i]);
        if (episc_interner_find(log->symbols, plain.bytes.items, plain.bytes.count) != NOT_FOUND)
            PUSH(how->memory, used, learned.items[i]);
    }
    how->options.known_templates = (episc_texts){used.count, used.items};
}
