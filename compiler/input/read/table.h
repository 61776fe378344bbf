/* Rows of cells as spreadsheets save them: perhaps a title, then a header, then the data. */
#ifndef EPISC_READ_TABLE_H
#define EPISC_READ_TABLE_H

#include "input/read/columns.h"

typedef struct table_reader table_reader;

table_reader *new_table_reader(reader *in);
void add_table_row(table_reader *table, text_span cells, uint64_t line);

/* Decides on the header from the rows so far, as live input cannot wait for more. */
void hurry_table(table_reader *table);
void finish_table(table_reader *table);

#endif
