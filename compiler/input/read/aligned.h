/* Tables whose columns are aligned with spaces, as commands print them. */
#ifndef EPISC_READ_ALIGNED_H
#define EPISC_READ_ALIGNED_H

#include "input/read/reader.h"

/* Whether the first line has the wanted names between spaces, and not between delimiters. */
bool is_aligned(const reader *in);
void read_aligned(reader *in);

#endif
