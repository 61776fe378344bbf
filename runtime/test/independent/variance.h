/* The variance of window lengths, overlaps included, and the variance that a counted model adds.
 * docs/statistics.md has the formulas. The compiler calls this too, for an endless sequence. */
#ifndef EPISC_INDEPENDENT_VARIANCE_H
#define EPISC_INDEPENDENT_VARIANCE_H

#include "base/parallel.h"
#include "test/independent/paths.h"

typedef struct {
    double variance;
    double fit_variance;
} episc_spread;

typedef struct {
    const episc_set *set;
    const double *places; /* what episc_tally_places gives, or NULL for an endless sequence */
    size_t window;        /* the set's, or the longest sequence if that is shorter */
    episc_crew crew;
    const uint64_t *limits; /* or NULL. Episodes of one shape have one limit. */
} episc_spread_request;

/* For up to EPISC_PATHS_AT_ONCE walked episodes of one shape. Returns false when memory runs out.
 */
bool episc_spreads_of(episc_paths *paths, size_t count, const episc_spread_request *request,
                      episc_kernel kernel, episc_spread *spreads);

/* Fills `spreads` by episode, with zeros where only one length fits. Returns false when memory
 * runs out. */
bool episc_spread_all(const episc_spread_request *request, episc_spread *spreads);

#endif
