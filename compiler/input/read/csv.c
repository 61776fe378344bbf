/* CSV syntax, by libcsv. */
#include "build_options.h"
#include "input/read/aligned.h"
#include "input/read/dialect.h"
#include "input/read/formats.h"
#include "input/read/guess.h"
#include "input/read/reading.h"
#include "input/read/row_pieces.h"
#include "input/read/table.h"

#if HAVE_CSV
#include <csv.h>
#include <string.h>

enum { STRICT = CSV_STRICT | CSV_STRICT_FINI, MOST_CELLS = 100000 };

typedef struct {
    reader *in;
    table_reader *table;
    struct csv_parser parser;
    text_buffer text;
    VECTOR(episc_text) cells; /* only their sizes, until the row ends */
    uint64_t row_line;
    size_t row_size;
    size_t width;         /* the cells of the first row */
    fragment part;        /* at hand */
    size_t tabs;          /* in the last line that had no quotes */
    text_buffer open_row; /* the last line, if only a quote kept it from being a row */
    bool declares_fields; /* so lines that start with # are no rows */
} csv_reader;

static void on_cell(void *bytes, size_t size, void *context) {
    csv_reader *csv = context;
    if (csv->cells.count == MOST_CELLS)
        fail_line(csv->in, csv->row_line, "a row may have at most %d cells", MOST_CELLS);
    append_bytes(&csv->text, bytes, size);
    PUSH(csv->in->memory, csv->cells, (episc_text){NULL, size});
}

static void pass_row(csv_reader *csv) {
    csv->width = csv->width ? csv->width : csv->cells.count;
    add_table_row(csv->table, (text_span){csv->cells.items, csv->cells.count}, csv->row_line);
}

static void on_row(int ending, void *context) {
    (void)ending;
    csv_reader *csv = context;
    const char *next = buffer_text(&csv->text).bytes;
    for (size_t i = 0; i < csv->cells.count; next += csv->cells.items[i++].size)
        csv->cells.items[i].bytes = next;
    pass_row(csv);
    clear_buffer(&csv->text);
    csv->cells.count = 0;
}

/* A quote in the middle of a bare value, as in 5" disk, is harmless and passes. Text after a
 * closing quote does not: it means that a stray quote may have swallowed rows. */
static void parse_bytes(csv_reader *csv, const char *bytes, size_t size) {
    for (size_t done; (done = csv_parse(&csv->parser, bytes, size, on_cell, on_row, csv)) < size;) {
        if (csv_error(&csv->parser) != CSV_EPARSE)
            episc_fail_memory(csv->in->memory);
        if (csv->parser.quoted)
            fail_line(csv->in, csv->row_line,
                      "a quote in this row is not closed, or text follows it; "
                      "inside quotes, write a quote twice");
        csv_set_opts(&csv->parser, 0);
        csv_parse(&csv->parser, bytes + done, 1, on_cell, on_row, csv);
        csv_set_opts(&csv->parser, STRICT);
        bytes += done + 1;
        size -= done + 1;
    }
}

static char choose_delimiter(const reader *in) {
    if (in->how->options.delimiter)
        return in->how->options.delimiter;
    const episc_text head = episc_peek(in->cutter.source, EPISC_HEAD_SIZE);
    const delimiter_guess guess = guess_delimiter(head);
    const episc_text first = episc_trim(first_line_of(head));
    const episc_columns *event = &in->how->options.event;
    /* A header that is only the event's column parts nothing, whatever its rows hold. */
    if (guess.delimiter != ',' &&
        (event->count ? text_is(first, event->names[0])
                      : obvious_event_column((text_span){&first, 1}) != NO_COLUMN))
        return ',';
    return (char)(guess.agreement > 0.25 ? guess.delimiter : ',');
}

static void free_parser(void *parser) {
    csv_free(parser);
}

/* As libcsv trims a bare cell. */
static episc_text without_blanks(episc_text cell) {
    while (cell.size > 0 && (cell.bytes[0] == ' ' || cell.bytes[0] == '\t'))
        cell = (episc_text){cell.bytes + 1, cell.size - 1};
    while (cell.size > 0 && (cell.bytes[cell.size - 1] == ' ' || cell.bytes[cell.size - 1] == '\t'))
        cell.size--;
    return cell;
}

/* Returns false, and takes nothing, if it has too many cells. */
static bool take_plain_row(csv_reader *csv, episc_text line) {
    const char delimiter = (char)csv->parser.delim_char;
    for (const char *at = line.bytes, *end = at + line.size;
         at <= end && csv->cells.count < MOST_CELLS;) {
        const char *next = memchr(at, delimiter, (size_t)(end - at));
        next = next ? next : end;
        PUSH(csv->in->memory, csv->cells, without_blanks((episc_text){at, (size_t)(next - at)}));
        at = next + 1;
    }
    const bool fits = csv->cells.count < MOST_CELLS;
    if (fits)
        pass_row(csv);
    csv->cells.count = 0;
    return fits;
}

/* Most rows have no quotes, and need no parser. */
static bool take_simple_row(csv_reader *csv, episc_text line) {
    const bool is_tsv = csv->parser.delim_char == '\t';
    if (!memchr(line.bytes, '"', line.size)) {
        csv->tabs = is_tsv ? count_tabs(line) : csv->tabs;
        return take_plain_row(csv, line);
    }
    if (is_tsv && has_plain_quotes(line, csv->tabs))
        return take_plain_row(csv, line);
    if (is_tsv && csv->tabs > 0 && count_tabs(line) == csv->tabs)
        append_bytes(&csv->open_row, line.bytes, line.size);
    return false;
}

