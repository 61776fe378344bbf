#include "input/read/table.h"

#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "input/read/forked_rows.h"

enum { HELD_ROWS = 64 };

typedef struct {
    text_span cells;
    uint64_t line;
} held_row;

struct table_reader {
    reader *in;
    row_collector *rows; /* NULL until the header is found */
    held_row held[HELD_ROWS];
    size_t held_count;
    column_vector wanted;
    text_span header; /* empty if there is none */
    size_t width;
    row_tally short_rows;
    row_tally remarks;
};

table_reader *new_table_reader(reader *in) {
    table_reader *table = POOL_ARRAY(in->memory, table_reader, 1);
    table->in = in;
    table->wanted = wanted_columns(in);
    return table;
}

static size_t count_filled(text_span cells) {
    size_t filled = 0;
    for (size_t i = 0; i < cells.count; i++)
        filled += episc_trim(cells.items[i]).size > 0;
    return filled;
}

static bool is_number(const char *name, uint64_t *number) {
    return episc_parse_count(name, strlen(name), number) && *number > 0;
}

/* How strongly a row's cells look like the names that we want. */
static size_t count_named(const table_reader *table, text_span cells) {
    size_t named =
        table->in->how->options.event.count == 0 && obvious_event_column(cells) != NO_COLUMN;
    uint64_t number;
    for (size_t i = 0; i < table->wanted.count; i++) {
        const char *name = table->wanted.items[i].name;
        named += !is_number(name, &number) && find_heading(cells, name) != NO_COLUMN;
    }
    return named;
}

static size_t usual_filling(const table_reader *table) {
    size_t best = 0;
    size_t best_votes = 0;
    for (size_t i = 0; i < table->held_count; i++) {
        const size_t filled = count_filled(table->held[i].cells);
        size_t votes = 0;
        for (size_t j = 0; j < table->held_count; j++)
            votes += count_filled(table->held[j].cells) == filled;
        if (votes > best_votes || (votes == best_votes && filled > best)) {
            best = filled;
            best_votes = votes;
        }
    }
    return best;
}

/* Titles are narrower than the table. The header is the first row as full as most rows are,
 * unless a nearly as full row before it has the names that we want. */
static size_t find_header(const table_reader *table, bool *is_named) {
    const size_t usual = usual_filling(table);
    size_t first_full = 0;
    while (count_filled(table->held[first_full].cells) < usual)
        first_full++;
    size_t best = first_full;
    size_t most = count_named(table, table->held[best].cells);
    const bool names_given = table->in->how->options.event.count > 0;
    for (size_t i = 0; i < (names_given ? table->held_count : first_full); i++) {
        const size_t named = count_named(table, table->held[i].cells);
        if (named > most &&
            (usual == 1 || count_filled(table->held[i].cells) > 1 || i + 1 == first_full)) {
            best = i;
            most = named;
        }
    }
    *is_named = most > 0;
    return best;
}

/* Names neither are times nor come again further down their column. */
static bool looks_like_data(const table_reader *table, size_t first) {
    const text_span cells = table->held[first].cells;
    for (size_t column = 0; column < cells.count; column++) {
        moment time;
        time_clues clues;
        if (cells.items[column].size == 0)
            continue;
        if (parse_time(cells.items[column], &time, &clues) != NOT_A_TIME)
            return true;
        for (size_t row = first + 1; row < table->held_count; row++)
            if (column < table->held[row].cells.count &&
                compare_texts(table->held[row].cells.items[column], cells.items[column]) == 0)
                return true;
    }
    return false;
}

static void resolve_columns(table_reader *table, text_span first_row, text_span first_data) {
    reader *in = table->in;
    if (table->header.count == 0 && first_row.count == 1 && in->how->options.event.count == 0) {
        in->how->options.event = (episc_columns){1, {"1"}};
    }
    choose_event_column(in, first_row, first_data);
    check_key_columns(in, table->header);
    table->wanted = wanted_columns(in);
    table->width = first_row.count;
    for (size_t i = 0; i < table->wanted.count; i++) {
        wanted_column *column = &table->wanted.items[i];
        uint64_t number = 0;
        column->index = find_heading(table->header, column->name);
        if (column->index == NO_COLUMN && is_number(column->name, &number) &&
            number <= table->width)
            column->index = (size_t)number - 1;
        if (column->index == NO_COLUMN)
            fail_no_column(in, column->name, first_row);
        for (size_t other = column->index + 1; number == 0 && other < table->header.count; other++)
            if (compare_texts(first_row.items[other], first_row.items[column->index]) == 0)
                episc_fail(table->in->memory,
                           "%s has two columns named '%s'; choose one by number: %zu or %zu",
                           in->name, column->name, column->index + 1, other + 1);
    }
}

