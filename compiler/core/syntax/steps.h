/* Steps: what a node of an episode takes, when that is more than one plain symbol.
 *
 * note [Steps as labels]
 * `a or b`, `x{5}`, `not x`, and any step under `by`, each become a label with a text of its own,
 * which no input can have. Canonical forms, machines and tables then treat it as any symbol, and
 * only the routes from symbols to steps know better. */
#ifndef EPISC_SYNTAX_STEPS_H
#define EPISC_SYNTAX_STEPS_H
#include "base/text.h"
#include "episc_compiler.h"

enum { MOST_REPEATS = 1000 };

typedef struct {
    const char *spelling; /* with no count and no `not` */
    bool has_or;
    bool is_negated;
    uint32_t count;
    uint32_t key;
    episc_texts symbols; /* in byte order */
} step;

typedef VECTOR(step) step_vector;

static inline bool is_step_label(episc_text label) {
    return label.size > 0 && label.bytes[0] == EPISC_STEP_MARK;
}

/* A plain symbol under the set's key is its own label. */
episc_text label_of_step(pool *memory, step taken);

/* The spelling of a plain symbol is NULL. */
step step_of_label(pool *memory, episc_text label);

/* With its count and its `not`. */
const char *spell_step(pool *memory, step taken);

/* How many symbols two steps share. */
size_t count_common_symbols(step a, step b);

#endif
