#include "targets.h"

#include "core/syntax/limits.h"
#include "core/syntax/pattern.h"
#include "host/events/raw.h"
#include "host/job/saved.h"
#include "input/raw/layouts.h"
#include "input/raw/learn.h"
#include "input/read/filters.h"
#include "input/read/guess.h"
#include "input/read/input.h"
#include "input/read/learning.h"
#include "input/time/written.h"
#include "samples.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_UNPACKED = 1 << 16 };

typedef struct {
    pool *memory;
    const char *target;
    episc_text input;
    bool must_pass; /* a refusal would now be a fault */
} fuzz_case;

/* Each episode's printed form must parse back to itself. */
static void fuzz_language(fuzz_case *run) {
    pool *memory = run->memory;
    catalog *set = parse_bytes(memory, run->input);
    run->must_pass = true;
    for (size_t i = 0; i < set->episodes.count && i < 8; i++) {
        const char *text = episode_text(set, memory, set->episodes.items[i].packed);
        const catalog *again =
            parse_bytes(memory, text_of(format_text(memory, "episode %s", text)));
        if (strcmp(text, episode_text(again, memory, again->episodes.items->packed)) != 0)
            abort();
    }
    run->must_pass = false;
    settle_limits(set, set->window > 12 ? (episc_limit){EPISC_IN_EVENTS, 12} : set->limit,
                  EPISC_NULL_UNSET);
    if (set->window > 12)
        return;
    compile_catalog(memory, set, &(compile_options){.max_states = 300, .threads = 1});
}

static void fuzz_time(pool *memory, episc_text input) {
    moment value;
    time_clues clues;
    int64_t day;
    if (parse_time((episc_text){episc_pool_copy(memory, input.bytes, input.size), input.size},
                   &value, &clues) == NOT_A_TIME)
        episc_fail(memory, "not a time");
    for (date_order order = DAY_FIRST; order < UNKNOWN_ORDER; order++)
        find_open_day(value.date, order, 7, &day);
}

static void fuzz_saved(pool *memory, episc_text input) {
    const episc_set *set =
        &compile_string(memory, "window 3\nmodel { a = 1/2, b = 1/4 }\nepisode a -> b\n")->set;
    const episc_job job =
        episc_new_job(memory, set, &(episc_job_options){0}, (episc_effort){1, EPISC_AUTO});
    episc_add_saved(&job, memory_source(memory, input, 13), episc_new_scan(&job));
}

/* When only later bytes show it, the guess rests on what has arrived, so that pipes never wait. */
static bool starts_like_utf16(episc_text input) {
    return input.size >= 2 &&
           (memcmp(input.bytes, "\xFF\xFE", 2) == 0 || memcmp(input.bytes, "\xFE\xFF", 2) == 0 ||
            memchr(input.bytes, 0, 2));
}

static uint64_t read_in_steps(pool *memory, const char *format, const char *pattern,
                              episc_text input, size_t step) {
    reading *how = new_reading(memory, &(episc_input_options){.pattern = pattern}, NULL, NULL);
    episc_input_options *options = &how->options;
    episc_source *source = starts_like_utf16(input) ? decoded_source(memory, input, step)
                                                    : memory_source(memory, input, step);
    const bool is_named = set_input_option(options, input_option_table(), format);
    const episc_input_format guess = is_named ? options->format : guess_format(how, source, false);
    options->stem = guess == EPISC_INPUT_TEXT ? "porter" : NULL;
    options->per_line = guess <= EPISC_INPUT_TEXT && input.size % 2;
    if (guess >= EPISC_INPUT_CSV && guess <= EPISC_INPUT_XES &&
        memmem(input.bytes, input.size, "when", 4)) {
        options->key = (episc_columns){1, {"host"}};
        options->time = (episc_columns){1, {"when"}};
    }
    settle_format(how, guess == EPISC_INPUT_GUESSED ? EPISC_INPUT_TOKENS : guess);
    event_log *log = new_log(memory);
    log->keeps_lines = true;
    read_source(how, source, log);
    uint64_t digest = 0;
    for (size_t i = 0; i < log->ids.count; i++) {
        const log_row row = row_at(log, i);
        const episc_text name =
            interner_key(log->symbols, row.id == EPISC_END_SEQUENCE ? 0 : row.id);
        digest = episc_hash_bytes(episc_mix(episc_mix(digest, row.line), row.time), name.bytes,
                                  name.size);
    }
    return digest;
}

/* The events must not depend on how the bytes arrive. */
static void fuzz_reader(pool *memory, const char *format, const char *pattern, episc_text input) {
    if (read_in_steps(memory, format, pattern, input, SIZE_MAX) !=
        read_in_steps(memory, format, pattern, input, 1 + input.size % 7))
        abort();
}

