/* Times that are plain numbers. */
#ifndef EPISC_TIME_NUMBER_H
#define EPISC_TIME_NUMBER_H

#include "input/time/moment.h"

bool parse_plain_number(const char *text, moment *value, time_clues *clues);

/* Reads a number such as 20240305 or 20240305140709 as a date. Returns false if it is none. */
bool as_packed_date(moment number, moment *date);

/* Takes an open mark to part thousands. */
moment as_thousands(moment value);

#endif
