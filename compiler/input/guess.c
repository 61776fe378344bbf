/* Guesses a format from the flags, a file's extension and its first bytes. */
#include "input/readers.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { SAMPLED_ROWS = 64, FEWEST_CSV_ROWS = 3, FEWEST_WORDS = 40 };

input_format format_of_extension(const char *path) {
    static const struct {
        const char *extension;
        input_format format;
    } known[] = {{".csv", FORMAT_CSV},     {".tsv", FORMAT_CSV},      {".psv", FORMAT_CSV},
                 {".jsonl", FORMAT_JSONL}, {".ndjson", FORMAT_JSONL}, {".json", FORMAT_JSONL},
                 {".xes", FORMAT_XES},     {".spmf", FORMAT_SPMF},    {".fa", FORMAT_FASTA},
                 {".fasta", FORMAT_FASTA}, {".fna", FORMAT_FASTA},    {".faa", FORMAT_FASTA}};
    size_t size = strlen(path);
    size -= size > 3 && strcasecmp(path + size - 3, ".gz") == 0 ? 3 : 0;
    for (size_t i = 0; i < EPISC_LENGTH(known); i++) {
        const size_t length = strlen(known[i].extension);
        if (size > length && strncasecmp(path + size - length, known[i].extension, length) == 0)
            return known[i].format;
    }
    return FORMAT_UNKNOWN;
}

static episc_text take_line(episc_text *text) {
    *text = episc_trim(*text);
    size_t size = 0;
    while (size < text->size && !episc_is_line_end(text->bytes[size]))
        size++;
    const episc_text line = {text->bytes, size};
    *text = (episc_text){text->bytes + size, text->size - size};
    return episc_trim(line);
}

static bool holds_only(episc_text text, const char *allowed, bool letters) {
    for (size_t i = 0; i < text.size; i++)
        if (!(letters && isalpha((unsigned char)text.bytes[i])) && !strchr(allowed, text.bytes[i]))
            return false;
    return text.size > 0;
}

static bool holds(episc_text text, const char *part) {
    return memmem(text.bytes, text.size, part, strlen(part)) != NULL;
}

static input_format format_of_opening(episc_text head) {
    episc_text rest = head;
    const episc_text first = take_line(&rest);
    const episc_text second = take_line(&rest);
    if ((text_starts(first, "{") || text_is(first, "[") || text_starts(first, "[{")) &&
        holds(head, "\":"))
        return FORMAT_JSONL;
    if ((text_starts(first, "<?xml") || text_starts(first, "<log")) && holds(head, "<log"))
        return FORMAT_XES;
    if (text_starts(first, ">") && second.size > 3 && holds_only(second, "*-", true))
        return FORMAT_FASTA;
    if (text_starts(first, "@CONVERTED_FROM_TEXT") || text_starts(first, "@ITEM=") ||
        (holds_only(first, "0123456789 -<>", false) && holds(first, " -1 ") &&
         holds(head, "-1 -2")))
        return FORMAT_SPMF;
    return text_starts(first, "sep=") || text_starts(first, "\"sep=") ? FORMAT_CSV : FORMAT_UNKNOWN;
}

static size_t count_widths(episc_text head, char delimiter, size_t *widths) {
    size_t rows = 0;
    size_t width = 1;
    bool quoted = false;
    bool blank = true;
    for (size_t i = 0; i <= head.size && rows < SAMPLED_ROWS; i++) {
        if (i == head.size || (!quoted && episc_is_line_end(head.bytes[i]))) {
            if (!blank && (i < head.size || head.size < EPISC_HEAD_SIZE - 3 || rows == 0))
                widths[rows++] = width;
            width = 1;
            blank = true;
            continue;
        }
        /* A quote in the middle of a bare field, as in 5" disk, opens nothing. */
        quoted ^=
            head.bytes[i] == '"' && (quoted || blank || strchr(",;\t|\" ", head.bytes[i - 1]));
        width += !quoted && head.bytes[i] == delimiter;
        blank = false;
    }
    return rows;
}

/* On a tie the comma loses, since it is also a decimal mark and common in text. */
delimiter_guess guess_delimiter(episc_text head) {
    delimiter_guess best = {',', 0, 0};
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        size_t widths[SAMPLED_ROWS];
        const size_t rows = count_widths(head, *delimiter, widths);
        for (size_t i = 0; i < rows; i++) {
            size_t agreeing = 0;
            for (size_t j = 0; j < rows; j++)
                agreeing += widths[i] > 1 && widths[j] == widths[i];
            if ((double)agreeing / (double)rows > best.agreement)
                best = (delimiter_guess){*delimiter, rows, (double)agreeing / (double)rows};
        }
    }
    return best;
}

/* Prose has few digits, and many words that end in a comma or a full stop. */
static bool is_prose(episc_text head) {
    size_t words = 0;
    size_t stops = 0;
    size_t digits = 0;
    for (size_t i = 2; i < head.size; i++) {
        const bool ends_word = episc_is_space(head.bytes[i]) && !episc_is_space(head.bytes[i - 1]);
        const uint8_t letter = (uint8_t)head.bytes[i - 2];
        words += ends_word;
        stops +=
            ends_word && strchr(",.;?!", head.bytes[i - 1]) && (isalpha(letter) || letter >= 0x80);
        digits += isdigit((unsigned char)head.bytes[i]) != 0;
    }
    return words >= FEWEST_WORDS && 25 * stops > words && 20 * digits < head.size;
}

static input_format format_of_content(episc_text head) {
    episc_text rest = head;
    const episc_text first = take_line(&rest);
    const char *bar = memchr(first.bytes, '|', first.size);
    if (bar && holds_only(first, "0123456789 |", false) &&
        bar == memrchr(first.bytes, '|', first.size))
        return FORMAT_SPMF;
    const delimiter_guess table = guess_delimiter(head);
    if (table.rows >= FEWEST_CSV_ROWS && table.agreement > 0.9 &&
        !(table.delimiter == '\t' && is_prose(head)))
        return FORMAT_CSV;
    return is_prose(head) ? FORMAT_TEXT : FORMAT_UNKNOWN;
}

input_format guess_format(const reading *how, episc_source *source, bool cautious) {
    const episc_arguments settings = reading_settings(how);
    if (episc_value(&settings, "stem") || episc_value(&settings, "stop"))
        return FORMAT_TEXT;
    if (episc_value(&settings, "delimiter") || episc_value(&settings, "no-header"))
        return FORMAT_CSV;
    const bool has_columns = episc_value(&settings, "event") || episc_value(&settings, "key") ||
                             episc_value(&settings, "time");
    const bool per_line = episc_value(&settings, "per-line") != NULL;
    /* A cautious guess must not wait on a live pipe. */
    episc_text head = episc_peek(source, cautious && !has_columns ? 1 : EPISC_HEAD_SIZE);
    if (text_starts(head, "\xEF\xBB\xBF"))
        head = (episc_text){head.bytes + 3, head.size - 3};
    input_format format = format_of_opening(head);
    if (format == FORMAT_UNKNOWN)
        format = format_of_extension(source->name);
    if (format == FORMAT_UNKNOWN && has_columns)
        return FORMAT_CSV;
    if (format == FORMAT_UNKNOWN && !cautious)
        format = format_of_content(head);
    return per_line && !has_columns && format != FORMAT_TEXT ? FORMAT_UNKNOWN : format;
}
