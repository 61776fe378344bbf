/* Cuts clean text into events. The loops are inline so that each caller's `emit` is too. */
#ifndef EPISC_SCAN_SPLIT_H
#define EPISC_SCAN_SPLIT_H

#include "scan/lookup.h"
#include "scan/unicode.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* The lines that open and close the stream of `episc events`. */
#define EPISC_STREAM_MAGIC "#episc-events "
#define EPISC_STREAM_VERSION "1"
#define EPISC_TIMED_STREAM_VERSION "2"
#define EPISC_KEYED_STREAM_VERSION "3"
#define EPISC_STREAM_READING "#read "
#define EPISC_STREAM_END "#end"

typedef struct {
    episc_split split;
    bool per_line;
} episc_layout;

/* Takes an event, or size 0 for the end of a sequence. */
typedef void episc_emit(void *context, const char *bytes, size_t size);

EPISC_INLINE bool episc_is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

EPISC_INLINE bool episc_is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

EPISC_INLINE episc_text episc_trim(episc_text text) {
    while (text.size > 0 && episc_is_space(text.bytes[text.size - 1]))
        text.size--;
    for (; text.size > 0 && episc_is_space(text.bytes[0]); text.size--)
        text.bytes++;
    return text;
}

/* One bit for each of 64 bytes: its white space, or only its line ends. */
EPISC_INLINE uint64_t episc_separator_bits(const char *bytes, bool line_ends) {
    uint64_t bits = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (int i = 0; i < 64; i += 16) {
        typedef uint8_t lanes __attribute__((vector_size(16), aligned(1), may_alias));
        const lanes block = *(const lanes *)(const void *)(bytes + i);
        const __m128i found = line_ends ? (__m128i)((block == '\n') | (block == '\r'))
                                        : (__m128i)((block == ' ') | (block - '\t' < 5));
        bits |= (uint64_t)(uint32_t)_mm_movemask_epi8(found) << i;
    }
#else
    for (int i = 0; i < 64; i++)
        bits |= (uint64_t)(line_ends ? episc_is_line_end(bytes[i]) : episc_is_space(bytes[i])) << i;
#endif
    return bits;
}

/* Emits the runs between separators. Each separator's place comes from a bit mask, so the length
 * of a word costs no branch. */
EPISC_INLINE void episc_split_runs(const char *text, size_t size, bool lines, bool per_line,
                                   episc_emit *emit, void *context) {
    size_t start = 0;
    for (size_t block = 0; block <= size; block += 64) {
        uint64_t bits = episc_separator_bits(text + block, lines);
        if (size - block < 64)
            bits = (bits & ((1ull << (size - block)) - 1)) | 1ull << (size - block);
        for (; bits; bits &= bits - 1) {
            const size_t end = block + (size_t)__builtin_ctzll(bits);
            episc_text run = {text + start, end - start};
            if (lines)
                run = episc_trim(run);
            if (run.size > 0)
                emit(context, run.bytes, run.size);
            if (per_line && end < size && episc_is_line_end(text[end]))
                emit(context, text, 0);
            start = end + 1;
        }
    }
}

EPISC_INLINE void episc_split_chars(const char *text, size_t size, bool per_line, episc_emit *emit,
                                    void *context) {
    for (size_t at = 0; at < size;) {
        if ((uint8_t)text[at] >= 0x80) {
            const size_t length = episc_decode(text + at, size - at).size;
            emit(context, text + at, length);
            at += length;
            continue;
        }
        if (!episc_is_line_end(text[at]))
            emit(context, text + at, 1);
        else if (per_line)
            emit(context, text, 0);
        at++;
    }
}

/* Unescapes the stream's line at text[*at] in place, moves past it, and returns its size. */
size_t episc_stream_line(char *text, size_t size, size_t *at);

EPISC_INLINE void episc_split_stream(char *text, size_t size, episc_emit *emit, void *context) {
    for (size_t at = 0; at < size;) {
        const char *line = text + at;
        const bool is_control = line[0] == '#';
        const size_t length = episc_stream_line(text, size, &at);
        emit(context, line, is_control ? 0 : length);
    }
}

/* The text must run from one cut to another, and have EPISC_TEXT_SLACK bytes after it. */
EPISC_INLINE void episc_split_text(episc_layout layout, char *text, size_t size, episc_emit *emit,
                                   void *context) {
    if (layout.split == EPISC_EVENT_STREAM)
        episc_split_stream(text, size, emit, context);
    else if (layout.split == EPISC_CHARS)
        episc_split_chars(text, size, layout.per_line, emit, context);
    else
        episc_split_runs(text, size, layout.split == EPISC_LINES, layout.per_line, emit, context);
}

/* Writes at most `size` ids, and returns how many. The CPU must be able to run the kernel. */
size_t episc_split_ids(const episc_symbols *symbols, episc_layout layout, episc_kernel kernel,
                       char *text, size_t size, uint32_t *ids);

/* A kernel's own way to do so for under 2 GB of tokens, or NULL. */
typedef size_t episc_token_splitter(const episc_symbols *symbols, episc_text text, uint32_t *ids);
episc_token_splitter *episc_splitter_for(episc_kernel kernel);

/* Whether raw text can be cut before text[at], for 0 < at <= size, with no effect on its events.
 * Text that follows `size` is unknown. */
bool episc_is_cut(episc_split split, const char *text, size_t at, size_t size);

/* The last such place, or 0. */
size_t episc_last_cut(episc_split split, const char *text, size_t size);

#endif
