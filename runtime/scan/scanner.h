/* A scanner's state, shared by the kernels. */
#ifndef EPISC_SCAN_SCANNER_H
#define EPISC_SCAN_SCANNER_H

#include "scan/cpu.h"
#include "scan/split.h"

typedef struct {
    uint64_t start; /* the latest time from which the events so far cover the state */
    uint64_t windows;
    uint64_t total_length;
} episc_slot;

/* Text that episc_feed_bytes holds until it knows where an event ends. */
typedef struct {
    episc_layout layout;
    char *raw;
    char *clean;
    size_t size;
    size_t capacity;
    uint32_t *ids;
} episc_pending;

struct episc_scanner {
    const episc_set *set;
    episc_kernel kernel;
    episc_kernel widest; /* the best that the CPU and the memory allow */
    episc_window_callback *callback;
    void *context;

    /* The plain loop's clock. It jumps a window between sequences, so old starts expire. */
    uint64_t time;
    episc_slot *slots;

    uint64_t events;
    uint64_t sequences;
    uint64_t position;     /* events in the open sequence */
    uint64_t *occurrences; /* by symbol id */
    uint64_t *lengths;     /* closed sequences by length, capped at episc_run_in */

    void *workspace; /* the lane kernel's, or NULL */
    uint32_t *steps; /* its packed input */
    episc_pending pending;
};

/* Two overlapping windows span at most 2K - 1 events, so nothing older than this many matters. */
EPISC_INLINE size_t episc_run_in(const episc_set *set) {
    return 2 * (size_t)set->window;
}

EPISC_INLINE episc_kernel episc_kernel_of(const episc_scanner *scanner) {
    return scanner->kernel == EPISC_AUTO ? scanner->widest : scanner->kernel;
}

/* The size of the set's longest symbol, in bytes. */
size_t episc_longest_symbol(const episc_set *set);

/* The memory that episc_init wants for a scanner with every kernel. */
size_t episc_state_size(const episc_set *set);

/* Continues at another place in the input. `before` are the episc_run_in ids that precede it, or
 * all since its sequence began. Counts of pieces scanned this way add up to those of the whole. */
void episc_resume(episc_scanner *scanner, const uint32_t *before, size_t count);

/* Runs the plain loop, and counts windows only when told to. */
void episc_plain_scan(episc_scanner *scanner, const uint32_t *ids, size_t count, bool counting);

/* Runs the plain loop on one event of the open sequence, and calls back for its windows. */
void episc_plain_report(episc_scanner *scanner, uint32_t id);

typedef struct {
    episc_kernel kernel;
    bool packed; /* see scan/lanes.h */
} episc_route;

/* The ids that a kernel took. Packing reads each of them anyway, and so counts them. */
typedef struct {
    size_t count;
    bool has_counted; /* the occurrences of those up to the set's last symbol */
    bool has_others;  /* beyond it; only known if it has counted */
} episc_scanned;

/* Counts the windows that end after the first K - 1 ids. The plain loop's starts are untouched.
 * It takes all ids, or at least K. */
episc_scanned episc_lane_scan(episc_scanner *scanner, episc_route route, const uint32_t *ids,
                              size_t count);

/* The way likely to scan these ids fastest. */
episc_route episc_pick_route(const episc_scanner *scanner, const uint32_t *ids, size_t count);

#endif
