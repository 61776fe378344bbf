/* Prints an episc_set as constant tables. */
#ifndef GEN_C_TABLES_H
#define GEN_C_TABLES_H

#include "gen/c_writer.h"

void write_tables(c_writer *writer, const set_view *view);

#endif
