/* Tells from a source's first bytes whether it is text, and reads UTF-16. */
#ifndef EPISC_IO_ENCODING_H
#define EPISC_IO_ENCODING_H

#include "host/io/source.h"

#define EPISC_SAVED_MAGIC "\211episc\r\n"

/* Turns UTF-16 into UTF-8, and refuses what is plainly not text. */
episc_source *episc_as_text(episc_source *source);

bool episc_is_bzip2(episc_source *source);

/* Fails if the source is compressed, or of a binary format, in any encoding. */
void episc_refuse_packed(episc_source *source);

#endif
