/* Raw logs whose lines are each judged alone: under --pattern, and for released sets, which have no
 * `line`. Several files may be one log. */
#ifndef EPISC_READ_LINE_BY_LINE_H
#define EPISC_READ_LINE_BY_LINE_H

#include "input/read/reader.h"

typedef struct raw_reader raw_reader;

/* `first` must stay open until the log is finished. */
raw_reader *start_raw_log(reader *first);
void read_raw_lines(raw_reader *raw, reader *in);
void finish_raw_log(raw_reader *raw);

#endif
