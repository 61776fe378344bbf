/* The probabilities of all paths through an episode's window machine and its product.
 *
 * note [Scaling]
 * A window of rare symbols can be less likely than the smallest double. So each state has
 * a scale, about the probability of its likeliest path to acceptance, and a step's weight is its
 * probability times the scale of its target over that of its source. Every window's weight is
 * then its probability over the scale of the start, which cancels in each ratio that we report.
 * Scales are powers of two, and cost no precision. */
#ifndef EPISC_INDEPENDENT_PATHS_H
#define EPISC_INDEPENDENT_PATHS_H

#include "test/independent/overlap.h"

/* Each series has `stride` items, indexed by a number of steps from 0 to `window`. */
typedef struct {
    const episc_overlap *overlap;
    size_t window;
    size_t stride;
    bool is_endless; /* if so, the links are summed at once, and have no series */
    double endless_overlaps;
    double *probability; /* by column */
    double *weight;      /* by step */
    double *scale;       /* by state */
    double *forward;     /* a series by state: from the start to the state */
    double *backward;    /* a series by state: from the state to acceptance */
    double *transit;     /* a series by link, from entry to exit; or room for offsets.c */
    double *spare;       /* three series by state, for the caller */
    uint32_t *link_entry;
    uint32_t *link_exit;
} episc_paths;

/* The most doubles that the series of episc_paths take. */
size_t episc_paths_size(const episc_overlap *overlap, size_t window);

/* Makes room for the episodes of one shape. Returns false when memory runs out. */
bool episc_paths_init(episc_paths *paths, const episc_overlap *overlap, size_t window,
                      bool is_endless);
void episc_paths_free(episc_paths *paths);

/* Fills all but the links, for an episode that the model allows. */
void episc_paths_walk(episc_paths *paths, const episc_set *set, uint32_t episode);

/* The weight of staying at a node of the product. An exit stands for its state of the machine. */
double episc_loop_weight(const episc_paths *paths, uint32_t node);

/* Sums, over pairs of overlapping windows, weight times places times both deviations. */
double episc_overlaps_by_offset(const episc_paths *paths, const double *places, double mean);

enum { EPISC_PATHS_AT_ONCE = 8 };

/* Fills the links for up to EPISC_PATHS_AT_ONCE episodes of one shape, side by side. In an endless
 * sequence it weighs each link by two series of `spare`, its entry's and then its exit's. */
bool episc_paths_walk_product(episc_paths *paths, size_t count, episc_kernel kernel);

#endif
