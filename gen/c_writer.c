#include "gen/c_writer.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

enum { LINE_WIDTH = 100, LONGEST_CODE = 2048, LONGEST_REMARK = 200 };

void write_code(c_writer *writer, const char *format, ...) {
    char code[LONGEST_CODE];
    va_list values;
    va_start(values, format);
    vsnprintf(code, sizeof code, format, values);
    va_end(values);
    char *rest = code;
    for (char *mark; (mark = strchr(rest, '$')); rest = mark + 1) {
        *mark = '\0';
        fputs(rest, writer->out);
        fputs(writer->prefix, writer->out);
    }
    fputs(rest, writer->out);
}

/* A second question mark is escaped, as it could start a trigraph. */
void write_literal(c_writer *writer, episc_text text) {
    const bool keeps_utf8 = episc_is_printable(text);
    putc('"', writer->out);
    for (size_t i = 0; i < text.size; i++) {
        const uint8_t byte = (uint8_t)text.bytes[i];
        if (byte == '"' || byte == '\\' || (byte == '?' && i > 0 && text.bytes[i - 1] == '?'))
            fprintf(writer->out, "\\%c", byte);
        else if (byte < ' ' || byte == 0x7F || (byte > 0x7F && !keeps_utf8))
            fprintf(writer->out, "\\%03o", byte);
        else
            putc(byte, writer->out);
    }
    putc('"', writer->out);
}

void write_string(c_writer *writer, const char *string) {
    if (string)
        write_literal(writer, text_of(string));
    else
        fputs("NULL", writer->out);
}

/* A space parts the pairs that open or close a comment, or start a trigraph. */
void write_remark(c_writer *writer, const char *text) {
    size_t i = 0;
    for (; text[i] && (i < LONGEST_REMARK || ((uint8_t)text[i] & 0xC0) == 0x80); i++) {
        putc(text[i], writer->out);
        if (strncmp(text + i, "*/", 2) == 0 || strncmp(text + i, "/*", 2) == 0 ||
            strncmp(text + i, "??", 2) == 0)
            putc(' ', writer->out);
    }
    fputs(text[i] ? "..." : "", writer->out);
}

void write_item(c_writer *writer, const char *item) {
    const size_t size = strlen(item) + 2;
    if (writer->column + size > LINE_WIDTH)
        break_list(writer);
    fputs(writer->column ? " " : "    ", writer->out);
    fputs(item, writer->out);
    putc(',', writer->out);
    writer->column += writer->column ? size : size + 3;
}

void write_real(c_writer *writer, double value) {
    write_item(writer, episc_exact_digits(value).text);
}

void break_list(c_writer *writer) {
    if (writer->column > 0)
        putc('\n', writer->out);
    writer->column = 0;
}

void end_table(c_writer *writer, size_t count, const char *filler) {
    if (count == 0)
        write_item(writer, filler);
    break_list(writer);
    fputs("};\n", writer->out);
}

void write_array(c_writer *writer, const char *name, episc_array array, size_t count) {
    write_code(writer, "static const uint%" PRIu32 "_t $_%s[] = {\n", 8 * array.width, name);
    for (size_t i = 0; i < count; i++) {
        char digits[16];
        snprintf(digits, sizeof digits, "%" PRIu32, episc_at(array, i));
        write_item(writer, digits);
    }
    end_table(writer, count, "0");
}

void write_number(c_writer *writer, int indent, const char *name, uint64_t value) {
    write_code(writer, "%*s.%s = %" PRIu64 "%s,\n", indent, "", name, value,
               value > INT32_MAX ? "u" : "");
}

void write_view(c_writer *writer, int indent, const char *name, episc_array array) {
    write_code(writer, "%*s.%s = {.items = $_%s, .width = %" PRIu32 "},\n", indent, "", name, name,
               array.width);
}

void write_ids(c_writer *writer, const char *name, const uint32_t *ids, size_t count) {
    write_array(writer, name, (episc_array){ids, sizeof *ids}, count);
}
