/* Scan keyed events for the minimal windows of a timed set: one whose episodes have limits of their
 * own, limits in time, or the slide test. A scanner belongs to one thread at a time, and allocates
 * nothing. Times are nanoseconds. */
#ifndef EPISC_TIMED_H
#define EPISC_TIMED_H

#include "episc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The tables. Programs need only the fields marked "public". ---- */

#define EPISC_TIMED_FORMAT_OLDEST 1
#define EPISC_TIMED_FORMAT 2

/* Node 0 stands for the present. A goal has no symbol, and the sinks of a layout as its parents. A
 * guard, for `not`, has no parents, and its symbol clears the start of its `twin`. */
typedef struct {
    uint32_t symbol;
    uint32_t twin; /* the node of its symbol that takes an earlier event, perhaps tied; or 0 */
    uint32_t first_parent; /* nodes that come strictly earlier, padded with zeros to two or more */
    uint32_t parents;
} episc_node;

/* A layout is the episode with the nodes of each symbol put in one order. Most have only one. */
typedef struct {
    uint32_t first_node; /* of all its layouts, parents first */
    uint32_t first_goal; /* follows them: one for each layout */
    uint32_t layouts;
    uint32_t first_cut;
    uint32_t cuts;
} episc_timed_episode;

typedef struct episc_timed_set {
    uint32_t format;
    const episc_set *set; /* public: the symbols and the episodes' names; not for episc_init */
    uint32_t in_time;     /* public: limits are durations, not lengths in events */
    uint32_t ties_in_order;
    uint32_t slides;          /* its null is the slide test */
    uint32_t has_min_windows; /* otherwise the null's default holds */
    uint64_t tick;
    uint64_t window; /* the limit of episodes that have none of their own, or EPISC_NO_WINDOW */
    const uint64_t *limits; /* public: by episode */
    const episc_timed_episode *episodes;
    const uint64_t *cuts; /* the labels that slide, as bits in the order of set->label_symbol */

    uint32_t node_count;
    const episc_node *nodes;
    const uint32_t *parents;

    /* By symbol id: its nodes, children first, and its episodes, those that it can end first. */
    const uint32_t *first_update;
    const uint32_t *updates;
    const uint32_t *first_use;
    const uint32_t *endings; /* how many it can end */
    const uint32_t *uses;

    const struct episc_rules *rules EPISC_ADDED; /* public: see episc_rules.h. NULL in format 1 */
} episc_timed_set;

#define EPISC_NO_WINDOW UINT64_MAX

/* ---- Scanning ---- */

/* Bytes for so many live keys. A generated header fills in the rest. */
#define EPISC_TIMED_SIZE(keys, words_per_key, episodes)                                            \
    (512 + 24 * (size_t)(episodes) + ((size_t)(keys) + 1) * (288 + 9 * (size_t)(words_per_key)))

typedef struct episc_timed_scanner episc_timed_scanner;

/* After a refusal nothing has changed, and the event is not counted. */
typedef enum { EPISC_TAKEN, EPISC_NO_ROOM, EPISC_BACKWARDS } episc_timed_status;

/* Under limits in events, `start` and `end` count the key's events from 1. Otherwise they are 0. */
typedef struct {
    uint32_t episode;
    uint64_t key;
    int64_t start_time;
    int64_t end_time;
    uint64_t start;
    uint64_t end;
} episc_timed_window;

typedef void episc_timed_callback(void *context, const episc_timed_window *window);

/* The windows' total length, in nanoseconds or events, is high x 2^32 + low. */
typedef struct {
    uint64_t windows;
    uint64_t length_high;
    uint64_t length_low;
} episc_timed_counts;

/* A key is live from an event of the set's until the longest limit has passed; then its room goes
 * to another. Under limits in events it is live until episc_timed_end. */
size_t episc_timed_size(const episc_timed_set *set, size_t live_keys);

/* Starts a scanner in memory of any alignment, which must then stay in place. Returns NULL if there
 * is no room for one key, or if this runtime cannot read the set's format. */
episc_timed_scanner *episc_timed_init(const episc_timed_set *set, void *memory, size_t size);

/* Goes on in other memory, and frees the old for any use. Returns NULL if the new is smaller. */
episc_timed_scanner *episc_timed_move(const episc_timed_scanner *scanner, void *memory,
                                      size_t size);

void episc_timed_on_window(episc_timed_scanner *scanner, episc_timed_callback *callback,
                           void *context);

/* Counts only windows that do not overlap, taken from the left. Call it before any event. */
void episc_timed_keep_disjoint(episc_timed_scanner *scanner);

/* Takes an id from episc_symbol. Under limits in time, times must not fall, whatever the key; and a
 * window counts once a later time comes, since a tied event could still tighten it. */
episc_timed_status episc_timed_feed(episc_timed_scanner *scanner, uint64_t key, int64_t time,
                                    uint32_t symbol);

/* For a quiet spell: calls back now for the windows that end at the latest time. They are counted
 * as usual, and not called back again. */
void episc_timed_peek(episc_timed_scanner *scanner);

/* Ends the sequence of every key. Time may then start afresh. */
void episc_timed_end(episc_timed_scanner *scanner);

episc_timed_counts episc_timed_count(const episc_timed_scanner *scanner, uint32_t episode);

/* A refusal's cause, and the way out. */
const char *episc_timed_explain(episc_timed_status status);

/* ---- The slide test ---- */

/* The status of an episode with a single label, which cannot be slid against itself. */
#define EPISC_ONE_LABEL ((episc_status)(EPISC_TESTED + 1))

/* And under the shuffle test, of one with no arrow between different symbols. */
#define EPISC_NO_ORDER ((episc_status)(EPISC_TESTED + 2))

enum { EPISC_SHIFTS = 16 };

/* What the test adds to an episc_result. Undefined values are NaN. */
typedef struct episc_slide_result {
    uint64_t block_windows;
    double total_length; /* in seconds or events */
    double lift;
    double log_p;
    double log_q;
    uint64_t slid[EPISC_SHIFTS]; /* windows at each shift, for the cut that explains the most */
} episc_slide_result;

/* A timed scanner's whole command line. Returns the exit status, or exits with it. */
int episc_timed_main(const episc_timed_set *set, int argc, char **argv);

#ifdef __cplusplus
}
#endif

#endif
