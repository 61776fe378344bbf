/* Scan events for the minimal windows of a compiled episode set, and test their lengths.
 * A scanner belongs to one thread at a time. Only episc_test and episc_main allocate. */
#ifndef EPISC_H
#define EPISC_H

#include "episc_tables.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define EPISC_VERSION "1.1.0"

/* Bytes of state for a set with these dimensions. A generated header fills them in. The small
 * size leaves out the lane kernel's workspace, so such a scanner always runs the plain loop. */
#define EPISC_SMALL_STATE_SIZE(slots, symbols, window, longest_symbol)                             \
    (4096 + 24 * (size_t)(slots) + 8 * (size_t)(symbols) + 16 * (size_t)(window) +                 \
     24 * (size_t)(longest_symbol))
#define EPISC_STATE_SIZE(slots, symbols, window, longest_symbol, rows)                             \
    (EPISC_SMALL_STATE_SIZE(slots, symbols, window, longest_symbol) + 626000 +                     \
     112 * (size_t)(slots) + 16 * (size_t)(symbols) + 2048 * (size_t)(rows))

/* Ids that episc_feed takes beside those of the set's symbols. */
#define EPISC_OTHER 0u
#define EPISC_END_SEQUENCE 0xFFFFFFFFu

typedef struct episc_scanner episc_scanner;

typedef enum { EPISC_AUTO, EPISC_SCALAR, EPISC_VECTOR, EPISC_AVX2, EPISC_AVX512 } episc_kernel;

/* Sequences and positions count from 1, and `end` is inclusive. */
typedef struct {
    uint32_t episode;
    uint64_t sequence;
    uint64_t start;
    uint64_t end;
} episc_window;

typedef void episc_window_callback(void *context, const episc_window *window);

typedef struct {
    uint64_t windows;
    uint64_t total_length;
} episc_counts;

/* Starts a scanner in memory of any alignment, which must then stay in place. Returns NULL if
 * the memory is too small, or if the set's format is one that this runtime cannot read. */
episc_scanner *episc_init(const episc_set *set, void *memory, size_t size);

/* Forgets all input. The kernel, input format and callback stay. */
void episc_reset(episc_scanner *scanner);

/* Returns false, and changes nothing, if the CPU or the scanner's memory cannot run it. */
bool episc_use_kernel(episc_scanner *scanner, episc_kernel kernel);

/* Overrides how episc_feed_bytes cuts text into events. Call it between sequences. */
void episc_use_input(episc_scanner *scanner, episc_split split, bool per_line);

/* Calls back as each window closes, from the plain loop. NULL turns it off. */
void episc_on_window(episc_scanner *scanner, episc_window_callback *callback, void *context);

/* The id of a symbol given as composed UTF-8, or EPISC_OTHER. */
uint32_t episc_symbol(const episc_set *set, const char *bytes, size_t size);

/* Both take pieces of any size. An id outside the set counts as EPISC_OTHER. An event in text
 * counts once its end is seen: at the next separator, or at episc_end_sequence. */
void episc_feed(episc_scanner *scanner, const uint32_t *symbols, size_t count);
void episc_feed_bytes(episc_scanner *scanner, const void *bytes, size_t size);
void episc_end_sequence(episc_scanner *scanner);

uint64_t episc_events(const episc_scanner *scanner);
uint64_t episc_sequences(const episc_scanner *scanner);
episc_counts episc_count(const episc_scanner *scanner, uint32_t episode);

typedef enum { EPISC_SHORT, EPISC_TWO_SIDED } episc_side;
typedef enum { EPISC_BH, EPISC_BY, EPISC_HOLM, EPISC_UNADJUSTED } episc_adjustment;

typedef enum {
    EPISC_NO_MODEL,
    EPISC_IMPOSSIBLE,
    EPISC_CONSTANT_LENGTH,
    EPISC_FEW_WINDOWS,
    EPISC_TESTED
} episc_status;

typedef struct {
    uint64_t min_windows;
    double alpha;
    episc_side side;
    episc_adjustment adjustment;
} episc_test_options;

#define EPISC_NOT_FOLDED 0xFFFFFFFFu

/* Undefined values are NaN. P-values are natural logarithms, as they often lie below 1e-308. */
typedef struct episc_result {
    episc_status status;
    uint64_t windows;
    uint64_t total_length;
    double mean;
    double expected_windows;
    double expected_mean;
    double variance;
    double fit_variance;
    double z;
    double log_p_short;
    double log_p_two;
    double log_q_short;
    double log_q_two;
    bool significant;
    uint32_t folded_into; /* the leader's index, or EPISC_NOT_FOLDED */
    uint32_t folded;      /* how many episodes this one leads */
} episc_result;

/* The set's own min-windows, alpha 0.05, the short side, and Benjamini-Hochberg. */
episc_test_options episc_default_options(const episc_set *set);

/* Tests what was fed so far, and writes one result for each episode. The scan can go on.
 * NULL options mean the defaults. Returns false when memory runs out. */
bool episc_test(const episc_scanner *scanner, const episc_test_options *options,
                episc_result *results);

/* The `tail` of a set that says 'tail saddlepoint'. */
void episc_saddlepoint(const episc_set *set, uint32_t episode, const double *places,
                       episc_result *result);

/* A scanner's whole command line. Returns the exit status, or exits with it. */
int episc_main(const episc_set *set, int argc, char **argv);

#ifdef __cplusplus
}
#endif

#endif
