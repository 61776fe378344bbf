/* A short cut for the usual line of JSON: one flat object, with no escapes. */
#ifndef EPISC_READ_FLAT_JSON_H
#define EPISC_READ_FLAT_JSON_H

#include "input/read/records.h"

/* Adds its fields to the record. Returns false, having added none, for any other line. */
bool add_flat_fields(record_reader *records, episc_text line, uint64_t number);

#endif
