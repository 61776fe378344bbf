/* Cuts a log in two: one half to mine, and one to test. */
#ifndef EPISC_LOG_HALVES_H
#define EPISC_LOG_HALVES_H

#include "input/log/log.h"

/* Odd sequences train and even ones test, if there are enough. Otherwise each is cut in half. */
bool splits_by_sequence(const event_log *log);

/* The halves share the whole's names. */
void split_log(pool *memory, const event_log *log, event_log *train, event_log *test);

#endif
