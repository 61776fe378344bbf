/* Reads data into a log, and learns its templates on the way. */
#ifndef EPISC_READ_LOAD_H
#define EPISC_READ_LOAD_H

#include "input/read/input.h"

/* Adds all of it to a log, and drains that. */
void read_data(data_files *files, event_log *log);

/* All of it, in memory. */
const event_log *load_log(data_files *files, bool keeps_lines);

#endif
