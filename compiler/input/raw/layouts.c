#include "input/raw/layouts.h"

#include <ctype.h>

#include "base/interner.h"
#include "core/lower/lines.h"
#include "core/syntax/pattern.h"
#include "host/events/raw.h"
#include "input/raw/columns.h"
#include "input/raw/known.h"
#include "input/raw/unfit.h"
#include "scan/lines.h"

enum { MOST_ROUNDS = 4 }; /* of layouts for the lines that are left */

static line_tables *tables_for(pool *memory, episc_texts layouts) {
    line_tables *tables = new_line_tables(memory, NULL, 0, true);
    lower_layouts(tables, layouts);
    lower_templates(tables, (episc_texts){0, NULL}, NULL);
    return tables;
}

static episc_line_reader *reader_for(pool *memory, episc_texts layouts, line_tables **tables) {
    *tables = tables_for(memory, layouts);
    return episc_new_line_reader(memory, &(*tables)->set);
}

static episc_texts texts_of(const text_vector *texts) {
    return (episc_texts){texts->count, texts->items};
}

/* One round of guessing. */
typedef struct {
    pool *memory;
    episc_texts texts;
    episc_texts lines;
    found_times times;
    const char *opening;
} layout_round;

static bool has_marked_text(const layout_round *round, const char *pattern) {
    episc_text fixed = {"", 0};
    bool found = false;
    for (episc_text rest = text_of(pattern); rest.size > 0;) {
        const pattern_piece piece = take_piece(&rest);
        fixed = piece.fixed.size > fixed.size ? piece.fixed : fixed;
    }
    for (size_t i = 0; i < round->texts.count && !found; i++)
        found = memmem(round->texts.items[i].bytes, round->texts.items[i].size, fixed.bytes,
                       fixed.size) != NULL;
    return found;
}

/* The spelling that a known format would have here, or NULL if it cannot be this log's. */
static const char *spelling_for(const layout_round *round, const known_format *format) {
    const char *found = round->times.spelling;
    if (format->time && format->time[0] != '~')
        return strchr(format->layouts[1] ? format->layouts[1] : "", '~') &&
                       (!found || strcmp(found, format->time) != 0)
                   ? NULL
               : !*format->time && found ? NULL
                                         : format->time;
    return found && (!format->time || strstr(found, format->time + 1)) ? found : NULL;
}

/* Returns a bit for each that is a sign of the format. */
static uint32_t spell_known(const layout_round *round, const known_format *format, const char *time,
                            bool is_final, text_vector *layouts) {
    uint32_t signs = 0;
    for (size_t i = 0; i < MOST_KNOWN_LAYOUTS && format->layouts[i]; i++) {
        const char *marks = format->layouts[i];
        const size_t marked = strspn(marks, "!?^&");
        const char *pattern = marks + marked;
        if (memchr(marks, '?', marked) && (!is_final || !has_marked_text(round, pattern)))
            continue;
        pattern = *pattern == '~' ? format_text(round->memory, "%s%s", round->opening, pattern + 1)
                                  : pattern;
        signs |= (uint32_t)(memchr(marks, '!', marked) != NULL) << layouts->count;
        PUSH(round->memory, *layouts,
             pack_layout(round->memory,
                         (written_layout){pattern, strstr(pattern, "<*time>") ? time : "",
                                          memchr(marks, '^', marked)   ? "below"
                                          : memchr(marks, '&', marked) ? "partial"
                                                                       : ""}));
    }
    return signs;
}

static episc_text field_named(const line_tables *tables, const episc_line_reader *reader,
                              const char *name) {
    const uint32_t field = episc_interner_find(&tables->fields, name, strlen(name));
    return field == NOT_FOUND ? (episc_text){NULL, 0} : episc_field_of(reader, field + 1);
}

