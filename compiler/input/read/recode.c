/* --encoding */
#include "build_options.h"
#include "input/read/filters.h"
#include "input/read/reading.h"

#if HAVE_ICONV
#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <string.h>

typedef struct {
    iconv_t converter;
    const char *encoding;
    uint64_t line;
    size_t raw_size;
    size_t text_at;
    size_t text_size;
    char raw[1 << 14];
    char text[1 << 18];
} recode_state;

/* Returns false at the end of the input. */
static bool convert_more(episc_source *source, recode_state *state) {
    const size_t got = episc_read(source->inner, state->raw + state->raw_size,
                                  sizeof state->raw - state->raw_size);
    char *raw = state->raw;
    char *text = state->text;
    size_t room = sizeof state->text;
    state->raw_size += got;
    /* With no input, iconv gives up a character that it held back to see if a mark follows. */
    const size_t status =
        iconv(state->converter, got ? &raw : NULL, &state->raw_size, &text, &room);
    const bool invalid =
        (status == (size_t)-1 && errno == EILSEQ) || (got == 0 && state->raw_size > 0);
    memmove(state->raw, raw, state->raw_size);
    state->text_at = 0;
    state->text_size = sizeof state->text - room;
    for (size_t i = 0; i < state->text_size; i++)
        state->line += state->text[i] == '\n';
    if (invalid)
        episc_fail(source->memory, "%s:%" PRIu64 ": this is not valid %s; check --encoding",
                   source->name, state->line + 1, state->encoding);
    return got > 0 || state->text_size > 0;
}

static size_t read_recoded(episc_source *source, char *buffer, size_t size) {
    recode_state *state = source->state;
    while (state->text_at == state->text_size)
        if (!convert_more(source, state))
            return 0;
    const size_t taken = (size_t)episc_min(size, state->text_size - state->text_at);
    memcpy(buffer, state->text + state->text_at, taken);
    state->text_at += taken;
    return taken;
}

static void close_recoded(void *converter) {
    iconv_close(converter);
}

episc_source *recode(episc_source *source, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        episc_fail_usage(source->memory, "unknown encoding '%s'; 'iconv -l' lists them", encoding);
    episc_defer(source->memory, close_recoded, converter);
    source = episc_add_filter(source, read_recoded, sizeof(recode_state));
    recode_state *state = source->state;
    state->converter = converter;
    state->encoding = encoding;
    return source;
}
#else
episc_source *recode(episc_source *source, const char *encoding) {
    (void)encoding;
    fail_unsupported(source->memory, "--encoding", "an iconv library");
}
#endif
