/* The line reader: the known formats' samples, and the matcher against a plain one. */
#include "core/lower/lines.h"
#include "host/events/raw.h"
#include "input/raw/known.h"
#include "input/raw/layouts.h"
#include "samples.h"
#include "scan/lines.h"
#include "tap.h"

#include <string.h>

static void check_fields(pool *memory, const known_format *format, const line_tables *tables,
                         const episc_line_reader *reader) {
    for (const char *at = format->fields; at && *at; at += strspn(at, " ")) {
        const size_t name = strcspn(at, "="), size = strcspn(at, " ");
        const uint32_t field = episc_interner_find(&tables->fields, at, name);
        const episc_text found =
            field == NOT_FOUND ? text_of("") : episc_field_of(reader, field + 1);
        CHECK(text_is(found.bytes ? found : text_of(""),
                      format_text(memory, "%.*s", (int)(size - name - 1), at + name + 1)),
              "%s: %s", format->name, at);
        at += size;
    }
}

static void every_known_format_reads_its_sample(void) {
    pool *memory = test_pool();
    for (const known_format *format = known_formats(); format->name; format++) {
        const episc_text sample = text_of(format_text(memory, "%s\n", format->sample));
        layout_guess guess = {.memory = memory};
        extend_layouts(&guess, (episc_texts){1, &sample});
        line_tables *tables = new_line_tables(memory, &(episc_texts){0, NULL}, 1, true);
        lower_layouts(tables, (episc_texts){guess.layouts.count, guess.layouts.items});
        lower_templates(tables, (episc_texts){0, NULL}, NULL);
        episc_line_reader *reader = episc_new_line_reader(memory, &tables->set);
        episc_line line = {.message = text_of("")};
        for (const char *at = sample.bytes; *at; at += strcspn(at, "\n") + 1)
            if (episc_read_line(reader, at, strcspn(at, "\n"), &line) == EPISC_EVENT_READ &&
                !at[strcspn(at, "\n") + 1])
                check_fields(memory, format, tables, reader);
        CHECK(text_is(line.message, format->message), "%s: %.*s", format->name,
              BRIEF(line.message));
    }
    episc_pool_free(memory);
}

/* For texts of letters and single spaces, in which W is <*> and T is <**>. */
static bool fits_plainly(const char *template, const char *message) {
    if (*template != 'W' && *template != 'T')
        return *template == *message && (!*template || fits_plainly(template + 1, message + 1));
    for (size_t size = *template == 'W';
         size <= (*template == 'W' ? strcspn(message, " ") : strlen(message)); size++)
        if (fits_plainly(template + 1, message + size))
            return true;
    return false;
}

static const char *random_words(pool *memory, uint64_t *seed, bool has_wildcards) {
    static const char *const words[] = {"a", "b", "ab", "ba", "W", "aW", "Wb"};
    text_buffer text = {.memory = memory};
    for (uint64_t left = 1 + random_below(seed, 4); left > 0; left--)
        append_format(&text, "%s%s", words[random_below(seed, has_wildcards ? 7 : 4)],
                      left > 1 ? " " : "");
    append_string(&text, has_wildcards && random_below(seed, 5) == 0 &&
                                 text.bytes.items[text.bytes.count - 1] != 'W'
                             ? "T"
                             : "");
    return buffer_text(&text).bytes;
}

static episc_text spell_wildcards(pool *memory, const char *plain) {
    text_buffer text = {.memory = memory};
    for (; *plain; plain++)
        append_format(&text, *plain == 'W' ? "<*>" : *plain == 'T' ? "<**>" : "%c", *plain);
    return buffer_text(&text);
}

static void the_first_template_that_fits_is_found(void) {
    enum { TEMPLATES = 12 };
    pool *memory = test_pool();
    size_t matched = 0;
    for (uint64_t round = 0, seed = 1; round < 300; round++) {
        const char *plain[TEMPLATES];
        episc_text spelt[TEMPLATES];
        for (size_t i = 0; i < TEMPLATES; i++)
            spelt[i] = spell_wildcards(memory, plain[i] = random_words(memory, &seed, true));
        line_tables *tables = new_line_tables(memory, &(episc_texts){0, NULL}, 1, false);
        lower_layouts(tables, (episc_texts){0, NULL});
        lower_templates(tables, (episc_texts){TEMPLATES, spelt}, NULL);
        episc_matcher *matcher = &episc_new_line_reader(memory, &tables->set)->matcher;
        for (int trial = 0; trial < 50; trial++) {
            const char *message = random_words(memory, &seed, false);
            uint32_t wanted = EPISC_NO_TEMPLATE;
            for (uint32_t number = tables->template_count; number-- > 0;)
                for (size_t i = 0; i < TEMPLATES; i++)
                    wanted = compare_texts(spelt[i], tables->templates[number]) == 0 &&
                                     fits_plainly(plain[i], message)
                                 ? number
                                 : wanted;
            CHECK(episc_match_template(matcher, text_of(message)) == wanted, "round %d: %s",
                  (int)round, message);
            matched += wanted != EPISC_NO_TEMPLATE;
        }
    }
    CHECK(matched > 3000, "%zu", matched);
    episc_pool_free(memory);
}

RUN_TESTS(TEST(every_known_format_reads_its_sample), TEST(the_first_template_that_fits_is_found))
