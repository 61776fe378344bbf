/* The tables that read raw lines, as C. */
#ifndef EPISC_GEN_C_LINES_H
#define EPISC_GEN_C_LINES_H
#include "episc_lines.h"
#include "gen/c_writer.h"

/* Defines $_lines. */
void write_line_tables(c_writer *writer, const episc_line_set *lines);

#endif
