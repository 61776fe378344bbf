/* Times as people and programs write them. */
#ifndef EPISC_TIME_WRITTEN_H
#define EPISC_TIME_WRITTEN_H

#include "input/time/moment.h"

/* The text has a zero byte after it. */
time_kind parse_time(episc_text text, moment *value, time_clues *clues);

#endif
