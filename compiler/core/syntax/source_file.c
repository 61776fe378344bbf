#include "core/syntax/source_file.h"

#include "host/io/pieces.h"

#include <string.h>

enum { LARGEST_FILE_MB = 512, READ_SIZE = 1 << 16 };

static void check_size(const pool *memory, const char *name, size_t size) {
    if (size >> 20 >= LARGEST_FILE_MB)
        episc_fail(memory, "%s is over the limit of %d MB; split it", name, LARGEST_FILE_MB);
}

const source_file *make_source_file(pool *memory, const char *name, episc_text text) {
    check_size(memory, name, text.size);
    text_buffer clean = {.memory = memory};
    if (append_clean(&clean, text))
        episc_note_legacy(memory, name);
    source_file *file = POOL_ARRAY(memory, source_file, 1);
    *file = (source_file){episc_pool_copy(memory, name, strlen(name)), buffer_text(&clean)};
    return file;
}

const source_file *load_source_file(pool *memory, episc_source *source) {
    text_buffer text = {.memory = episc_pool_new(memory)};
    for (size_t got = 1; got > 0;) {
        RESERVE(text.memory, text.bytes, READ_SIZE);
        char *fresh = text.bytes.items + text.bytes.count;
        text.bytes.count += got = episc_read(source, fresh, READ_SIZE);
        check_size(memory, source->name, text.bytes.count);
        if (memchr(fresh, 0, got))
            break; /* The lexer refuses this, and a binary file may be endless. */
    }
    const source_file *file = make_source_file(memory, source->name, buffer_text(&text));
    episc_pool_free(text.memory);
    return file;
}
