/* Prose. A word is a run of letters, digits and marks, with apostrophes inside it; a Han character
 * is a word of its own. */
#include "input/read/text.h"

#include "build_options.h"
#include "host/io/encoding.h"
#include "input/read/formats.h"
#include "input/read/words.h"

#if HAVE_UTF8PROC
#include "base/interner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>

enum {
    RIGHT_QUOTE = 0x2019,
    SOFT_HYPHEN = 0xAD,
    NON_JOINER = 0x200C,
    JOINER = 0x200D,
    MOST_CACHED_BYTES = 1 << 23
};

struct word_speller {
    stemmer *snowball; /* or NULL */
    interner stop_words;
    text_buffer folded;
    bool is_turkish;
    text_buffer turkish;
    pool *cache_memory; /* stemming is slow, and words repeat */
    interner seen;
    VECTOR(episc_text) spelled;
    size_t cached_bytes;
};

/* Turkish has an i with a dot and one without, in both cases. */
static episc_text fold_turkish_i(text_buffer *out, episc_text word) {
    clear_buffer(out);
    for (size_t at = 0; at < word.size;) {
        const episc_char next = episc_decode(word.bytes + at, word.size - at);
        const episc_text small = next.code == 'I'     ? text_of("\xC4\xB1")
                                 : next.code == 0x130 ? text_of("i")
                                                      : (episc_text){word.bytes + at, next.size};
        append_bytes(out, small.bytes, small.size);
        at += next.size;
    }
    return buffer_text(out);
}

