/* SPMF's two forms: lines of "items|time", which make one sequence, and sequence databases, where
 * -1 ends a set of simultaneous items and -2 ends a sequence. */
#include "input/read/formats.h"
#include "input/read/rows.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    reader *in;
    row_collector *rows;
    interner items;
    VECTOR(episc_text) names; /* by item */
    uint64_t clock;
    bool takes_words; /* for items, as the line at hand has the marks of a database */
    bool has_stamp;   /* in this sequence */
    uint64_t stamp;
} spmf_reader;

/* @ITEM=7=apple */
static void name_item(spmf_reader *spmf, episc_text line) {
    const char *item = line.bytes + strlen("@ITEM=");
    const char *end = line.bytes + line.size;
    const char *equals = memchr(item, '=', (size_t)(end - item));
    if (!equals || equals + 1 == end)
        fail_line(spmf->in, spmf->in->line, "expected @ITEM=NUMBER=NAME");
    const size_t size = (size_t)(end - equals - 1);
    if (episc_intern(&spmf->items, item, (size_t)(equals - item)) == spmf->names.count)
        PUSH(spmf->in->memory, spmf->names,
             (episc_text){episc_pool_copy(spmf->in->memory, equals + 1, size), size});
}

static void read_item(spmf_reader *spmf, episc_text item, episc_text time) {
    uint64_t number;
    if (!episc_parse_count(item.bytes, item.size, &number) &&
        !(spmf->takes_words && item.bytes[0] != '-'))
        fail_line(spmf->in, spmf->in->line, "expected an item's number, -1 or -2, not '%.*s'",
                  BRIEF(item));
    const uint32_t named = episc_interner_find(&spmf->items, item.bytes, item.size);
    char clock[24];
    snprintf(clock, sizeof clock, "%" PRIu64, spmf->clock);
    add_value(spmf->rows, EVENT_ROLE, named < spmf->names.count ? spmf->names.items[named] : item);
    spmf->rows->held->hides_times |= !time.bytes;
    add_value(spmf->rows, TIME_ROLE, time.bytes ? time : text_of(clock));
    end_row(spmf->rows, spmf->in->line);
}

/* <5> is a set's time. Sets are in order, so it only tells whether one ties with the last. */
static void read_stamp(spmf_reader *spmf, episc_text word) {
    uint64_t stamp = 0;
    const bool is_read = word.size > 2 && episc_parse_count(word.bytes + 1, word.size - 2, &stamp);
    spmf->clock -= is_read && spmf->has_stamp && stamp == spmf->stamp && spmf->clock > 0;
    spmf->has_stamp = is_read;
    spmf->stamp = stamp;
}

static void read_items(spmf_reader *spmf, episc_text line) {
    const char *bar = memchr(line.bytes, '|', line.size);
    const char *end = bar ? bar : line.bytes + line.size;
    const episc_text time = {bar ? bar + 1 : NULL,
                             bar ? line.size - (size_t)(bar + 1 - line.bytes) : 0};
    spmf->takes_words = memmem(line.bytes, line.size, " -1", 3) != NULL;
    spmf->has_stamp = false;
    for (const char *at = line.bytes; at < end; at++) {
        episc_text word = {at, 0};
        for (; at < end && !episc_is_space(*at); at++)
            word.size++;
        if (text_is(word, "-1"))
            spmf->clock++;
        else if (text_is(word, "-2"))
            end_group(spmf->rows);
        else if (text_starts(word, "<"))
            read_stamp(spmf, word);
        else if (word.size > 0)
            read_item(spmf, word, time);
    }
    spmf->clock++;
}

void read_spmf(reader *in) {
    spmf_reader spmf = {
        .in = in, .rows = new_collector(in, false, true), .items = {.memory = in->memory}};
    text_buffer whole = {.memory = in->memory};
    for (fragment part; next_fragment(in, &part);) {
        append_bytes(&whole, part.text.bytes, part.text.size);
        if (whole.bytes.count > LONGEST_RECORD)
            fail_line(in, in->line, "a line may take at most %d MB", LONGEST_RECORD_MB);
        if (!part.ends_line)
            continue;
        const episc_text line = episc_trim(buffer_text(&whole));
        if (text_starts(line, "@ITEM="))
            name_item(&spmf, line);
        else if (line.size > 0 && !strchr("@#%", line.bytes[0]))
            read_items(&spmf, line);
        clear_buffer(&whole);
    }
    finish_rows(spmf.rows);
}
