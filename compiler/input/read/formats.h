/* One reader for each format. Each adds its source to the log. */
#ifndef EPISC_READ_FORMATS_H
#define EPISC_READ_FORMATS_H

#include "input/read/reader.h"

/* Tokens, lines, characters or an event stream. */
void read_plain(reader *in);

/* An event stream of version 2. */
void read_timed_stream(reader *in);

void read_text(reader *in);
void read_csv(reader *in);
void read_jsonl(reader *in);
void read_xes(reader *in);
void read_spmf(reader *in);
void read_fasta(reader *in);
void read_raw_log(reader *in);

#endif