static episc_text fold_case(word_speller *words, episc_text word) {
    word = words->is_turkish ? fold_turkish_i(&words->turkish, word) : word;
    /* Nothing may fail while utf8proc's copy is held, and folding at most triples a word. */
    clear_buffer(&words->folded);
    RESERVE(words->folded.memory, words->folded.bytes, 3 * word.size + 1);
    utf8proc_uint8_t *mapped = NULL;
    const utf8proc_ssize_t size =
        utf8proc_map((const utf8proc_uint8_t *)word.bytes, (utf8proc_ssize_t)word.size, &mapped,
                     UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
    if (size < 0)
        episc_fail_memory(words->folded.memory);
    char *text = (char *)mapped;
    size_t kept = 0;
    for (size_t at = 0; at < (size_t)size;) {
        const episc_char next = episc_decode(text + at, (size_t)size - at);
        memmove(text + kept, next.code == RIGHT_QUOTE ? "'" : text + at,
                next.code == RIGHT_QUOTE ? 1 : next.size);
        kept += next.code == RIGHT_QUOTE ? 1 : next.size;
        at += next.size;
    }
    append_bytes(&words->folded, text, kept);
    free(mapped);
    return buffer_text(&words->folded);
}

static void add_stop_word(word_speller *words, episc_text written) {
    const episc_text word = fold_case(words, written);
    episc_intern(&words->stop_words, word.bytes, word.size);
}

static void load_stop_words(reading *how, const char *list) {
    if (strcmp(list, "english") == 0) {
        for (const char *at = english_stop_words(); *at; at += strspn(at, " ")) {
            add_stop_word(how->words, (episc_text){at, strcspn(at, " ")});
            at += strcspn(at, " ");
        }
        return;
    }
    text_buffer beside = {.memory = how->memory};
    append_format(&beside, "%s%s", how->folder, list);
    const char *path =
        list[0] != '/' && access(buffer_text(&beside).bytes, F_OK) == 0 ? beside.bytes.items : list;
    reading plain = {.memory = how->memory, .options = {.format = EPISC_INPUT_TOKENS}};
    episc_source *source = episc_as_text(episc_open_file(how->memory, path));
    reader *in = open_reader(&plain, source, new_log(source->memory));
    read_plain(in);
    for (uint32_t id = 1; id < interner_count(in->log->symbols); id++)
        add_stop_word(how->words, interner_key(in->log->symbols, id));
    episc_pool_free(in->memory);
    episc_close_source(source);
}

static void empty_cache(word_speller *words) {
    if (words->cache_memory)
        episc_pool_free(words->cache_memory);
    words->cache_memory = episc_pool_new(words->folded.memory);
    words->seen = (interner){.memory = words->cache_memory};
    memset(&words->spelled, 0, sizeof words->spelled);
    words->cached_bytes = 0;
}

static word_speller *speller_of(reading *how) {
    if (how->words)
        return how->words;

    word_speller *words = how->words = POOL_ARRAY(how->memory, word_speller, 1);
    words->stop_words.memory = words->folded.memory = words->turkish.memory = how->memory;
    words->is_turkish =
        how->options.stem && episc_find_choice("turkish|tr|tur", how->options.stem) >= 0;
    empty_cache(words);

    if (how->options.stem)
        words->snowball = open_stemmer(how->memory, how->options.stem);
    if (how->options.stop)
        load_stop_words(how, how->options.stop);
    return words;
}

episc_text respell_word(reading *how, episc_text word, bool stemmed) {
    word_speller *words = speller_of(how);
    word = fold_case(words, word);
    if (!stemmed)
        return word;
    episc_text bare = word; /* without the ending of "whale's" or "it's" */
    if (word.size > 2 && memcmp(word.bytes + word.size - 2, "'s", 2) == 0)
        bare.size -= 2;
    if (episc_interner_find(&words->stop_words, word.bytes, word.size) != NOT_FOUND ||
        episc_interner_find(&words->stop_words, bare.bytes, bare.size) != NOT_FOUND)
        return text_of("");
    return words->snowball ? stem_word(how->memory, words->snowball, bare) : word;
}

typedef struct {
    reader *in;
    text_buffer word;
    bool after_apostrophe;
    uint32_t joiner; /* part of the word if it goes on, as in Persian */
} word_reader;

static void end_word(word_reader *text) {
    word_speller *words = speller_of(text->in->how);
    const episc_text word = buffer_text(&text->word);
    text->after_apostrophe = false;
    text->joiner = 0;
    if (word.size == 0)
        return;
    if (words->cached_bytes > MOST_CACHED_BYTES)
        empty_cache(words);
    const uint32_t number = episc_intern(&words->seen, word.bytes, word.size);
    if (number == words->spelled.count) {
        const episc_text spelled = respell_word(text->in->how, word, true);
        PUSH(words->cache_memory, words->spelled,
             (episc_text){episc_pool_copy(words->cache_memory, spelled.bytes, spelled.size),
                          spelled.size});
        words->cached_bytes += word.size + 8;
    }
    if (words->spelled.items[number].size > 0)
        add_event(text->in->log, words->spelled.items[number], text->in->line);
    clear_buffer(&text->word);
}

static bool is_word_char(uint32_t code) {
    if (code < 0x80)
        return isalnum((int)code);
    const utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NL;
}

static bool is_han(uint32_t code) {
    return (code >= 0x3400 && code <= 0x9FFF) || (code >= 0x20000 && code <= 0x3FFFF);
}

/* A mark belongs to what it follows, which may be no word. A variation selector only picks a glyph.
 */
static bool is_stray_mark(const word_reader *text, uint32_t code) {
    if (code < 0x300)
        return false;
    const utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    return (code >= 0xFE00 && code <= 0xFE0F) || (code >= 0xE0100 && code <= 0xE01EF) ||
           category == UTF8PROC_CATEGORY_ME ||
           (text->word.bytes.count == 0 && category >= UTF8PROC_CATEGORY_MN &&
            category <= UTF8PROC_CATEGORY_MC);
}

static void read_char(word_reader *text, const char *bytes, episc_char next) {
    if (is_stray_mark(text, next.code))
        return;
    if (next.code == NON_JOINER || next.code == JOINER) {
        text->joiner = text->word.bytes.count > 0 ? next.code : 0;
        return;
    }
    const bool is_apostrophe = next.code == '\'' || next.code == RIGHT_QUOTE;
    if (is_apostrophe && text->word.bytes.count > 0 && !text->after_apostrophe) {
        text->after_apostrophe = true;
        return;
    }
    if (is_han(next.code) || (!is_word_char(next.code) && next.code != SOFT_HYPHEN))
        end_word(text);
    if (!is_word_char(next.code))
        return;
    if (text->word.bytes.count <= EPISC_CLEAN_GROWTH * (size_t)EPISC_MAX_SYMBOL) {
        append_bytes(&text->word, "'", text->after_apostrophe);
        append_bytes(&text->word, text->joiner == JOINER ? "\xE2\x80\x8D" : "\xE2\x80\x8C",
                     text->joiner ? 3 : 0);
        append_bytes(&text->word, bytes, next.size);
    }
    text->joiner = 0;
    text->after_apostrophe = false;
    if (is_han(next.code))
        end_word(text);
}

void read_text(reader *in) {
    word_reader text = {.in = in, .word = {.memory = in->memory}};
    speller_of(in->how);
    for (fragment part; next_fragment(in, &part);) {
        for (size_t at = 0; at < part.text.size;) {
            const episc_char next = episc_decode(part.text.bytes + at, part.text.size - at);
            read_char(&text, part.text.bytes + at, next);
            at += next.size;
        }
        if (part.ends_line)
            end_word(&text);
        if (part.ends_line && in->cutter.layout.per_line)
            end_log_sequence(in->log);
    }
}
#else
episc_text respell_word(reading *how, episc_text word, bool stemmed) {

    (void)word;
    (void)stemmed;
    fail_unsupported(how->memory, "text input", "libutf8proc-dev");
}

void read_text(reader *in) {
    respell_word(in->how, text_of(""), false);
}
#endif
