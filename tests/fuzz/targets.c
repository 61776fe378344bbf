#include "targets.h"

#include "app/saved.h"
#include "input/readers.h"
#include "input/time.h"
#include "samples.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

static jmp_buf refusal;

static void refuse(const char *message) {
    if (!*message)
        abort();
    longjmp(refusal, 1);
}

/* Each episode's printed form must parse back to itself. */
static void fuzz_language(pool *memory, episc_text input) {
    catalog *set = parse_bytes(memory, input);
    episc_the_console()->on_failure = NULL;
    for (size_t i = 0; i < set->episodes.count && i < 8; i++) {
        const char *text = episode_text(set, memory, set->episodes.items[i].packed);
        text_buffer statement = {.memory = memory};
        append_format(&statement, "episode %s", text);
        const catalog *again = parse_bytes(memory, buffer_text(&statement));
        if (strcmp(text, episode_text(again, memory, again->episodes.items->packed)) != 0)
            abort();
    }
    episc_the_console()->on_failure = refuse;
    set->window = (uint32_t)episc_min(set->window, 12);
    compile_catalog(memory, set, &(compile_options){300, 1, false});
}

static void fuzz_time(pool *memory, episc_text input) {
    moment value;
    bool dotted;
    int64_t day;
    if (parse_time((episc_text){pool_copy(memory, input.bytes, input.size), input.size}, &value,
                   &dotted) == NOT_A_TIME)
        episc_fail("not a time");
    for (date_order order = DAY_FIRST; order < UNKNOWN_ORDER; order++)
        find_open_day(value.date, order, 7, &day);
}

static void free_tally(void *tally) {
    episc_tally_free(tally);
}

static void fuzz_saved(pool *memory, episc_text input) {
    const episc_set *set =
        &compile_string(memory, "window 3\nmodel { a = 1/2, b = 1/4 }\nepisode a -> b\n")->set;
    episc_tally *tally = POOL_ARRAY(memory, episc_tally, 1);
    episc_tally_init(tally, set);
    pool_defer(memory, free_tally, tally);
    episc_add_saved(memory_source(memory, input, 13), tally);
}

static void digest_event(void *digest, const char *bytes, size_t size) {
    *(uint64_t *)digest = episc_hash_bytes(*(uint64_t *)digest, bytes, size);
}

/* When only later bytes show it, the guess rests on what has arrived, so that pipes never wait. */
static bool starts_like_utf16(episc_text input) {
    return input.size >= 2 &&
           (memcmp(input.bytes, "\xFF\xFE", 2) == 0 || memcmp(input.bytes, "\xFE\xFF", 2) == 0 ||
            memchr(input.bytes, 0, 2));
}

static uint64_t read_in_steps(pool *memory, const char *format, episc_text input, size_t step) {
    reading *how = new_reading(memory, &(episc_arguments){0}, NULL, 0, NULL);
    episc_source *source = starts_like_utf16(input) ? decoded_source(memory, input, step)
                                                    : memory_source(memory, input, step);
    const int chosen = episc_find_choice(input_flags()->value, format);
    const input_format guess = chosen < 0 ? guess_format(how, source, false) : (input_format)chosen;
    if (guess == FORMAT_TEXT)
        add_setting(how, "stem", "porter");
    if (guess <= FORMAT_TEXT && input.size % 2)
        add_setting(how, "per-line", "");
    if (guess >= FORMAT_CSV && guess <= FORMAT_XES && memmem(input.bytes, input.size, "when", 4)) {
        add_setting(how, "key", "host");
        add_setting(how, "time", "when");
    }
    settle_format(how, guess == FORMAT_UNKNOWN ? FORMAT_TOKENS : guess);
    uint64_t digest = 0;
    read_source(how, source, &(event_sink){digest_event, NULL, &digest});
    return digest;
}

/* The events must not depend on how the bytes arrive. */
static void fuzz_reader(pool *memory, const char *format, episc_text input) {
    if (read_in_steps(memory, format, input, SIZE_MAX) !=
        read_in_steps(memory, format, input, 1 + input.size % 7))
        abort();
}

bool run_fuzz_target(const char *name, episc_text input) {
    pool *memory = pool_new();
    episc_the_console()->quiet = true;
    episc_the_console()->on_failure = refuse;
    if (setjmp(refusal) != 0) {
        pool_free(memory);
        return false;
    }
    if (strcmp(name, "language") == 0)
        fuzz_language(memory, input);
    else if (strcmp(name, "time") == 0)
        fuzz_time(memory, input);
    else if (strcmp(name, "saved") == 0)
        fuzz_saved(memory, input);
    else
        fuzz_reader(memory, name, input);
    pool_free(memory);
    return true;
}
