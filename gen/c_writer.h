/* The pieces of generated C. In a format, '$' stands for the prefix. */
#ifndef GEN_C_WRITER_H
#define GEN_C_WRITER_H

#include "base/message.h"
#include "gen/embedded.h"
#include "gen/view.h"
#include "scan/unicode.h"

typedef struct {
    FILE *out;
    const char *prefix;
    size_t column; /* within a list */
    embedding runtime;
} c_writer;

EPISC_PRINTF(2) void write_code(c_writer *writer, const char *format, ...);

/* Users' text, as a string literal (NULL for none), or inside a comment. */
void write_literal(c_writer *writer, episc_text text);
void write_string(c_writer *writer, const char *string);
void write_remark(c_writer *writer, const char *text);

/* An initializer's items, wrapped into lines. break_list starts a new one. */
void write_item(c_writer *writer, const char *item);
void write_real(c_writer *writer, double value);
void break_list(c_writer *writer);

/* Ends a table. C has no empty arrays, so one with no items gets `filler`. */
void end_table(c_writer *writer, size_t count, const char *filler);

/* Defines $_NAME in the array's own type. */
void write_array(c_writer *writer, const char *name, episc_array array, size_t count);

void write_ids(c_writer *writer, const char *name, const uint32_t *ids, size_t count);

/* A field of a struct: a number, or the array $_NAME. */
void write_number(c_writer *writer, int indent, const char *name, uint64_t value);
void write_view(c_writer *writer, int indent, const char *name, episc_array array);

enum { LONGEST_C_NAME = 100 };

#endif