static bool repeats_header(const table_reader *table, text_span cells) {
    if (!table->header.items || cells.count != table->header.count || cells.count < 2)
        return false;
    for (size_t i = 0; i < cells.count; i++)
        if (cells.items[i].size != table->header.items[i].size ||
            compare_texts(cells.items[i], table->header.items[i]) != 0)
            return false;
    return true;
}

typedef struct {
    table_reader *table;
    held_row row;
} table_row;

static void read_row(void *argument) {
    table_reader *table = ((table_row *)argument)->table;
    const text_span cells = ((table_row *)argument)->row.cells;
    const uint64_t line = ((table_row *)argument)->row.line;
    if (repeats_header(table, cells))
        return;
    if (cells.count > table->width &&
        count_filled((text_span){cells.items + table->width, cells.count - table->width}) > 0)
        fail_line(table->in, line,
                  "this row has %zu cells, but the table has %zu columns; put quotes "
                  "around a value that holds the delimiter",
                  cells.count, table->width);
    for (size_t i = 0; i < table->wanted.count; i++) {
        const wanted_column *column = &table->wanted.items[i];
        if (column->index >= cells.count)
            fail_line(table->in, line, "this row has %zu cell%s, and ends before the column '%s'",
                      cells.count, episc_plural(cells.count), column->name);
        add_value(table->rows, column->role, cells.items[column->index]);
    }
    if (cells.count < table->header.count && table->header.items[cells.count].size > 0)
        tally_row(&table->short_rows, line);
    table->rows->names = table->header;
    table->rows->cells = cells;
    end_row(table->rows, line);
}

static void take_row(table_reader *table, text_span cells, uint64_t line) {
    if (!try_row(table->in, read_row, &(table_row){table, {cells, line}}))
        drop_row(table->rows);
}

/* With no header below it, a row as wide as the next is data, unless it is one padded title. */
static bool is_sparse_data(const table_reader *table, size_t row) {
    const text_span cells = table->held[row].cells;
    return cells.count == table->held[row + 1].cells.count && count_filled(cells) > 1;
}

/* Rows that all have a cell more than the header. Event Viewer's is the last. R's is the first,
 * and numbers them. */
static void allow_unnamed_column(table_reader *table, size_t header) {
    size_t wider = 0;
    bool is_numbered = true;
    for (size_t i = header + 1; i < table->held_count; i++) {
        const text_span cells = table->held[i].cells;
        wider += cells.count == table->width + 1;
        is_numbered &= text_is(cells.items[0], episc_grouped_digits(i - header).text);
    }
    const size_t rows = table->held_count - header - 1;
    if (wider < rows || rows < (table->width > 2 ? 1 : 2) ||
        count_filled(table->held[header + 1].cells) <= table->width)
        return;
    table->width++;
    for (size_t i = 0; is_numbered && i < table->wanted.count; i++)
        table->wanted.items[i].index++;
    episc_note(
        table->in->memory,
        "%s: the rows have a cell more than the header; the %s column is taken to have no name",
        table->in->name, is_numbered ? "first" : "last");
}

static void start_table(table_reader *table) {
    reader *in = table->in;
    bool is_named = false;
    const bool forbidden = in->how->options.no_header;
    size_t first = forbidden ? 0 : find_header(table, &is_named);
    const bool has_header = !forbidden && (is_named || !looks_like_data(table, first));
    while (!has_header && first > 0 && is_sparse_data(table, first - 1))
        first--;
    const held_row *row = &table->held[first];
    table->header = has_header ? row->cells : (text_span){NULL, 0};
    resolve_columns(table, row->cells,
                    has_header && first + 1 < table->held_count ? row[1].cells
                                                                : (text_span){NULL, 0});
    if (has_header)
        allow_unnamed_column(table, first);
    if (first > 0)
        episc_note(table->in->memory,
                   "%s: the table starts on line %" PRIu64 "; what stands above it is skipped",
                   in->name, row->line);
    if (!forbidden && !is_named)
        episc_note(table->in->memory, "%s: line %" PRIu64 " is read as %s", in->name, row->line,
                   has_header ? "the header; add --no-header if it is data"
                              : "data, not as a header");
    table->rows = collector_for(in);
    for (size_t i = first + has_header; i < table->held_count; i++)
        take_row(table, table->held[i].cells, table->held[i].line);
}

