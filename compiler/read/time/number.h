/* Times that are plain numbers. */
#ifndef READ_TIME_NUMBER_H
#define READ_TIME_NUMBER_H

#include "read/time/moment.h"

bool parse_plain_number(const char *text, moment *value, time_clues *clues);

/* Takes an open mark to part thousands. */
moment as_thousands(moment value);

#endif
