/* Learns templates from what was read, and makes them a part of the options. */
#ifndef EPISC_READ_LEARNING_H
#define EPISC_READ_LEARNING_H
#include "input/raw/learn.h"
#include "input/read/reading.h"

shape_census new_census(pool *memory);

/* A key that is no column is captured wherever its name stands before a wildcard. */
void adopt_templates(reading *how, const shape_census *census);

/* For a log whose symbols are still messages. */
void learn_from_log(reading *how, event_log *log);

/* Drops the learned templates that no event of the log came to. */
void drop_unused_templates(reading *how, const event_log *log);

#endif
