/* What a log's rows have beside their event, key and time. A row is known here by its number. */
#ifndef EPISC_LOG_FIELDS_H
#define EPISC_LOG_FIELDS_H
#include "base/interner.h"
#include "base/text.h"

typedef struct {
    uint32_t field;
    uint32_t value;
} field_cell;

typedef struct {
    pool *memory;
    interner names;
    interner values;
    VECTOR(field_cell) cells;
    id_vector ends; /* of each row's cells */
    /* By row, for a summary. These two may be empty. */
    text_vector messages;
    text_vector lines;
} field_table;

field_table *new_field_table(pool *memory);

uint32_t field_number(field_table *table, episc_text name);

/* To the row that is not yet ended. An empty value is none. */
void add_cell(field_table *table, uint32_t field, episc_text value);
void add_numbered_cell(field_table *table, field_cell cell);

/* Drops all rows. Names and values keep their numbers. */
void forget_cells(field_table *table);

/* Returns the row's number, from 1. */
uint32_t end_fields(field_table *table);

typedef struct {
    const field_cell *items;
    size_t count;
} cell_span;

/* Row 0 has none. */
cell_span cells_of(const field_table *table, uint32_t row);

/* Empty if the row lacks it. */
episc_text value_in_row(const field_table *table, uint32_t row, uint32_t field);

#endif
