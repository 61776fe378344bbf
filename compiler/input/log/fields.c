#include "input/log/fields.h"

field_table *new_field_table(pool *memory) {
    field_table *table = POOL_ARRAY(memory, field_table, 1);
    *table =
        (field_table){.memory = memory, .names = {.memory = memory}, .values = {.memory = memory}};
    PUSH(memory, table->ends, 0);
    return table;
}

uint32_t field_number(field_table *table, episc_text name) {
    return episc_intern(&table->names, name.bytes, name.size);
}

void add_numbered_cell(field_table *table, field_cell cell) {
    if (table->cells.count == UINT32_MAX)
        episc_fail_memory(table->memory);
    PUSH(table->memory, table->cells, cell);
}

void add_cell(field_table *table, uint32_t field, episc_text value) {
    if (value.size > 0)
        add_numbered_cell(
            table, (field_cell){field, episc_intern(&table->values, value.bytes, value.size)});
}

void forget_cells(field_table *table) {
    table->cells.count = 0;
    table->ends.count = 1;
}

uint32_t end_fields(field_table *table) {
    PUSH(table->memory, table->ends, (uint32_t)table->cells.count);
    return (uint32_t)table->ends.count - 1;
}

cell_span cells_of(const field_table *table, uint32_t row) {
    return row && table->cells.items
               ? (cell_span){table->cells.items + table->ends.items[row - 1],
                             table->ends.items[row] - table->ends.items[row - 1]}
               : (cell_span){NULL, 0};
}

episc_text value_in_row(const field_table *table, uint32_t row, uint32_t field) {
    const cell_span cells = cells_of(table, row);
    for (size_t i = 0; i < cells.count; i++)
        if (cells.items[i].field == field)
            return interner_key(&table->values, cells.items[i].value);
    return text_of("");
}
