#include "analysis/templates.h"

#include "analysis/prepare.h"
#include "core/syntax/pattern.h"
#include "host/job/records.h"
#include "input/read/load.h"
#include "scan/unicode.h"

typedef struct {
    episc_text template;
    uint64_t count;
} counted_template;

static int compare_by_count(const void *left, const void *right) {
    const counted_template *a = left;
    const counted_template *b = right;
    return a->count != b->count ? COMPARE(b->count, a->count)
                                : compare_texts(a->template, b->template);
}

static const char *as_shown(text_buffer *shown, episc_text text) {
    clear_buffer(shown);
    for (size_t at = 0; at < text.size;) {
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        const bool is_hidden = episc_is_unprintable(next.code);
        append_bytes(shown, is_hidden ? " " : text.bytes + at, is_hidden ? 1 : next.size);
        at += next.size;
    }
    return buffer_text(shown).bytes;
}

static void put_template(episc_record *record, text_buffer *shown, counted_template own,
                         episc_text example) {
    if (record->format == EPISC_TABLE) {
        fprintf(record->out, "%11s  %s\n", episc_grouped_digits(own.count).text,
                as_shown(shown, own.template));
        if (compare_texts(example, own.template) != 0)
            fprintf(record->out, "%11s  %s\n", "as in", as_shown(shown, example));
        return;
    }
    episc_put_text(record, "template", as_shown(shown, own.template));
    episc_put_count(record, "count", own.count);
    episc_put_text(record, "example", as_shown(shown, example));
    episc_end_row(record);
}

void list_templates(pool *memory, const catalog *set, const episc_data *data,
                    const episc_options *options, episc_format format, FILE *out) {
    reading *how = reading_for(memory, set, options);
    how->expects_log = true;
    data_files *files = open_data(how, data, false);
    how->options.templates |= !set && (how->options.format == EPISC_INPUT_CSV ||
                                       how->options.format == EPISC_INPUT_JSONL);
    how->keeps_examples = how->guesses_columns = true;
    const event_log *log = load_log(files, false);
    const uint32_t count = interner_count(log->symbols);
    counted_template *templates = POOL_ARRAY(memory, counted_template, count);
    for (const uint32_t *id = log->ids.items; id < PAST(log->ids.items, log->ids.count); id++)
        if (*id != EPISC_END_SEQUENCE)
            templates[*id] =
                (counted_template){interner_key(log->symbols, *id), templates[*id].count + 1};
    episc_sort(templates + 1, count - 1, sizeof *templates, compare_by_count);
    text_buffer shown = {.memory = memory};
    episc_record record = {.out = out, .format = format, .in_lines = true};
    record.header = format == EPISC_TSV || format == EPISC_CSV;
    for (size_t i = 0;
         format == EPISC_TABLE && reads_by_layouts(how) && i < how->options.layouts.count; i++) {
        clear_buffer(&shown);
        append_layout(&shown, how->options.layouts.items[i]);
        fprintf(out, "%s\n%s", buffer_text(&shown).bytes,
                i + 1 == how->options.layouts.count ? "\n" : "");
    }
    if (record.header)
        put_template(&record, &shown, (counted_template){text_of(""), 0}, text_of(""));
    for (uint32_t i = 1; i < count; i++)
        put_template(&record, &shown, templates[i],
                     example_of(how->reducer, templates[i].template));
}
