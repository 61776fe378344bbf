/* Tables whose columns are aligned with spaces, as commands print them. */
#ifndef READ_ALIGNED_H
#define READ_ALIGNED_H

#include "read/reader.h"

/* Whether the first line has the wanted names between spaces, and not between delimiters. */
bool is_aligned(const reader *in);
void read_aligned(reader *in);

#endif
