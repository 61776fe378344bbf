#include "read/guess.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { SAMPLED_ROWS = 64, FEWEST_CSV_ROWS = 3, FEWEST_WORDS = 40 };

episc_input_format format_of_extension(const char *path) {
    static const struct {
        const char *extension;
        episc_input_format format;
    } known[] = {
        {".csv", EPISC_INPUT_CSV},     {".tsv", EPISC_INPUT_CSV},      {".psv", EPISC_INPUT_CSV},
        {".jsonl", EPISC_INPUT_JSONL}, {".ndjson", EPISC_INPUT_JSONL}, {".json", EPISC_INPUT_JSONL},
        {".xes", EPISC_INPUT_XES},     {".spmf", EPISC_INPUT_SPMF},    {".fa", EPISC_INPUT_FASTA},
        {".fasta", EPISC_INPUT_FASTA}, {".fna", EPISC_INPUT_FASTA},    {".faa", EPISC_INPUT_FASTA}};
    size_t size = strlen(path);
    size -= size > 3 && strcasecmp(path + size - 3, ".gz") == 0 ? 3 : 0;
    for (size_t i = 0; i < EPISC_LENGTH(known); i++) {
        const size_t length = strlen(known[i].extension);
        if (size > length && strncasecmp(path + size - length, known[i].extension, length) == 0)
            return known[i].format;
    }
    return EPISC_INPUT_GUESSED;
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

static episc_input_format format_of_opening(episc_text head) {
    episc_text rest = head;
    const episc_text first = take_line(&rest);
    const episc_text second = take_line(&rest);
    if ((text_starts(first, "{") || text_is(first, "[") || text_starts(first, "[{")) &&
        holds(head, "\":"))
        return EPISC_INPUT_JSONL;
    if ((text_starts(first, "<?xml") || text_starts(first, "<log")) && holds(head, "<log"))
        return EPISC_INPUT_XES;
    if (text_starts(first, ">") && second.size > 3 && holds_only(second, "*-", true))
        return EPISC_INPUT_FASTA;
    if (text_starts(first, "@CONVERTED_FROM_TEXT") || text_starts(first, "@ITEM=") ||
        (holds_only(first, "0123456789 -<>", false) && holds(first, " -1 ") &&
         holds(head, "-1 -2")))
        return EPISC_INPUT_SPMF;
    return text_starts(first, "sep=") || text_starts(first, "\"sep=") ? EPISC_INPUT_CSV
                                                                      : EPISC_INPUT_GUESSED;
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

static episc_input_format format_of_content(episc_text head) {
    episc_text rest = head;
    const episc_text first = take_line(&rest);
    const char *bar = memchr(first.bytes, '|', first.size);
    if (bar && holds_only(first, "0123456789 |", false) &&
        bar == memrchr(first.bytes, '|', first.size))
        return EPISC_INPUT_SPMF;
    const delimiter_guess table = guess_delimiter(head);
    if (table.rows >= FEWEST_CSV_ROWS && table.agreement > 0.9 &&
        !(table.delimiter == '\t' && is_prose(head)))
        return EPISC_INPUT_CSV;
    return is_prose(head) ? EPISC_INPUT_TEXT : EPISC_INPUT_GUESSED;
}

episc_input_format guess_format(const reading *how, episc_source *source, bool cautious) {
    const episc_input_options *options = &how->options;
    if (options->stem || options->stop)
        return EPISC_INPUT_TEXT;
    if (options->delimiter || options->no_header)
        return EPISC_INPUT_CSV;
    const bool has_columns = options->event.count + options->key.count + options->time.count > 0;
    const bool per_line = options->per_line;
    /* A cautious guess must not wait on a live pipe. */
    episc_text head = episc_peek(source, cautious && !has_columns ? 1 : EPISC_HEAD_SIZE);
    if (text_starts(head, "\xEF\xBB\xBF"))
        head = (episc_text){head.bytes + 3, head.size - 3};
    episc_input_format format = format_of_opening(head);
    if (format == EPISC_INPUT_GUESSED)
        format = format_of_extension(source->name);
    if (format == EPISC_INPUT_GUESSED && has_columns)
        return EPISC_INPUT_CSV;
    if (format == EPISC_INPUT_GUESSED && !cautious)
        format = format_of_content(head);
    return per_line && !has_columns && format != EPISC_INPUT_TEXT ? EPISC_INPUT_GUESSED : format;
}
