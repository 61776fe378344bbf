#include "base/digits.h"

#include "scan/unicode.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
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

    size_t left = strlen(text);
    if (episc_is_ascii(text, left))
        return left;

    size_t width = 0;
    while (left > 0) {
        const episc_char next = episc_decode(text, left);
        const int columns = wcwidth((wchar_t)next.code);
        width += columns < 0 ? 1 : (size_t)columns;
        text += next.size;
        left -= next.size;
    }

    return width;
}
