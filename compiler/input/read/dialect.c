#include "input/read/dialect.h"

#include "scan/split.h"

#include <string.h>
#include <strings.h>

char declared_delimiter(episc_text line) {
    const size_t quotes = text_starts(line, "\"");
    const bool fits = line.size >= quotes + 5 && strncasecmp(line.bytes + quotes, "sep=", 4) == 0;
    return (char)(fits && !episc_is_line_end(line.bytes[quotes + 4]) ? line.bytes[quotes + 4]
                                                                     : '\0');
}

char cut_fields_directive(episc_text *line) {
    static const char *const openings[] = {"#fields\t", "#Fields: "};
    for (size_t i = 0; i < EPISC_LENGTH(openings); i++) {
        const size_t size = strlen(openings[i]);
        if (text_starts(*line, openings[i])) {
            *line = (episc_text){line->bytes + size, line->size - size};
            return openings[i][size - 1];
        }
    }
    return '\0';
}

bool announces_directives(episc_text line) {
    return text_starts(line, "#separator ") || text_starts(line, "#Software: ");
}

size_t count_tabs(episc_text line) {
    size_t count = 0;
    for (size_t i = 0; i < line.size; i++)
        count += line.bytes[i] == '\t';
    return count;
}

bool has_plain_quotes(episc_text line, size_t row_tabs) {
    bool quoted = false;
    bool is_broken = false;
    for (size_t i = 0; i < line.size; i++) {
        const bool is_quote = line.bytes[i] == '"';
        const char next = (char)(i + 1 < line.size ? line.bytes[i + 1] : '\t');
        if (is_quote && quoted && next == '"')
            i++;
        else if (is_quote && (quoted || i == 0 || line.bytes[i - 1] == '\t')) {
            is_broken |= quoted && next != '\t';
            quoted = !quoted;
        }
    }
    size_t last_cell = line.size;
    while (last_cell > 0 && line.bytes[last_cell - 1] != '\t')
        last_cell--;
    /* A last cell that opens a quote may go on in the next line. */
    const bool may_go_on = last_cell < line.size && line.bytes[last_cell] == '"';
    const size_t tabs = count_tabs(line);
    return tabs > 0 && (row_tabs == 0 || tabs == row_tabs) && (is_broken || (quoted && !may_go_on));
}
