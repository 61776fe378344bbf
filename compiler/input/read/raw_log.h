/* Raw logs, read by layouts: through the runtime's reader, as a scanner reads them. */
#ifndef EPISC_READ_RAW_LOG_H
#define EPISC_READ_RAW_LOG_H
#include "input/read/input.h"

/* Reads files into a log. What the options lack, layouts or templates, is guessed from them all. */
void read_raw_files(data_files *files, event_log *log);

#endif
