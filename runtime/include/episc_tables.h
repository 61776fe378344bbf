/* The compiled form of an episode set: what generated source defines and the runtime reads.
 * Programs that embed a scanner need only the fields marked "public". */
#ifndef EPISC_TABLES_H
#define EPISC_TABLES_H

#include <stddef.h>
#include <stdint.h>

/* The table formats this runtime reads. Generated source checks its own against them. */
#define EPISC_TABLE_FORMAT_OLDEST 1
#define EPISC_TABLE_FORMAT 3

/* Marks a field that older generated source leaves out, of which C++ would warn. */
#if defined(__cplusplus) && __cplusplus >= 201402L
#define EPISC_ADDED = {}
#else
#define EPISC_ADDED
#endif

/* Unsigned integers of 1, 2 or 4 bytes each. */
typedef struct {
    const void *items;
    uint32_t width;
} episc_array;

/* UTF-8 that may hold zero bytes. */
typedef struct {
    const char *bytes;
    size_t size;
} episc_text;

/* A perfect hash from text to symbol id. Id 0 stands for every symbol outside the set. */
typedef struct {
    uint32_t count;         /* public: ids run from 1 to count */
    const episc_text *text; /* public: by id */
    const uint64_t *keys;   /* two words for each id */
    uint64_t seed;
    uint32_t bucket_mask;
    uint32_t slot_mask;
    episc_array displacement; /* by bucket */
    episc_array slot_symbol;  /* of the same width */
} episc_symbols;

/* The machine M. State 0 is the empty episode, and parents come before their children.
 * An episode of one node needs no machine: its windows are its symbol's occurrences. */
typedef struct {
    uint32_t states;
    episc_array state_episode;  /* 1 + the first episode of two or more nodes there, or 0 */
    episc_array symbol_episode; /* by id: 1 + the first episode of that symbol alone, or 0 */

    /* The kernels number, from 1, only the symbols of larger episodes. */
    uint32_t letters;
    episc_array symbol_letter; /* by id */

    /* For the plain loop: the moves that each letter makes, children before parents. Edges that
     * share a letter and a target meet in a spare slot first, so they close one window. */
    uint32_t slots; /* states, then spare slots */
    episc_array first_move;
    episc_array move_source;
    episc_array move_target;

    /* For the lane kernel: the edges into each state, which read their sources' rows. A state with
     * two edges of letter 0 is a join: two parts with no symbol in common, in any order. It reads
     * their peak rows. A state with no edges is not needed. */
    uint32_t rows;         /* row 0 is the empty episode's; row 1 is never read */
    episc_array state_row; /* where a state leaves its value before each event */
    episc_array peak_row;  /* and after it */
    episc_array first_edge;
    episc_array edge_letter;
    episc_array edge_row;
} episc_machine;

/* The fixed states of a window machine. */
enum { EPISC_REJECT, EPISC_ACCEPT, EPISC_START };

/* A window machine reads a stretch of events backwards and accepts the minimal windows.
 * Episodes that differ only in their symbols share one. */
typedef struct {
    uint32_t states;     /* a step never leads to an earlier state, the first two aside */
    uint32_t labels;     /* distinct symbols; one more column serves all other symbols */
    uint32_t first_step; /* into episc_model.steps: a row for each state from EPISC_START */
} episc_shape;

/* What chance gives one episode in an endless sequence. */
typedef struct {
    uint32_t shape;
    uint32_t possible;      /* whether the model allows a window at all */
    uint32_t second_length; /* the shortest possible length above the node count, or 0 */
    uint32_t distribution; /* row of episc_model.distributions: an earlier episode's, or the next */
    double other_probability;
    double window_probability;
    double mean;
    double variance;
    double fit_variance;
} episc_expectation;

/* The fractions that `--exact` gives an episode, in order. One for each length follows. */
enum { EPISC_EXACT_WINDOW_PROBABILITY, EPISC_EXACT_MEAN, EPISC_EXACT_DISTRIBUTION };

typedef struct {
    double training_events;    /* 0 when the probabilities were given */
    const double *probability; /* by symbol id */
    const episc_expectation *expectations;
    const double *distributions; /* rows of `window` doubles: lengths 1, 2, ...; NULL if packed */
    uint32_t shape_count;
    const episc_shape *shapes;
    episc_array steps;
} episc_model;

/* From format 2, a model with no `distributions` is the start of this. Compilers read a large table
 * much faster as text. A row has, for each length, the double's bits in 16 upper-case
 * hexadecimal digits, and a space. */
typedef struct {
    episc_model model;
    const char *const *rows;
} episc_packed_model;

typedef struct {
    const char *name; /* public: NULL when it has none */
    const char *text; /* public */
    uint32_t nodes;
    uint32_t relations;
    uint32_t state;
    uint32_t next_of_state; /* 1 + the next episode listed for the same state, or 0 */
    uint32_t hypothesis;    /* the first equivalent episode, often itself */
} episc_episode;

typedef enum { EPISC_TOKENS, EPISC_LINES, EPISC_CHARS, EPISC_EVENT_STREAM } episc_split;

struct episc_set;
struct episc_result;

/* Replaces a result's P-values. `places[k]` is the number of places where k events fit. */
typedef void episc_tail_method(const struct episc_set *set, uint32_t episode, const double *places,
                               struct episc_result *result);

typedef struct episc_set {
    uint32_t format;
    uint32_t window; /* public */
    uint64_t min_windows;
    episc_split split;
    uint32_t per_line;
    const char *source; /* the .ep file's name, for messages */
    const char *input;  /* its input format, and the flags that shape events: "csv --key" */

    uint32_t episode_count;        /* public */
    const episc_episode *episodes; /* public */
    episc_array first_label;       /* by episode: its distinct symbols, in its shape's order */
    episc_array label_symbol;
    episc_array label_nodes;

    episc_symbols symbols;
    episc_machine machine;
    const episc_model *model;            /* NULL: count, but test nothing */
    episc_tail_method *tail EPISC_ADDED; /* from format 3; NULL for the normal curve */
} episc_set;

#endif
