/* Pictures of the machines. */
#ifndef GEN_DOT_H
#define GEN_DOT_H

#include "lower/program.h"

/* In the order of the --machine flag's choices. */
typedef enum { DRAW_M, DRAW_SM, DRAW_CO } drawn_machine;

const machine *machine_to_draw(const program *built, drawn_machine which);
void print_dot(FILE *out, const program *built, drawn_machine which);

/* Runs Graphviz. Fails at once if it is missing, or if the graph would take it too long. */
void print_svg(FILE *out, const program *built, drawn_machine which);

#endif
