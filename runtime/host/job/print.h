/* Rows and their fields, as each output format wants them. */
#ifndef EPISC_JOB_PRINT_H
#define EPISC_JOB_PRINT_H

#include "base/digits.h"
#include "episc_job.h"

/* Pads with spaces to a width, which a longer text overruns. */
void episc_print_padded(FILE *out, const char *text, size_t width);

/* Rows of named fields, as TSV, CSV or JSON objects. For TSV and CSV, print one row with `header`
 * set first: it gives the names in place of the values. */
typedef struct {
    FILE *out;
    episc_format format;
    bool header;
    bool in_lines; /* JSON objects are one to a line, in no list */
    size_t fields; /* in the open row */
    size_t rows;
} episc_record;

/* Starts a field, and returns whether its value should follow. */
bool episc_begin_field(episc_record *record, const char *name);
void episc_end_row(episc_record *record);

/* NULL and NaN are null in JSON, and empty elsewhere. */
void episc_put_literal(episc_record *record, const char *name, const char *literal);
void episc_put_text(episc_record *record, const char *name, const char *text);
void episc_put_count(episc_record *record, const char *name, uint64_t value);
void episc_put_real(episc_record *record, const char *name, double value);

/* Text for a JSON string, or for a cell that a spreadsheet must not take for a formula. */
void episc_print_text(FILE *out, episc_format format, const char *text);

/* A JSON string of text that may hold zero bytes. */
void episc_print_json_text(FILE *out, episc_text whole);

#endif
