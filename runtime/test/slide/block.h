/* Slides the labels of one block against each other, and counts its windows at each shift. */
#ifndef EPISC_SLIDE_BLOCK_H
#define EPISC_SLIDE_BLOCK_H

#include "test/rows.h"

typedef struct {
    uint64_t time; /* since its sequence began; or its place there */
    uint32_t rank; /* among its ties, if they have an order */
    uint32_t symbol;
} episc_held_event;

typedef VECTOR(episc_held_event) episc_held_events;

typedef struct {
    const episc_held_event *events;
    size_t count;
    uint64_t start;
    uint64_t ticks;
    uint64_t width; /* in ticks: its episodes are those whose limit comes to this */
} episc_block;

/* The room for that work, and its results. */
typedef struct {
    pool *memory;
    const episc_timed_set *set;
    episc_row_store rows;
    uint64_t *widths;  /* by episode */
    uint32_t *present; /* by symbol: its events in the block */
    uint64_t *bits;    /* by symbol: its place among the labels of the episode at hand */
    uint8_t *tied;
    uint64_t *starts;
    id_vector symbols;
    episc_held_events own;
    episc_held_events sides[2]; /* those that stay, and those that move */
    episc_held_events merged;
} episc_slider;

episc_slider episc_new_slider(pool *memory, const episc_timed_set *set);
void episc_slide_block(episc_slider *slider, const episc_block *block);

#endif
