/* Text that grows, and small helpers for text that does not. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/digits.h"
#include "base/message.h"
#include "base/words.h"
#include "scan/split.h"

#include <string.h>

/* Start one as {.memory = a pool}. */
typedef struct {
    pool *memory;
    VECTOR(char) bytes;
} text_buffer;

static inline void append_bytes(text_buffer *buffer, const void *bytes, size_t size) {
    if (size == 0)
        return;
    RESERVE(buffer->memory, buffer->bytes, size);
    episc_copy_bytes(buffer->bytes.items + buffer->bytes.count, bytes, size);
    buffer->bytes.count += size;
}

void append_string(text_buffer *buffer, const char *string);
EPISC_PRINTF(2) void append_format(text_buffer *buffer, const char *format, ...);

/* A new string. */
EPISC_PRINTF(2) const char *format_text(pool *memory, const char *format, ...);

/* Appends text as composed UTF-8. Returns whether it had bytes that were not UTF-8. */
bool append_clean(text_buffer *buffer, episc_text text);

/* With a zero byte after it. Valid until the buffer changes. */
static inline episc_text buffer_text(text_buffer *buffer) {
    RESERVE(buffer->memory, buffer->bytes, 1);
    buffer->bytes.items[buffer->bytes.count] = '\0';
    return (episc_text){buffer->bytes.items, buffer->bytes.count};
}

static inline void clear_buffer(text_buffer *buffer) {
    buffer->bytes.count = 0;
}

static inline bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline episc_text text_after(episc_text text, size_t size) {
    return (episc_text){text.bytes + size, text.size - size};
}

static inline episc_text copy_text(pool *memory, episc_text text) {
    return (episc_text){episc_pool_copy(memory, text.bytes, text.size), text.size};
}

typedef VECTOR(episc_text) text_vector;

/* Whether a word is one of a list, parted by spaces, in any letter case. */
bool is_in_list(episc_text word, const char *list);

void sort_texts(episc_text *texts, size_t count);

bool text_is(episc_text text, const char *string);
bool text_starts(episc_text text, const char *prefix);
int compare_texts(episc_text a, episc_text b);

/* What follows the last slash. */
const char *base_name(const char *path);

enum { BRIEF_SIZE = 200 };

/* The arguments of a "%.*s" that keeps a message short. */
#define BRIEF(text) (int)episc_min((text).size, BRIEF_SIZE), (text).bytes

#endif