/* A pid is a number, and a level is one. A host is none, except under syslog's own time. */
static bool has_sound_fields(const line_tables *tables, const episc_line_reader *reader,
                             const known_format *format) {
    const episc_text pid = field_named(tables, reader, "pid");
    const episc_text level = field_named(tables, reader, "level");
    const episc_text host = field_named(tables, reader, "host");
    return (!pid.bytes || is_digit(pid.bytes[0]) || text_is(pid, "-")) &&
           (!level.bytes || is_level_word(level) ||
            (is_digit(level.bytes[0]) && level.size <= 2 && format->time &&
             format->time[0] == '%')) &&
           (!host.bytes || format->time || !is_level_word(host));
}

static bool is_of_format(const layout_round *round, const known_format *format, const char *time) {
    text_vector layouts = {0};
    line_tables *tables;
    episc_line line;
    size_t counts[2] = {0, 0};
    const uint32_t signs = spell_known(round, format, time, false, &layouts);
    episc_line_reader *reader = reader_for(round->memory, texts_of(&layouts), &tables);
    for (size_t i = 0; i < round->lines.count; i++)
        if (episc_split_line(reader, round->lines.items[i], &line) == EPISC_EVENT_READ)
            counts[(signs >> reader->layout & 1) && has_sound_fields(tables, reader, format)]++;
    return counts[1] > 0 &&
           (format->time ? 2 : 4) * counts[1] >=
               episc_max(counts[0] + counts[1],
                         round->times.spelling ? round->times.count : round->lines.count);
}

/* Its time becomes so many words, as the outer layout has the log's time. */
static const char *without_time(pool *memory, written_layout layout) {
    const char *time = strstr(layout.pattern, "<*time>");
    text_buffer pattern = {.memory = memory};
    if (!time)
        return layout.pattern;
    append_format(&pattern, "%.*s" WILDCARD, (int)(time - layout.pattern), layout.pattern);
    for (const char *at = layout.time; *at; at++)
        append_string(&pattern, *at == ' ' ? " " WILDCARD : "");
    append_format(&pattern, text_starts(text_of(time), "<*time><") ? " %s" : "%s",
                  time + strlen("<*time>"));
    return buffer_text(&pattern).bytes;
}

/* Only layouts with a header are kept, and only if most messages have one. */
static text_vector guess_headers(pool *memory, episc_texts messages) {
    layout_guess guess = {.memory = memory};
    text_vector headers = {0};
    line_tables *tables;
    episc_line line;
    size_t fitting = 0;
    extend_layouts(&guess, messages);
    episc_line_reader *reader = reader_for(memory, texts_of(&guess.layouts), &tables);
    for (size_t i = 0; i < messages.count; i++)
        fitting += episc_split_line(reader, messages.items[i], &line) == EPISC_EVENT_READ;
    for (size_t i = 0; i < guess.layouts.count && 2 * fitting > messages.count; i++) {
        const written_layout layout = unpack_layout(guess.layouts.items[i]);
        const char *pattern = without_time(memory, layout);
        if (!*layout.role && (strstr(pattern, "level>") || strstr(pattern, "pid>")) &&
            strstr(pattern, "<*message>") && !text_starts(text_of(pattern), "<*message>"))
            PUSH(memory, headers, text_of(pattern));
    }
    return headers;
}

episc_texts guess_inner_layouts(pool *memory, episc_texts messages) {
    text_vector layouts = guess_headers(memory, messages);
    PUSH(memory, layouts, text_of("<*message>"));
    for (size_t i = 0; i < layouts.count; i++)
        layouts.items[i] = pack_layout(memory, (written_layout){layouts.items[i].bytes, "", ""});
    return texts_of(&layouts);
}

