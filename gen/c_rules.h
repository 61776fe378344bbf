/* A timed set's steps, keys and expectations, as C. */
#ifndef EPISC_GEN_C_RULES_H
#define EPISC_GEN_C_RULES_H
#include "episc_rules.h"
#include "gen/c_writer.h"

/* Defines $_rules. */
void write_rule_tables(c_writer *writer, const episc_timed_set *timed);

#endif
