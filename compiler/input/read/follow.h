/* Keeps reading a file as it grows, is truncated, or is rotated away. */
#ifndef EPISC_READ_FOLLOW_H
#define EPISC_READ_FOLLOW_H

#include "host/io/source.h"

/* Takes over a source of a regular file, and gives only whole lines. It ends when its context is
 * `ending`. Any other source comes back as it is. */
episc_source *follow_file(episc_source *source, const char *path);

#endif
