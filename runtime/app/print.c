#include "app/print.h"

#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* Seventeen digits always read back. A run of zeros or nines hints that fifteen will too. */
episc_digits episc_exact_digits(double value) {
    episc_digits full;
    snprintf(full.text, sizeof full.text, "%.17g", value);
    if (!strstr(full.text, "00000") && !strstr(full.text, "99999"))
        return full;
    episc_digits brief;
    snprintf(brief.text, sizeof brief.text, "%.15g", value);
    return strtod(brief.text, NULL) == value ? brief : full;
}

episc_digits episc_probability_digits(double log_p, int precision) {
    episc_digits digits;
    if (log_p > -700) {
        if (precision == 0)
            return episc_exact_digits(exp(log_p));
        snprintf(digits.text, sizeof digits.text, "%#.*g", precision, exp(log_p));
        return digits;
    }
    const double decimal_log = fmax(log_p / log(10), -1e15);
    const int decimals = precision ? precision - 1 : 9;
    const double unit = pow(10, decimals);
    double exponent = floor(decimal_log);
    double mantissa = round(pow(10, decimal_log - exponent) * unit) / unit;
    if (mantissa >= 10) {
        mantissa /= 10;
        exponent++;
    }
    snprintf(digits.text, sizeof digits.text, "%.*fe%.0f", decimals, mantissa, exponent);
    return digits;
}

episc_digits episc_grouped_digits(uint64_t value) {
    char plain[24];
    episc_digits digits = {{0}};
    const int count = snprintf(plain, sizeof plain, "%" PRIu64, value);
    for (int i = 0, size = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0)
            digits.text[size++] = ',';
        digits.text[size++] = plain[i];
    }
    return digits;
}

const char *episc_plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

size_t episc_display_width(const char *text) {
    static locale_t unicode; /* Reports are UTF-8 whatever the user's locale is. */
    size_t left = strlen(text);
    if (episc_is_ascii(text, left))
        return left;
    if (!unicode)
        unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    const locale_t before = uselocale(unicode);
    size_t width = 0;
    while (left > 0) {
        const episc_char next = episc_decode(text, left);
        const int columns = wcwidth((wchar_t)next.code);
        width += columns < 0 ? 1 : (size_t)columns;
        text += next.size;
        left -= next.size;
    }
    uselocale(before);
    return width;
}

void episc_print_padded(FILE *out, const char *text, size_t width) {
    fprintf(out, "%s%*s", text, (int)(width - episc_min(width, episc_display_width(text))), "");
}

static void print_json_string(FILE *out, const char *text) {
    putc('"', out);
    for (; *text; text++) {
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
        print_json_string(out, text);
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
        fputs(record->fields > 0 ? ", \"" : record->rows > 0 ? ",\n  {\"" : "\n  {\"", out);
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
    putc(record->format == EPISC_JSON ? '}' : '\n', record->out);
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
