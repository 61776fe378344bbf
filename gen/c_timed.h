/* Prints an episc_timed_set as constant tables, after those of its episc_set. */
#ifndef GEN_C_TIMED_H
#define GEN_C_TIMED_H

#include "gen/c_writer.h"

void write_timed_tables(c_writer *writer, const episc_timed_set *timed);

#endif
