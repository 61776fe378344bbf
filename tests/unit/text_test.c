/* From bytes to symbols: the look-up, Unicode, and feeding in pieces. */
#include "base/ids.h"
#include "base/random.h"
#include "build_options.h"
#include "samples.h"
#include "scan/scanner.h"
#include "tap.h"

#include <stdlib.h>
#include <string.h>

#if HAVE_UTF8PROC
#include <utf8proc.h>
#endif

static void lookup_finds_the_symbols_and_nothing_else(void) {
    pool *memory = test_pool();
    text_buffer text = {.memory = memory};
    append_string(&text, "window 1\n");
    for (int i = 0; i < 3000; i++)
        append_format(&text, "episode %0*d\n", 1 + i % 40, 2 * i);
    const episc_set *set = &compile_string(memory, buffer_text(&text).bytes)->set;
    for (int i = 0; i < 3000; i++) {
        char word[48] = {0};
        const size_t size = snprintf(word, sizeof word, "%0*d", 1 + i % 40, 2 * i);
        CHECK(text_is(set->symbols.text[episc_symbol(set, word, size)], word), "%s", word);
        CHECK(episc_symbol(set, word, size + 1) == EPISC_OTHER, "%s and a zero byte", word);
        word[size - 1]++;
        CHECK(episc_symbol(set, word, size) == EPISC_OTHER, "%s", word);
    }
    episc_pool_free(memory);
}

/* A table with other text under the same key stands for a collision of the hash. */
static void long_symbols_are_compared_whole(void) {
    pool *memory = test_pool();
    episc_set set = compile_string(memory, "window 1\nepisode sixteen_bytes_or_more\n")->set;
    const episc_text texts[] = {set.symbols.text[0], text_of("sixteen_bytes_or_less")};
    const episc_text symbol = set.symbols.text[1];
    CHECK(episc_symbol(&set, symbol.bytes, symbol.size) == 1, "the symbol itself");
    set.symbols.text = texts;
    CHECK(episc_symbol(&set, symbol.bytes, symbol.size) == EPISC_OTHER, "a collision");
    episc_pool_free(memory);
}

/* Every third word is no symbol. The words have 1 to `longest` bytes. */
static episc_text random_words(pool *memory, uint32_t symbols, int longest, uint64_t *state) {
    static const char *const gaps[] = {" ", "\n", "\r\n", "\t\v\f ", "\b", "\x0E"};
    text_buffer text = {.memory = memory};
    for (int i = 0; i < 2000; i++) {
        const uint32_t word = (uint32_t)((*state = episc_mix(*state, 1)) % (symbols * 3 / 2));
        const int size = i % 700 == 699 ? 2500 : 1 + (int)word % longest;
        append_format(&text, "%0*u%s", size, word, gaps[*state >> 40 & 7 ? i % 4 : 4 + i % 2]);
    }
    const size_t size = buffer_text(&text).size;
    append_format(&text, "%0*d", EPISC_TEXT_SLACK, 0);
    return (episc_text){buffer_text(&text).bytes, size};
}

static void check_token_ids(pool *memory, const episc_symbols *symbols, episc_text text) {
    const episc_layout tokens = {EPISC_TOKENS, false};
    uint32_t *wanted = POOL_ARRAY(memory, uint32_t, text.size);
    uint32_t *found = POOL_ARRAY(memory, uint32_t, text.size);
    const episc_kernel widest = episc_widest_kernel();
    char *bytes = (char *)text.bytes;
    for (size_t size = 0; size <= text.size; size += size < 2100 ? 1 : 997) {
        const size_t count = episc_split_ids(symbols, tokens, EPISC_SCALAR, bytes, size, wanted);
        for (episc_kernel kernel = EPISC_VECTOR; kernel <= widest; kernel++) {
            memset(found, 0xFF, (count + 1) * sizeof *found);
            CHECK(episc_split_ids(symbols, tokens, kernel, bytes, size, found) == count &&
                      memcmp(found, wanted, count * sizeof *found) == 0 &&
                      found[count] == UINT32_MAX,
                  "kernel %d, %u symbols, %zu bytes", (int)kernel, symbols->count, size);
        }
    }
}

static void every_kernel_finds_the_same_tokens(void) {
    static const struct {
        uint32_t symbols;
        int longest;
    } cases[] = {{6, 1}, {100, 15}, {3000, 20}, {70000, 17}};
    uint64_t state = 1;
    for (size_t i = 0; i < EPISC_LENGTH(cases); i++) {
        pool *memory = test_pool();
        text_buffer source = {.memory = memory};
        append_string(&source, "window 1\n");
        for (uint32_t word = 0; word < cases[i].symbols; word++)
            append_format(&source, "episode %0*u\n", 1 + (int)word % cases[i].longest, word);
        const episc_set *set = &compile_string(memory, buffer_text(&source).bytes)->set;
        check_token_ids(memory, &set->symbols,
                        random_words(memory, cases[i].symbols, cases[i].longest, &state));
        episc_pool_free(memory);
    }
}

static void check_clean(const char *raw, const char *wanted, bool is_legacy) {
    char out[64];
    bool legacy = false;
    const episc_text clean = {out, episc_clean(raw, strlen(raw), false, out, &legacy)};
    CHECK(text_is(clean, wanted) && legacy == is_legacy, "%s", wanted);
}

