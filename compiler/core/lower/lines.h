/* Lowers layouts and templates to the tables of episc_lines.h. */
#ifndef EPISC_LOWER_LINES_H
#define EPISC_LOWER_LINES_H
#include "base/interner.h"
#include "episc_compiler.h"

typedef struct {
    pool *memory;
    episc_line_set set;
    interner fields;             /* numbered from 0 here, and from 1 in the tables */
    bool takes_all_fields;       /* and not only those of the keys */
    interner known_fields;       /* that some layout or template has */
    const episc_text *templates; /* by number, with no names in their wildcards */
    uint32_t template_count;
} line_tables;

/* `keys` has the fields of each. Add the layouts and the templates before the tables are used. */
line_tables *new_line_tables(pool *memory, const episc_texts *keys, size_t key_count,
                             bool takes_all_fields);

/* Packed layouts. A later call replaces them, and a reader of the tables can go on. */
void lower_layouts(line_tables *tables, episc_texts layouts);

/* `symbols`, which may be NULL, gives the ids. */
void lower_templates(line_tables *tables, episc_texts templates, const interner *symbols);

#endif