static void keep_early_row(table_reader *table, text_span cells, uint64_t line) {
    pool *memory = table->in->memory;
    episc_text *copy = POOL_ARRAY(memory, episc_text, cells.count);
    for (size_t i = 0; i < cells.count; i++)
        copy[i] = (episc_text){episc_pool_copy(memory, cells.items[i].bytes, cells.items[i].size),
                               cells.items[i].size};
    assert(!table->rows && table->held_count < HELD_ROWS);
    table->held[table->held_count++] = (held_row){{copy, cells.count}, line};
    if (table->held_count == HELD_ROWS)
        start_table(table);
}

static bool is_rule(text_span cells) {
    size_t dashes = 0;
    for (size_t i = 0; i < cells.count; i++) {
        for (const char *at = cells.items[i].bytes;
             at < PAST(cells.items[i].bytes, cells.items[i].size); at++) {
            if (!*at || !strchr("-=+|: ", *at))
                return false;
            dashes += *at == '-' || *at == '=';
        }
    }
    return dashes > 2 * count_filled(cells) && count_filled(cells) >= episc_min(cells.count, 2);
}

/* "(2 rows)", "2 rows selected." or "Total: 2" */
static bool is_footer(episc_text cell) {
    const size_t open = text_starts(cell, "(");
    return text_starts(cell, "Total: ") || (cell.size > open && is_digit(cell.bytes[open]) &&
                                            memmem(cell.bytes, cell.size, " row", 4));
}

/* "#tag" may be a value, so only a comment's space or its lack of cells tells it. */
static bool is_remark(const table_reader *table, text_span cells) {
    const episc_text first = cells.items[0];
    const size_t width = table->rows         ? table->width
                         : table->held_count ? table->held[table->held_count - 1].cells.count
                                             : 0;
    if (width < 2 || (cells.count > 1 && first.size > 0 && isalnum((unsigned char)first.bytes[0])))
        return false;
    return text_starts(first, "# ") || is_rule(cells) ||
           (cells.count == 1 && (first.bytes[0] == '#' || text_starts(first, "//") ||
                                 text_starts(first, "-- ") || is_footer(first)));
}

void add_table_row(table_reader *table, text_span cells, uint64_t line) {
    if (cells.count == 0 || (episc_trim(cells.items[0]).size == 0 && count_filled(cells) == 0))
        return;
    if (is_remark(table, cells))
        tally_row(&table->remarks, line);
    else if (table->rows)
        take_row(table, cells, line);
    else
        keep_early_row(table, cells, line);
}

void hurry_table(table_reader *table) {
    if (!table->rows && table->held_count > 1)
        start_table(table);
}

void finish_table(table_reader *table) {
    if (table->held_count == 0)
        return;
    if (!table->rows)
        start_table(table);
    if (table->short_rows.count > 0)
        episc_note(table->in->memory,
                   "%s: %s row%s fewer cells than the header, the first on line %" PRIu64,
                   table->in->name, episc_grouped_digits(table->short_rows.count).text,
                   table->short_rows.count == 1 ? " has" : "s have", table->short_rows.first);
    note_tally(table->in, table->remarks, "row",
               "held a comment, a rule or a total and gave no event");
    finish_rows(table->rows);
}

row_collector *rows_of_table(const table_reader *table) {
    return table->rows;
}

/* The header and the columns never change again, so they are shared. */
table_reader *fork_table(const table_reader *table, row_collector *rows) {
    table_reader *fork = POOL_ARRAY(rows->in->memory, table_reader, 1);
    *fork = (table_reader){.in = rows->in,
                           .rows = rows,
                           .wanted = table->wanted,
                           .header = table->header,
                           .width = table->width};
    return fork;
}

void join_table(table_reader *table, table_reader *fork, uint64_t lines_before) {
    join_tally(&table->short_rows, &fork->short_rows, lines_before);
    join_tally(&table->remarks, &fork->remarks, lines_before);
}