static void forget_row(csv_reader *csv) {
    csv_set_opts(&csv->parser, 0);
    csv_fini(&csv->parser, NULL, NULL, NULL);
    csv_set_opts(&csv->parser, STRICT);
    clear_buffer(&csv->text);
    csv->cells.count = 0;
}

/* If the next line is a whole row too, that quote was a plain character. */
static void reconsider_open_row(csv_reader *csv, fragment next) {
    const episc_text row = {csv->open_row.bytes.items, csv->open_row.bytes.count};
    clear_buffer(&csv->open_row);
    if (row.size > 0 && csv->parser.quoted && next.ends_line &&
        count_tabs(next.text) == csv->tabs) {
        forget_row(csv);
        take_plain_row(csv, row);
    }
}

/* Whether the line has as many cells as the first row, and closes every quote that it opens. */
static bool is_whole_row(const csv_reader *csv, episc_text line) {
    size_t cells = 1;
    bool quoted = false;
    for (size_t i = 0; i < line.size; i++) {
        quoted ^= line.bytes[i] == '"';
        cells += !quoted && (unsigned char)line.bytes[i] == csv->parser.delim_char;
    }
    return !quoted && cells == csv->width;
}

/* On live input, a quote that is left open could swallow all that is to come. */
static void refuse_open_row(void *context) {
    const csv_reader *csv = context;
    fail_line(csv->in, csv->row_line, "a quote in this row is not closed on its line");
}

static void parse_fragment(void *context) {
    csv_reader *csv = context;
    const fragment part = csv->part;
    reconsider_open_row(csv, part);
    if (part.starts_line && csv->cells.count == 0 && !csv->parser.quoted) {
        csv->row_line = csv->in->line;
        csv->row_size = 0;
        if (part.ends_line && take_simple_row(csv, part.text))
            return;
    }
    csv->row_size += part.text.size + 1;
    if (csv->row_size > LONGEST_RECORD)
        fail_line(csv->in, csv->row_line, "this row is over %d MB; is a quote not closed?",
                  LONGEST_RECORD_MB);
    parse_bytes(csv, part.text.bytes, part.text.size);
    if (part.ends_line)
        parse_bytes(csv, "\n", 1);
    if (part.ends_line && csv->parser.quoted && csv->in->how->live->follows)
        refuse_open_row(csv);
}

/* Returns false if the line is no row. */
static bool obey_directive(csv_reader *csv, episc_text *line) {
    const char delimiter = cut_fields_directive(line);
    if (delimiter && !csv->in->how->options.delimiter)
        csv_set_delim(&csv->parser, (unsigned char)delimiter);
    csv->declares_fields |= delimiter || announces_directives(*line);
    return delimiter || !csv->declares_fields;
}

static void take_fragment(csv_reader *csv, fragment part) {
    if (part.starts_line && !csv->parser.quoted && text_starts(part.text, "#") &&
        !obey_directive(csv, &part.text))
        return;
    if (csv->in->how->live->is_live && csv->parser.quoted && part.starts_line && part.ends_line &&
        is_whole_row(csv, part.text) && !try_row(csv->in, refuse_open_row, csv))
        forget_row(csv);
    csv->part = part;
    if (!try_row(csv->in, parse_fragment, csv))
        forget_row(csv);
    if (is_about_to_wait(csv->in))
        hurry_table(csv->table);
}

static void take_csv_line(void *format, fragment part) {
    csv_reader *csv = format;
    const char declared =
        (char)(csv->in->line == 1 && part.starts_line ? declared_delimiter(part.text) : '\0');
    if (!declared)
        take_fragment(csv, part);
    else if (!csv->in->how->options.delimiter)
        csv_set_delim(&csv->parser, (unsigned char)declared);
}

static csv_reader *new_csv_reader(reader *in, table_reader *table, unsigned char delimiter) {
    csv_reader *csv = POOL_ARRAY(in->memory, csv_reader, 1);
    *csv = (csv_reader){.in = in,
                        .table = table,
                        .text = {.memory = in->memory},
                        .open_row = {.memory = in->memory}};
    csv_init(&csv->parser, STRICT);
    episc_defer(in->memory, free_parser, &csv->parser);
    csv_set_blk_size(&csv->parser, 1 << 18);
    csv_set_delim(&csv->parser, delimiter);
    return csv;
}

static row_collector *csv_at_rest(const void *format, uint64_t *state) {
    const csv_reader *csv = format;
    *state =
        (uint64_t)csv->tabs << 9 | (uint64_t)csv->declares_fields << 8 | csv->parser.delim_char;
    return csv->parser.quoted ? NULL : rows_of_table(csv->table);
}

static void *fork_csv(const void *format, row_collector *rows) {
    const csv_reader *csv = format;
    csv_reader *fork =
        new_csv_reader(rows->in, fork_table(csv->table, rows), csv->parser.delim_char);
    fork->tabs = csv->tabs;
    fork->declares_fields = csv->declares_fields;
    return fork;
}

static void join_csv(void *format, void *fork, uint64_t lines_before) {
    join_table(((csv_reader *)format)->table, ((csv_reader *)fork)->table, lines_before);
}

void read_csv(reader *in) {
    static const row_format steps = {take_csv_line, csv_at_rest, fork_csv, join_csv};
    if (is_aligned(in)) {
        read_aligned(in);
        return;
    }
    csv_reader *csv = new_csv_reader(in, new_table_reader(in), (unsigned char)choose_delimiter(in));
    read_row_pieces(in, &steps, csv);
    if (csv_fini(&csv->parser, on_cell, on_row, csv) != 0)
        fail_line(in, csv->row_line, "a quote in this row is never closed");
    finish_table(csv->table);
}
#else
void read_csv(reader *in) {
    fail_unsupported(in->memory, "CSV input", "libcsv-dev");
}
#endif
