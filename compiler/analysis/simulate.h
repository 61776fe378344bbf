/* Draws events from a set's model. */
#ifndef ANALYSIS_SIMULATE_H
#define ANALYSIS_SIMULATE_H

#include "analysis/prepare.h"

/* Writes plain text where the set would read that back as it was drawn, and a stream elsewhere. */
void write_simulation(const prepared_set *prepared, const episc_simulation *draw, FILE *out);

#endif
