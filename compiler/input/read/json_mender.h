/* Mends JSON before it is parsed: Python's NaN and Infinity become null, and half a surrogate pair
 * U+FFFD. It also drops block comments, as the parser lets one run to the end of the file, and
 * reads all of it again for each line. */
#ifndef EPISC_READ_JSON_MENDER_H
#define EPISC_READ_JSON_MENDER_H

#include "input/read/reader.h"

typedef struct {
    text_buffer waiting; /* the end of the last fragment, which may have cut a word or an escape */
    text_buffer mended;
    bool quoted;
    bool in_line_comment;
    uint64_t comment_line; /* where the open comment starts, or 0 */
} json_mender;

json_mender new_json_mender(pool *memory);

/* The text lasts until the next call. */
episc_text mend_json(json_mender *mender, fragment part, uint64_t line);

#endif