/* Before the wrapper's last layout come those that go on with the inner header. */
static void unwrap(const layout_round *round, text_vector *layouts) {
    pool *memory = round->memory;
    line_tables *tables;
    episc_line_reader *reader = reader_for(memory, texts_of(layouts), &tables);
    text_vector messages = {0};
    episc_line line;
    for (size_t i = 0; i < round->lines.count; i++)
        if (episc_split_line(reader, round->lines.items[i], &line) == EPISC_EVENT_READ)
            PUSH(memory, messages, copy_text(memory, line.message));
    const text_vector headers = guess_headers(memory, texts_of(&messages));
    const episc_text last = layouts->items[--layouts->count];
    const written_layout outer = unpack_layout(last);
    for (size_t i = 0; i < headers.count && i < 1; i++)
        PUSH(memory, *layouts,
             pack_layout(
                 memory,
                 (written_layout){format_text(memory, "%.*s%s",
                                              (int)(strlen(outer.pattern) - strlen("<*message>")),
                                              outer.pattern, headers.items[i].bytes),
                                  outer.time, ""}));
    PUSH(memory, *layouts, last);
}

static text_vector guess_round(const layout_round *round) {
    text_vector layouts = {0};
    for (const known_format *format = known_formats(); format->name; format++) {
        const char *time = spelling_for(round, format);
        if (!time || !is_of_format(round, format, time))
            continue;
        spell_known(round, format, time, true, &layouts);
        if (format->trait == WRAPPER)
            unwrap(round, &layouts);
        return layouts;
    }
    layouts = guess_columns(round->memory, round->lines, &round->times, round->opening);
    for (size_t i = 0; i < layouts.count; i++)
        layouts.items[i] =
            pack_layout(round->memory,
                        (written_layout){layouts.items[i].bytes,
                                         round->times.spelling ? round->times.spelling : "", ""});
    return layouts;
}

static layout_round start_round(pool *memory, episc_texts texts, const layout_guess *so_far) {
    const text_vector sample = sample_unfit(
        memory, texts, &tables_for(memory, texts_of(&so_far->layouts))->set, so_far->threads);
    layout_round round = {memory, texts, texts_of(&sample),
                          find_times(memory, texts_of(&sample), so_far->order), ""};
    round.opening = round.times.spelling ? guess_opening(memory, round.lines, &round.times) : "";
    return round;
}

/* Where several programs write the same word or two, the program is what happened. */
static bool needs_programs(const layout_round *round, const text_vector *layouts) {
    line_tables *tables;
    episc_line_reader *reader = reader_for(round->memory, texts_of(layouts), &tables);
    interner messages = {.memory = round->memory};
    text_vector programs = {0};
    episc_line line;
    size_t shared = 0;
    for (size_t i = 0; i < round->lines.count; i++) {
        if (episc_split_line(reader, round->lines.items[i], &line) != EPISC_EVENT_READ ||
            !field_named(tables, reader, "program").bytes)
            continue;
        const char *space = memchr(line.message.bytes, ' ', line.message.size);
        const episc_text program = field_named(tables, reader, "program");
        if (space &&
            memchr(space + 1, ' ', line.message.size - (size_t)(space + 1 - line.message.bytes)))
            continue;
        const uint32_t number = episc_intern(&messages, line.message.bytes, line.message.size);
        if (number >= programs.count)
            PUSH(round->memory, programs, copy_text(round->memory, program));
        shared += compare_texts(programs.items[number], program) != 0;
    }
    return 5 * shared > round->lines.count;
}

static episc_text with_program(pool *memory, episc_text packed) {
    written_layout layout = unpack_layout(packed);
    const char *name = strstr(layout.pattern, "*program>");
    layout.pattern = name ? format_text(memory, "%.*s+%s", (int)(name + 1 - layout.pattern),
                                        layout.pattern, name + 1)
                          : layout.pattern;
    return pack_layout(memory, layout);
}

static bool has_stamps(const layout_guess *guess) {
    bool found = false;
    for (size_t i = 0; i < guess->layouts.count; i++)
        found |= *unpack_layout(guess->layouts.items[i]).time != '\0';
    return found;
}

/* Among lines that are left over, a date deep in the line is a part of some stack trace. */
static bool is_another_layout(const layout_round *round) {
    return round->times.spelling && !strstr(round->opening, "<*message>") &&
           (round->opening[0] == '[' || strcmp(round->opening, "<*time>") == 0
                ? strchr(round->times.spelling, ' ') || strchr(round->times.spelling, 'T')
                : round->times.count >= LINES_IN_A_RUN &&
                      2 * round->times.count > round->lines.count);
}

