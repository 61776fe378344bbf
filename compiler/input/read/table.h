/* Rows of cells as spreadsheets save them: perhaps a title, then a header, then the data. */
#ifndef EPISC_READ_TABLE_H
#define EPISC_READ_TABLE_H

#include "input/read/rows.h"

typedef struct table_reader table_reader;

table_reader *new_table_reader(reader *in);
void add_table_row(table_reader *table, text_span cells, uint64_t line);

/* Decides on the header from the rows so far, as live input cannot wait for more. */
void hurry_table(table_reader *table);
void finish_table(table_reader *table);

/* For a row_format. It has no rows until the header is found. */
row_collector *rows_of_table(const table_reader *table);
table_reader *fork_table(const table_reader *table, row_collector *rows);
void join_table(table_reader *table, table_reader *fork, uint64_t lines_before);

#endif