/* The first line is the pattern, and the rest are the log. */
static void fuzz_pattern(pool *memory, episc_text input) {
    size_t size = 0;
    while (size < input.size && input.bytes[size] != '\n')
        size++;
    fuzz_reader(memory, "log", episc_pool_copy(memory, input.bytes, size),
                (episc_text){input.bytes + size, input.size - size});
}

static episc_text unpack_in_steps(pool *memory, episc_text input, size_t step) {
    episc_source *source = memory_source(memory, input, step);
    source = is_packed(source) ? unpack(source) : gunzip(source);
    char *bytes = POOL_ARRAY(memory, char, MOST_UNPACKED);
    size_t size = 0;
    for (size_t got = 1; got > 0 && size < MOST_UNPACKED; size += got)
        got = episc_read(source, bytes + size, episc_min(step, MOST_UNPACKED - size));
    return (episc_text){bytes, size};
}

/* A file that unpacks at once must give the same in small steps. */
static void fuzz_packed(fuzz_case *run) {
    const episc_text at_once = unpack_in_steps(run->memory, run->input, SIZE_MAX);
    run->must_pass = at_once.size < MOST_UNPACKED;
    if (compare_texts(at_once, unpack_in_steps(run->memory, run->input, 1 + run->input.size % 7)) !=
        0)
        abort();
}

/* Every message must fit one of the templates that were learned from it. */
static void fuzz_templates(pool *memory, episc_text input) {
    shape_census census = new_census(memory);
    text_vector messages = {0};
    for (episc_text rest = input; rest.size > 0;) {
        const episc_text line = first_line_of(rest), message = episc_trim(line);
        const size_t taken = (size_t)episc_min(line.size + 1, rest.size);
        rest = (episc_text){rest.bytes + taken, rest.size - taken};
        if (message.size == 0 || memchr(message.bytes, 0, message.size))
            continue;
        PUSH(memory, messages, message);
        count_message(&census, message);
    }
    const text_vector learned = learn_templates(memory, &census);
    line_tables *tables = new_line_tables(memory, &(episc_texts){0, NULL}, 1, false);
    lower_layouts(tables, (episc_texts){0, NULL});
    lower_templates(tables, (episc_texts){learned.count, learned.items}, NULL);
    episc_line_reader *matcher = episc_new_line_reader(memory, &tables->set);
    for (size_t i = 0; i < messages.count; i++) {
        episc_line line = {.message = messages.items[i]};
        episc_match_line(matcher, &line);
        if (line.template_number == EPISC_NO_TEMPLATE)
            abort();
    }
}

/* Whatever layouts are guessed must compile, and read every line to an end. */
static void fuzz_layouts(pool *memory, episc_text input) {
    text_buffer lines = {.memory = memory};
    append_clean(&lines, input);
    lines.bytes.count = episc_make_plain(lines.bytes.items, lines.bytes.count);
    append_string(&lines, "\n");
    const episc_text text = buffer_text(&lines);
    layout_guess guess = {.memory = memory, .may_name_programs = true};
    extend_layouts(&guess, (episc_texts){1, &text});
    line_tables *tables = new_line_tables(memory, &(episc_texts){0, NULL}, 1, true);
    for (size_t i = 0; i < guess.layouts.count; i++)
        if (find_layout_fault(unpack_layout(guess.layouts.items[i])))
            abort();
    lower_layouts(tables, (episc_texts){guess.layouts.count, guess.layouts.items});
    lower_templates(tables, (episc_texts){0, NULL}, NULL);
    episc_line_reader *reader = episc_new_line_reader(memory, &tables->set);
    episc_line line;
    for (episc_text rest = text; rest.size > 0;
         rest = text_after(rest, first_line_of(rest).size + 1))
        episc_read_line(reader, rest.bytes, first_line_of(rest).size, &line);
}

static void run_case(void *argument) {
    fuzz_case *run = argument;
    if (strcmp(run->target, "language") == 0)
        fuzz_language(run);
    else if (strcmp(run->target, "time") == 0)
        fuzz_time(run->memory, run->input);
    else if (strcmp(run->target, "templates") == 0)
        fuzz_templates(run->memory, run->input);
    else if (strcmp(run->target, "layouts") == 0)
        fuzz_layouts(run->memory, run->input);
    else if (strcmp(run->target, "saved") == 0)
        fuzz_saved(run->memory, run->input);
    else if (strcmp(run->target, "pattern") == 0)
        fuzz_pattern(run->memory, run->input);
    else if (strcmp(run->target, "packed") == 0)
        fuzz_packed(run);
    else
        fuzz_reader(run->memory, run->target, NULL, run->input);
}

bool run_fuzz_target(const char *name, episc_text input) {
    fuzz_case run = {test_pool(), name, input, false};
    episc_context *context = episc_context_of(run.memory);
    const bool accepted = episc_try(context, run_case, &run);
    episc_pool_free(run.memory);
    if (episc_recover(context) != EPISC_OK && (run.must_pass || !context->message[0]))
        abort();
    return accepted;
}