static bool add_round(layout_guess *guess, pool *scratch, episc_texts texts) {
    const layout_round round = start_round(scratch, texts, guess);
    bool is_new = false;
    if (round.lines.count == 0 ||
        (guess->layouts.count > 0 && (!has_stamps(guess) || !is_another_layout(&round))))
        return false;
    const text_vector layouts = guess_round(&round);
    const bool names_programs = guess->may_name_programs && needs_programs(&round, &layouts);
    for (size_t i = 0; i < layouts.count; i++) {
        const episc_text layout =
            names_programs ? with_program(scratch, layouts.items[i]) : layouts.items[i];
        bool is_known = find_layout_fault(unpack_layout(layout)) != NULL;
        for (size_t j = 0; j < guess->layouts.count; j++)
            is_known |= compare_texts(guess->layouts.items[j], layout) == 0;
        if (!is_known)
            PUSH(guess->memory, guess->layouts, copy_text(guess->memory, layout));
        is_new |= !is_known;
    }
    if (is_new && round.times.doubt && guess->name)
        episc_note(scratch,
                   "%s: the dates are read with the %s first; --date-order chooses another order",
                   guess->name, round.times.doubt);
    return is_new;
}

bool extend_layouts(layout_guess *guess, episc_texts texts) {
    pool *scratch = episc_pool_new(guess->memory);
    int rounds = 0;
    while (rounds < MOST_ROUNDS && guess->layouts.count < EPISC_MAX_WILDCARDS &&
           add_round(guess, scratch, texts))
        rounds++;
    episc_pool_free(scratch);
    return rounds > 0;
}

episc_texts common_layouts(pool *memory) {
    text_vector all = {0};
    for (const known_format *format = known_formats(); format->name; format++) {
        const episc_text sample = text_of(format->sample);
        const layout_round round =
            start_round(memory, (episc_texts){1, &sample}, &(layout_guess){0});
        text_vector own = {0};
        if (format->trait != COMMON)
            continue;
        spell_known(&round, format, spelling_for(&round, format), false, &own);
        for (size_t i = 0; i < own.count; i++)
            PUSH(memory, all, own.items[i]);
    }
    return texts_of(&all);
}

static bool is_cell(episc_text line, time_place place) {
    const char *after = line.bytes + place.end;
    after += *after == '"';
    return (*after && strchr(",;\t", *after) && after[1] != ' ') ||
           !strpbrk(episc_trim(text_after(line, place.end)).size ? after : line.bytes, " |") ||
           strcspn(line.bytes, ",;\t") < place.start;
}

/* A table's first line is its header, and all the others have times. */
bool has_layout_of_log(pool *memory, episc_text head) {
    pool *scratch = episc_pool_new(memory);
    text_buffer plain = {.memory = scratch};
    size_t messages = 0;
    append_clean(&plain, head);
    buffer_text(&plain);
    plain.bytes.count = episc_make_plain(plain.bytes.items, plain.bytes.count);
    const episc_text text = buffer_text(&plain);
    const layout_round round = start_round(scratch, (episc_texts){1, &text}, &(layout_guess){0});
    const text_vector layouts = round.lines.count ? guess_round(&round) : (text_vector){0};
    for (size_t i = 0; round.times.spelling && i < round.lines.count; i++)
        messages +=
            round.times.places[i].end > 0 && !is_cell(round.lines.items[i], round.times.places[i]);
    const bool has_header = round.times.spelling && round.times.count + 1 == round.lines.count &&
                            round.times.places[0].end == 0 && isalnum((unsigned char)text.bytes[0]);
    const bool is_log =
        layouts.count > 0 && !has_header &&
        (2 * messages > round.times.count || strstr(layouts.items[0].bytes, "level>") ||
         (strstr(layouts.items[0].bytes, "<*time>") &&
          text_starts(layouts.items[0], "<*host> | ")));
    episc_pool_free(scratch);
    return is_log;
}
