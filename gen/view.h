/* A compiled set, as the back ends see it. */
#ifndef GEN_VIEW_H
#define GEN_VIEW_H

#include "base/digits.h"
#include "episc_lines.h"
#include "episc_timed.h"

typedef struct {
    const episc_set *set;
    const episc_timed_set *timed; /* or NULL */
    const episc_line_set *lines;  /* or NULL */
    const char *file_name;
    const char *const *fractions; /* a row for each distribution, or NULL */
    uint32_t states[3];           /* of M, sm(M) and co(M); zeros if it needs none */
    const char *const *legend;    /* by state, from 1: the episode that it stands for */
    uint32_t legend_count;        /* huge sets name only their first states */
} set_view;

static inline size_t fractions_in_row(const set_view *view) {
    return EPISC_EXACT_DISTRIBUTION + (size_t)view->set->window;
}

static inline const char *const *fractions_of(const set_view *view, uint32_t index) {
    return view->fractions +
           view->set->model->expectations[index].distribution * fractions_in_row(view);
}

#endif
