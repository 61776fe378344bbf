/* What the back ends show of a program, as plain structs. */
#ifndef EPISC_LOWER_DRAWING_H
#define EPISC_LOWER_DRAWING_H

#include "core/lower/program.h"
#include "episc_compiler.h"
#include "gen/graph.h"
#include "gen/view.h"

set_view view_program(pool *memory, const program *built);

/* Draws the machine of `part`, which holds some or all of the episodes of `whole`. States of M
 * carry the numbers that they have in the tables of `whole`. */
graph draw_machine(pool *memory, const program *whole, const program *part,
                   episc_drawn_machine which);

/* A node for each of an episode's, and an edge for each direct relation. */
graph draw_episode(pool *memory, const episode *order, const char *const *spellings);

/* What a timed scanner tracks in place of M, for some episodes, or with none chosen for all. */
graph draw_timed(pool *memory, const program *built, id_span chosen);

#endif
