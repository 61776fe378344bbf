#include "base/text.h"

#include "scan/unicode.h"

#include <stdarg.h>
#include <string.h>

void append_string(text_buffer *buffer, const char *string) {
    append_bytes(buffer, string, strlen(string));
}

void append_format(text_buffer *buffer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, values);
    va_end(values);
    RESERVE(buffer->memory, buffer->bytes, size + 1);
    va_start(values, format);
    vsnprintf(buffer->bytes.items + buffer->bytes.count, size + 1, format, values);
    va_end(values);
    buffer->bytes.count += size;
}

const char *format_text(pool *memory, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
    va_end(values);
    char *text = episc_allocate(memory, size, 1);
    va_start(values, format);
    vsnprintf(text, size, format, values);
    va_end(values);
    return text;
}

bool append_clean(text_buffer *buffer, episc_text text) {
    bool legacy = false;
    if (episc_is_ascii(text.bytes, text.size)) {
        append_bytes(buffer, text.bytes, text.size);
        return false;
    }
    RESERVE(buffer->memory, buffer->bytes, EPISC_CLEAN_GROWTH * text.size);
    buffer->bytes.count += episc_clean(text.bytes, text.size, false,
                                       buffer->bytes.items + buffer->bytes.count, &legacy);
    return legacy;
}

bool text_is(episc_text text, const char *string) {
    return text.size == strlen(string) && text_starts(text, string);
}

bool text_starts(episc_text text, const char *prefix) {
    return text.size >= strlen(prefix) && memcmp(text.bytes, prefix, strlen(prefix)) == 0;
}

int compare_texts(episc_text a, episc_text b) {
    const int order = memcmp(a.bytes, b.bytes, (size_t)episc_min(a.size, b.size));
    return order ? order : COMPARE(a.size, b.size);
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool is_in_list(episc_text word, const char *list) {
    for (; *list; list += *list == ' ') {
        const char *start = list;
        while (*list && *list != ' ')
            list++;
        if ((size_t)(list - start) == word.size && (*start | 32) == (word.bytes[0] | 32) &&
            strncasecmp(start, word.bytes, word.size) == 0)
            return true;
    }
    return false;
}

static int compare_text_items(const void *left, const void *right) {
    return compare_texts(*(const episc_text *)left, *(const episc_text *)right);
}

void sort_texts(episc_text *texts, size_t count) {
    episc_sort(texts, count, sizeof *texts, compare_text_items);
}
