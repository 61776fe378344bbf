/* Times as people and programs write them. */
#ifndef READ_TIME_WRITTEN_H
#define READ_TIME_WRITTEN_H

#include "read/time/moment.h"

/* The text has a zero byte after it. */
time_kind parse_time(episc_text text, moment *value, time_clues *clues);

#endif
