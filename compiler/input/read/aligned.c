#include "input/read/aligned.h"

#include "input/read/table.h"

#include <string.h>

enum { MOST_COLUMNS = 256 };

typedef struct {
    size_t count;
    episc_text cells[MOST_COLUMNS];
} aligned_row;

/* Parts at `gap` spaces or more. The last of `most` cells takes the rest. */
static void split_at_gaps(episc_text line, size_t gap, size_t most, aligned_row *row) {
    const char *end = line.bytes + line.size;
    row->count = 0;
    for (const char *at = episc_trim(line).bytes; at < end;) {
        const char *next = row->count + 1 < most ? memmem(at, (size_t)(end - at), "  ", gap) : NULL;
        next = next ? next : end;
        row->cells[row->count++] = episc_trim((episc_text){at, (size_t)(next - at)});
        for (at = next; at < end && *at == ' ';)
            at++;
    }
}

static bool has_wanted_names(const reader *in, const aligned_row *row) {
    const text_span names = {row->cells, row->count};
    const column_vector wanted = wanted_columns(in);
    bool has_all = in->how->options.event.count > 0 || obvious_event_column(names) != NO_COLUMN;
    for (size_t i = 0; i < wanted.count; i++)
        has_all &= find_heading(names, wanted.items[i].name) != NO_COLUMN;
    return has_all;
}

/* Returns 0 if neither one space nor two give the names. */
static size_t find_gap(const reader *in, episc_text header, aligned_row *row) {
    for (size_t gap = 2; gap > 0; gap--) {
        split_at_gaps(header, gap, MOST_COLUMNS, row);
        if (has_wanted_names(in, row))
            return row->count > 1 ? gap : 0;
    }
    return 0;
}

bool is_aligned(const reader *in) {
    const episc_text head = episc_trim(episc_peek(in->cutter.source, EPISC_HEAD_SIZE));
    const char *line = episc_pool_copy(in->memory, head.bytes, head.size);
    const episc_text header = {line, strcspn(line, "\r\n")};
    const char *second = line + header.size + strspn(line + header.size, "\r\n");
    aligned_row row;
    const char given = in->how->options.delimiter;
    const bool is_padded = given == ' ' && memmem(line, header.size, "  ", 2);
    return (!given || is_padded) && !in->how->options.no_header &&
           strcspn(line, ",;\t|\"#") >= header.size &&
           strcspn(second, " ") < strcspn(second, ",;\t|\r\n") && find_gap(in, header, &row) > 0;
}

/* Where a row has another number of cells than the header, the header's places decide. */
static void split_by_places(episc_text line, const size_t *starts, size_t count, aligned_row *row) {
    for (size_t i = 0, from = 0; i < count; i++) {
        size_t to = i + 1 < count ? (size_t)episc_max(episc_min(starts[i + 1], line.size), from)
                                  : line.size;
        while (to > from && to < line.size && line.bytes[to] != ' ' && line.bytes[to - 1] != ' ')
            to--;
        row->cells[i] = episc_trim((episc_text){line.bytes + from, to - from});
        from = to;
    }
    row->count = count;
}

void read_aligned(reader *in) {
    table_reader *table = new_table_reader(in);
    size_t starts[MOST_COLUMNS] = {0};
    size_t width = 0;
    size_t gap = 0;
    aligned_row row;
    for (fragment part; next_fragment(in, &part);) {
        if (!part.starts_line && part.text.size > 0)
            fail_line(in, in->line, "this row is too long for columns aligned with spaces");
        if (width == 0) {
            gap = find_gap(in, part.text, &row);
            for (; gap > 0 && width < row.count; width++)
                starts[width] = (size_t)(row.cells[width].bytes - part.text.bytes);
        }
        split_at_gaps(part.text, 2, MOST_COLUMNS, &row);
        if (row.count != width)
            split_at_gaps(part.text, 1, gap == 1 ? width : MOST_COLUMNS, &row);
        if (row.count != width && row.count > 2)
            split_by_places(part.text, starts, width, &row);
        add_table_row(table, (text_span){row.cells, row.count}, in->line);
        if (is_about_to_wait(in))
            hurry_table(table);
    }
    finish_table(table);
}
