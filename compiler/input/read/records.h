/* Rows whose columns come by name, as in JSON and XES. */
#ifndef EPISC_READ_RECORDS_H
#define EPISC_READ_RECORDS_H

#include "input/read/columns.h"
#include "input/read/rows.h"

typedef struct {
    reader *in;
    row_collector *rows;
    column_vector wanted;
    text_buffer text;    /* the fields' names and values, back to back */
    VECTOR(size_t) ends; /* two for each field */
    VECTOR(episc_text) names;
    VECTOR(episc_text) first_names;
    text_vector cells;
    interner all_names; /* if the set has keys after `by` */
    text_buffer joined;
    uint64_t count;
} record_reader;

record_reader *new_record_reader(row_collector *rows);
void add_field(record_reader *records, episc_text name, episc_text value, uint64_t line);

/* Hands the fields over as a row. */
void end_record(record_reader *records, uint64_t line);

/* Forgets all fields but the first `kept`. */
void drop_fields(record_reader *records, size_t kept);
size_t count_fields(const record_reader *records);

/* For a row_format, once there has been a record. */
record_reader *fork_records(const record_reader *records, row_collector *rows);
void join_records(record_reader *records, const record_reader *fork);

/* Fails if no record had one of the columns. */
void finish_records(record_reader *records);

#endif
