/* Takes ids or text, keeps track of sequences, and hands the events to a kernel. */
#include "scan/scanner.h"

/* The lane kernel's wide counters hold this many events. */
enum { LONGEST_BATCH = 1 << 22 };

static uint64_t *length_count(const episc_scanner *scanner, uint64_t length) {
    return &scanner->lengths[episc_min(length, episc_run_in(scanner->set))];
}

static void extend_sequence(episc_scanner *scanner, size_t events) {
    scanner->sequences += scanner->position == 0 && events > 0;
    scanner->position += events;
    scanner->events += events;
}

static void close_sequence(episc_scanner *scanner) {
    ++*length_count(scanner, scanner->position);
    scanner->position = 0;
}

static void tally_events(episc_scanner *scanner, const uint32_t *ids, episc_scanned scanned) {
    const uint64_t once = EPISC_SMALL || !scanned.has_counted;
    const size_t looked_at = once || scanned.has_others ? scanned.count : 0;
    const uint32_t symbols = scanner->set->symbols.count;
    uint64_t *occurrences = scanner->occurrences;
    size_t run_start = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < looked_at; i++) {
        if (__builtin_expect(ids[i] <= symbols, 1)) {
            occurrences[ids[i]] += once;
        } else if (ids[i] == EPISC_END_SEQUENCE) {
            extend_sequence(scanner, i - run_start);
            close_sequence(scanner);
            run_start = i + 1;
        } else {
            occurrences[EPISC_OTHER]++;
        }
    }
    extend_sequence(scanner, scanned.count - run_start);
}

/* The plain loop carries the state from batch to batch. So it takes the head of each, and after
 * the lanes it catches up on the tail. */
static episc_scanned scan_batch(episc_scanner *scanner, const uint32_t *ids, size_t count) {
    const size_t edge = scanner->set->window - 1;
    const episc_route route = episc_pick_route(scanner, ids, count);
    if (route.kernel == EPISC_SCALAR) {
        episc_plain_scan(scanner, ids, count, true);
        return (episc_scanned){.count = count};
    }
    episc_plain_scan(scanner, ids, edge, true);
    const episc_scanned scanned = episc_lane_scan(scanner, route, ids, count);
    scanner->time += scanner->set->window;
    episc_plain_scan(scanner, ids + scanned.count - edge, edge, false);
    return scanned;
}

static size_t feed_batch(episc_scanner *scanner, const uint32_t *ids, size_t count) {
    const episc_scanned scanned = scan_batch(scanner, ids, (size_t)episc_min(count, LONGEST_BATCH));
    tally_events(scanner, ids, scanned);
    return scanned.count;
}

/* The tally comes first, since a reported window takes its position from it. */
static size_t feed_reported(episc_scanner *scanner, const uint32_t *id) {
    tally_events(scanner, id, (episc_scanned){.count = 1});
    if (*id <= scanner->set->symbols.count)
        episc_plain_report(scanner, *id);
    else
        episc_plain_scan(scanner, id, 1, true);
    return 1;
}

void episc_feed(episc_scanner *scanner, const uint32_t *symbols, size_t count) {
    for (size_t at = 0; at < count;)
        at += scanner->callback ? feed_reported(scanner, symbols + at)
                                : feed_batch(scanner, symbols + at, count - at);
}

/* A sequence cut in two is counted as ended at the cut, and that count is taken back where it
 * resumes. The two cancel, modulo 2^64, when the pieces are added. */
void episc_resume(episc_scanner *scanner, const uint32_t *before, size_t count) {
    close_sequence(scanner);
    while (scanner->position < count && before[count - 1 - scanner->position] != EPISC_END_SEQUENCE)
        scanner->position++;
    --*length_count(scanner, scanner->position);
    const size_t edge = (size_t)episc_min(scanner->position, scanner->set->window - 1);
    scanner->time += scanner->set->window;
    if (edge > 0)
        episc_plain_scan(scanner, before + count - edge, edge, false);
}

static void feed_pending(episc_scanner *scanner, size_t size) {
    episc_pending *pending = &scanner->pending;
    char *text = pending->raw;
    size_t text_size = size;
    if (!episc_is_ascii(text, size)) {
        bool legacy = false;
        text_size =
            episc_clean(text, size, pending->layout.split == EPISC_TOKENS, pending->clean, &legacy);
        text = pending->clean;
    }
    const episc_symbols *symbols = &scanner->set->symbols;
    const size_t count = episc_split_ids(symbols, pending->layout, episc_kernel_of(scanner), text,
                                         text_size, pending->ids);
    pending->size -= size;
    __builtin_memmove(pending->raw, pending->raw + size, pending->size);
    episc_feed(scanner, pending->ids, count);
}

void episc_feed_bytes(episc_scanner *scanner, const void *bytes, size_t size) {
    episc_pending *pending = &scanner->pending;
    for (const char *next = bytes; size > 0;) {
        const size_t taken = (size_t)episc_min(size, pending->capacity - pending->size);
        __builtin_memcpy(pending->raw + pending->size, next, taken);
        pending->size += taken;
        next += taken;
        size -= taken;
        const size_t cut = episc_last_cut(pending->layout.split, pending->raw, pending->size);
        if (cut > 0)
            feed_pending(scanner, cut);
        else if (pending->size == pending->capacity)
            pending->size -= 64; /* What stays is still too long to be a symbol of the set. */
    }
}

void episc_end_sequence(episc_scanner *scanner) {
    const uint32_t end = EPISC_END_SEQUENCE;
    feed_pending(scanner, scanner->pending.size);
    episc_feed(scanner, &end, 1);
}
