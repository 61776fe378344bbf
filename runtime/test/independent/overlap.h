/* note [The product machine]
 * The product of a window machine with itself, laid out once for all episodes of a shape.
 *
 * Read backwards, two overlapping windows are: some events of the later one alone, which leave its
 * machine in an *entry* state; shared events, on the last of which it accepts and leaves the
 * earlier one's machine in an *exit* state; and the rest of the earlier one. */
#ifndef EPISC_INDEPENDENT_OVERLAP_H
#define EPISC_INDEPENDENT_OVERLAP_H

#include "scan/base.h"

typedef struct {
    uint32_t *items;
    size_t count;
    size_t capacity;
} episc_list;

/* Nodes below `states` are the exits. The others are pairs of states, and an edge never leads to
 * a higher node. A step is an index into `next`. */
typedef struct {
    uint32_t states;
    uint32_t columns;
    uint32_t *next; /* by state and column */
    uint32_t nodes;
    episc_list first_edge; /* by node */
    episc_list edge_target;
    episc_list edge_step; /* of the later window's machine */
    episc_list pair;      /* by node: the later window's state times `states`, plus the earlier's */
    episc_list entry_node; /* by entry, or 0 */

    bool by_offset;           /* if so, the next three are of no use: see offsets.c */
    episc_list first_reached; /* by entry */
    episc_list reached; /* the nodes that an entry reaches, rising: exits first, itself last */
    size_t links;       /* pairs of an entry and an exit that it reaches */

    size_t room; /* items that the lists may still take */
    bool out_of_memory;
} episc_overlap;

enum { EPISC_OFFSETS_AT_ONCE = 8 };

/* Returns false if it needs more than `limit` items, or more memory. Free it either way. */
bool episc_overlap_build(episc_overlap *overlap, const episc_model *model, uint32_t shape,
                         size_t window, size_t limit);

/* The steps of product nodes that one variance takes. */
uint64_t episc_overlap_work(const episc_overlap *overlap, size_t window);
void episc_overlap_free(episc_overlap *overlap);

#endif