static void cleaning_gives_composed_utf8(void) {
    check_clean("\xEF\xBB\xBFthe cafe\xCC\x81", "the caf\u00E9", false);
    check_clean("caf\xE9 \x80 \x93", "caf\u00E9 \u20AC \u201C", true);
    check_clean("\xC0\xAF\xED\xA0\x80", "\u00C0\u00AF\u00ED\u00A0\u20AC",
                true); /* overlong; a surrogate */
    check_clean("x\xCC\x81 \xF0\x9F\x90\x8B", "x\xCC\x81 \xF0\x9F\x90\x8B", false);
#if HAVE_UTF8PROC
    for (uint32_t code = 0xA0; code < 0xD800; code++) {
        char single[5] = {0};
        episc_encode(code, single);
        char *composed = (char *)utf8proc_NFC((const uint8_t *)single);
        char *decomposed = (char *)utf8proc_NFD((const uint8_t *)single);
        if (strcmp(composed, single) == 0)
            check_clean(decomposed, single, false);
        free(composed);
        free(decomposed);
    }
#endif
}

typedef struct {
    episc_split split;
    bool per_line;
    const char *text;
    uint64_t events, sequences, windows, total_length;
} feeding;

static void check_feeding(episc_scanner *scanner, const feeding *known) {
    const size_t size = strlen(known->text);
    episc_use_input(scanner, known->split, known->per_line);
    for (size_t step = 1; step <= size; step += 1 + step / 32) {
        episc_reset(scanner);
        for (size_t at = 0; at < size; at += step)
            episc_feed_bytes(scanner, known->text + at, episc_min(step, size - at));
        episc_end_sequence(scanner);
        const episc_counts counts = episc_count(scanner, 0);
        CHECK(episc_events(scanner) == known->events &&
                  episc_sequences(scanner) == known->sequences &&
                  counts.windows == known->windows && counts.total_length == known->total_length,
              "%zu at a time: %.60s", step, known->text);
    }
}

static void bytes_may_come_in_pieces_of_any_size(void) {
    pool *memory = test_pool();
    text_buffer endless = {.memory = memory};
    append_format(&endless, "\u00E9 \u00E9%0*d b", 3000, 0);
    const feeding cases[] = {
        {EPISC_TOKENS, false, "\xEF\xBB\xBF\u00E9 x\tb\r\ne\xCC\x81  b \xE9\nb", 7, 1, 3, 7},
        {EPISC_TOKENS, true, "\u00E9 b\r\r\n\n \n\u00E9\rb x\n", 5, 3, 1, 2},
        {EPISC_LINES, false, " \u00E9 \r\n\r\nb b\rb", 3, 1, 1, 3},
        {EPISC_CHARS, false,
         "e\xCC\x81 b\n\u00E9\r\n\xF0\x9F\x90\x8B"
         "bee\xCC\x81"
         "b",
         9, 1, 3, 8},
        {EPISC_CHARS, true, "\u00E9\nb\u00E9b", 4, 2, 1, 2},
        {EPISC_EVENT_STREAM, false, "#episc-events 1\n\u00E9\n\\#\\n\r\nb\n\u00E9\n\nb\n\n#end\n",
         5, 2, 1, 3},
        {EPISC_TOKENS, false, buffer_text(&endless).bytes, 3, 1, 1, 3}};
    const episc_set *set = &compile_string(memory, "window 5\nepisode \u00E9 -> b\n")->set;
    const size_t small = EPISC_SMALL_STATE_SIZE(set->machine.slots, 2, 5, 2);
    episc_scanner *scanners[] = {scanner_of(memory, set),
                                 episc_init(set, episc_allocate(memory, small, 1), small)};
    for (size_t i = 0; i < EPISC_LENGTH(cases); i++)
        for (size_t j = 0; j < EPISC_LENGTH(scanners); j++)
            check_feeding(scanners[j], &cases[i]);
    CHECK(!episc_use_kernel(scanners[1], EPISC_VECTOR), "the small state has no room for lanes");
    CHECK(!episc_init(set, scanners[1], small - 1), "too little memory");
    episc_pool_free(memory);
}

static void short_texts_are_copied_and_compared_whole(void) {
    const char text[] = "the quick brown fox jumps over the dog";
    for (size_t size = 0; size < sizeof text; size++) {
        char copy[sizeof text] = {0};
        episc_copy_bytes(copy, text, size);
        CHECK(memcmp(copy, text, size) == 0 && copy[size] == 0, "%zu bytes", size);
        CHECK(episc_same_bytes(copy, text, size), "%zu bytes", size);
        for (size_t at = 0; at < size; at++) {
            copy[at]++;
            CHECK(!episc_same_bytes(copy, text, size), "byte %zu of %zu", at, size);
            copy[at]--;
        }
    }
}

static int compare_plainly(const void *a, const void *b) {
    return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

static void words_are_sorted_whichever_bits_differ(void) {
    uint64_t words[3000], wanted[3000], seed = 1;
    for (int bits = 1; bits <= 64; bits++) {
        const size_t count = random_below(&seed, bits % 4 ? EPISC_LENGTH(words) : 80);
        for (size_t i = 0; i < count; i++)
            wanted[i] = words[i] = random_below(&seed, UINT64_MAX) >> (64 - bits)
                                                                          << (64 - bits) / 2;
        sort_words(words, count);
        qsort(wanted, count, sizeof *wanted, compare_plainly);
        CHECK(memcmp(words, wanted, count * sizeof *words) == 0, "%d bits", bits);
    }
}

RUN_TESTS(TEST(short_texts_are_copied_and_compared_whole),
          TEST(words_are_sorted_whichever_bits_differ),
          TEST(lookup_finds_the_symbols_and_nothing_else), TEST(long_symbols_are_compared_whole),
          TEST(every_kernel_finds_the_same_tokens), TEST(cleaning_gives_composed_utf8),
          TEST(bytes_may_come_in_pieces_of_any_size))
