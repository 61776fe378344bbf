/* Python writes NaN and Infinity, which JSON lacks. This turns them into null before parsing. */
#ifndef READ_JSON_MENDER_H
#define READ_JSON_MENDER_H

#include "read/reader.h"

typedef struct {
    text_buffer waiting; /* the end of the last fragment, which may have cut a word or an escape */
    text_buffer mended;
    bool quoted;
} json_mender;

json_mender new_json_mender(pool *memory);

/* The text lasts until the next call. */
episc_text mend_json(json_mender *mender, fragment part);

#endif
