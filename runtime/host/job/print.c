#include "host/job/print.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

void episc_print_padded(FILE *out, const char *text, size_t width) {
    fprintf(out, "%s%*s", text, (int)(width - episc_min(width, episc_display_width(text))), "");
}

void episc_print_json_text(FILE *out, episc_text whole) {
    putc('"', out);
    for (const char *text = whole.bytes; text < whole.bytes + whole.size; text++) {
        if ((uint8_t)*text < 0x20) {
            fprintf(out, "\\u%04x", (unsigned)*text);
            continue;
        }
        if (*text == '"' || *text == '\\')
            putc('\\', out);
        putc(*text, out);
    }
    putc('"', out);
}

void episc_print_text(FILE *out, episc_format format, const char *text) {
    if (format == EPISC_JSON) {
        episc_print_json_text(out, text_of(text));
        return;
    }
    const bool quoted = format == EPISC_CSV ? strpbrk(text, ",;\"") != NULL : text[0] == '"';
    const char first = text[strspn(text, " ")];
    if (quoted)
        putc('"', out);
    if (first && strchr("=+-@", first))
        putc('\'', out);
    for (; *text; text++) {
        if (quoted && *text == '"')
            putc('"', out);
        putc(*text, out);
    }
    if (quoted)
        putc('"', out);
}

bool episc_begin_field(episc_record *record, const char *name) {
    FILE *out = record->out;
    if (record->format == EPISC_JSON) {
        fputs(record->fields > 0 ? ", \""
              : record->in_lines ? "{\""
              : record->rows > 0 ? ",\n  {\""
                                 : "\n  {\"",
              out);
        fputs(name, out);
        fputs("\": ", out);
    } else if (record->fields > 0) {
        putc(record->format == EPISC_CSV ? ',' : '\t', out);
    }
    record->fields++;
    if (record->header)
        fputs(name, out);
    return !record->header;
}

void episc_end_row(episc_record *record) {
    fputs(record->format != EPISC_JSON ? "\n" : record->in_lines ? "}\n" : "}", record->out);
    record->rows++;
    record->fields = 0;
    record->header = false;
}

void episc_put_literal(episc_record *record, const char *name, const char *literal) {
    if (episc_begin_field(record, name))
        fputs(literal ? literal : record->format == EPISC_JSON ? "null" : "", record->out);
}

void episc_put_text(episc_record *record, const char *name, const char *text) {
    if (!text)
        episc_put_literal(record, name, NULL);
    else if (episc_begin_field(record, name))
        episc_print_text(record->out, record->format, text);
}

void episc_put_count(episc_record *record, const char *name, uint64_t value) {
    if (episc_begin_field(record, name))
        fprintf(record->out, "%" PRIu64, value);
}

void episc_put_real(episc_record *record, const char *name, double value) {
    episc_put_literal(record, name, isfinite(value) ? episc_exact_digits(value).text : NULL);
}
