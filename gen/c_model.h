/* The tables of a set's model, as C. */
#ifndef GEN_C_MODEL_H
#define GEN_C_MODEL_H

#include "gen/c_writer.h"
#include "gen/view.h"

/* The oldest format that holds the tables as they are written, so that most runtimes read them. */
uint32_t table_format_of(const episc_set *set);

/* Returns the expression for the model's address. */
const char *write_model(c_writer *writer, const episc_set *set);
void write_fractions(c_writer *writer, const set_view *view);

#endif
