#include "input/read/records.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

#include "input/read/rows.h"

enum { MOST_NAMES = 10000 };

record_reader *new_record_reader(row_collector *rows) {
    reader *in = rows->in;
    record_reader *records = POOL_ARRAY(in->memory, record_reader, 1);
    *records = (record_reader){.in = in,
                               .rows = rows,
                               .text = {.memory = in->memory},
                               .all_names = {.memory = in->memory},
                               .joined = {.memory = in->memory}};
    PUSH(in->memory, records->ends, 0);
    return records;
}

size_t count_fields(const record_reader *records) {
    return records->ends.count / 2;
}

void add_field(record_reader *records, episc_text name, episc_text value, uint64_t line) {
    if (records->text.bytes.count + records->ends.count > LONGEST_RECORD)
        fail_line(records->in, line, "a record may take at most %d MB", LONGEST_RECORD_MB);
    append_clean(&records->text, name);
    PUSH(records->in->memory, records->ends, records->text.bytes.count);
    append_bytes(&records->text, value.bytes, value.size);
    PUSH(records->in->memory, records->ends, records->text.bytes.count);
}

void drop_fields(record_reader *records, size_t kept) {
    assert(kept <= count_fields(records));
    records->ends.count = 2 * kept + 1;
    records->text.bytes.count = records->ends.items[2 * kept];
}

static episc_text part_of(record_reader *records, size_t part) {
    const size_t *ends = records->ends.items;
    return (episc_text){buffer_text(&records->text).bytes + ends[part],
                        ends[part + 1] - ends[part]};
}

static void learn_from_first(record_reader *records, text_span names) {
    pool *memory = records->in->memory;
    for (size_t i = 0; i < names.count; i++)
        PUSH(memory, records->first_names,
             (episc_text){episc_pool_copy(memory, names.items[i].bytes, names.items[i].size),
                          names.items[i].size});
    choose_event_column(records->in, names,
                        (text_span){records->cells.items, records->cells.count});
    if (records->in->how->options.time.count > 0)
        records->rows->held->timed = true;
    records->wanted = wanted_columns(records->in);
}

/* An array or an object in a column's place is its values, as [a,b]. Empty if there is none. */
static episc_text join_inner_fields(record_reader *records, text_span names, const char *name) {
    text_buffer *joined = &records->joined;
    const size_t size = strlen(name);
    clear_buffer(joined);
    for (size_t field = 0; field < names.count; field++) {
        const episc_text own = names.items[field];
        if (own.size <= size || own.bytes[size] != '.' || strncasecmp(own.bytes, name, size) != 0)
            continue;
        const episc_text value = part_of(records, 2 * field + 1);
        append_string(joined, joined->bytes.count ? "," : "[");
        append_bytes(joined, value.bytes, value.size);
    }
    append_string(joined, joined->bytes.count ? "]" : "");
    return buffer_text(joined);
}

static void keep_names(record_reader *records, text_span names) {
    for (size_t i = 0; i < names.count && interner_count(&records->all_names) < MOST_NAMES; i++)
        episc_intern(&records->all_names, names.items[i].bytes, names.items[i].size);
}

void end_record(record_reader *records, uint64_t line) {
    records->names.count = 0;
    for (size_t field = 0; field < count_fields(records); field++)
        PUSH(records->in->memory, records->names, part_of(records, 2 * field));
    const text_span names = {records->names.items, records->names.count};
    records->cells.count = 0;
    for (size_t field = 0;
         field < names.count && (records->count == 0 || wants_fields(records->rows)); field++)
        PUSH(records->in->memory, records->cells, part_of(records, 2 * field + 1));
    records->rows->names = names;
    records->rows->cells = (text_span){records->cells.items, records->cells.count};
    if (records->in->how->key_count > 0)
        keep_names(records, names);
    if (records->count++ == 0)
        learn_from_first(records, names);
    for (size_t i = 0; i < records->wanted.count; i++) {
        wanted_column *column = &records->wanted.items[i];
        const size_t field = find_column(names, column->name);
        if (field != NO_COLUMN) {
            column->index = field;
            add_value(records->rows, column->role, part_of(records, 2 * field + 1));
        } else if (column->role != TIME_ROLE &&
                   join_inner_fields(records, names, column->name).size > 0) {
            column->index = 0;
            add_value(records->rows, column->role, buffer_text(&records->joined));
        } else if (column->role == TIME_ROLE && column->index == NO_COLUMN &&
                   !records->in->how->options.skip_bad_times && records->rows->has_event) {
            fail_no_column(records->in, column->name, names);
        } else {
            add_value(records->rows, column->role, text_of(""));
        }
    }
    end_row(records->rows, line);
}

record_reader *fork_records(const record_reader *records, row_collector *rows) {
    record_reader *fork = new_record_reader(rows);
    fork->count = records->count;
    for (size_t i = 0; i < records->wanted.count; i++)
        PUSH(rows->in->memory, fork->wanted, records->wanted.items[i]);
    return fork;
}

void join_records(record_reader *records, const record_reader *fork) {
    keep_names(records, (text_span){fork->all_names.keys.items, fork->all_names.keys.count});
    for (size_t i = 0; i < records->wanted.count; i++)
        if (fork->wanted.items[i].index != NO_COLUMN)
            records->wanted.items[i].index = fork->wanted.items[i].index;
}

void finish_records(record_reader *records) {
    for (size_t i = 0; i < records->wanted.count; i++)
        if (records->wanted.items[i].index == NO_COLUMN)
            fail_no_column(records->in, records->wanted.items[i].name,
                           (text_span){records->first_names.items, records->first_names.count});
    if (records->count > 0)
        check_key_columns(
            records->in, (text_span){records->all_names.keys.items, records->all_names.keys.count});
    finish_rows(records->rows);
}
