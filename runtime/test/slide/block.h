/* Slides the labels of one block against each other, and counts its windows at each shift. */
#ifndef EPISC_SLIDE_BLOCK_H
#define EPISC_SLIDE_BLOCK_H
#include "test/recount.h"
#include "test/rows.h"

typedef struct {
    const episc_held_event *events;
    size_t count;
    uint64_t start;
    uint64_t ticks;
    uint64_t width; /* in ticks: its episodes are those whose limit comes to this */
} episc_block;

/* An arrow between two labels, by their places. `shifts` has a bit for each shift at which it can
 * hold, by whether its first label moves and then its second. */
typedef struct {
    uint32_t from;
    uint32_t to;
    uint32_t shifts[2][2];
} episc_slid_arrow;

/* The room for that work. */
typedef struct {
    pool *memory;
    const episc_timed_set *set;
    episc_recounter *counter;
    episc_row_store *rows;
    uint64_t *widths;  /* by episode; 0 if it is not slid */
    uint32_t *present; /* by symbol: its events in the block */
    id_vector symbols;
    episc_held_events own;
    episc_held_events sides[2]; /* those that stay, and those that move */
    episc_held_events merged;
    VECTOR(episc_slid_arrow) arrows;
    uint64_t moves[EPISC_SHIFTS];
    /* By label and shift: its first and its last event. */
    episc_held_event (*ends)[2][EPISC_SHIFTS];
} episc_slider;

episc_slider episc_new_slider(pool *memory, episc_recounter *counter, episc_row_store *rows,
                              episc_null null);

void episc_slide_block(episc_slider *slider, const episc_block *block);

#endif
