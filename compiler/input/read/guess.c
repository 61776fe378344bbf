#include "input/read/guess.h"

#include "host/io/rotation.h"
#include "input/raw/layouts.h"
#include "input/raw/released/header.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    SAMPLED_ROWS = 64,
    FEWEST_CSV_ROWS = 3,
    FEWEST_WORDS = 40,
    FASTA_REACH = 8,
    LONGEST_DECLARATION = 200
};

episc_input_format format_of_extension(const char *path) {
    static const struct {
        const char *extension;
        episc_input_format format;
    } known[] = {
        {".csv", EPISC_INPUT_CSV},     {".tsv", EPISC_INPUT_CSV},      {".psv", EPISC_INPUT_CSV},
        {".jsonl", EPISC_INPUT_JSONL}, {".ndjson", EPISC_INPUT_JSONL}, {".json", EPISC_INPUT_JSONL},
        {".xes", EPISC_INPUT_XES},     {".spmf", EPISC_INPUT_SPMF},    {".fa", EPISC_INPUT_FASTA},
        {".fasta", EPISC_INPUT_FASTA}, {".fna", EPISC_INPUT_FASTA},    {".faa", EPISC_INPUT_FASTA}};
    const size_t size = episc_size_unpacked(path);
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

/* A few lines of prose may stand above the first title. */
static bool is_fasta(episc_text head) {
    for (int line = 0; line < FASTA_REACH; line++) {
        if (!text_starts(take_line(&head), ">"))
            continue;
        const episc_text residues = take_line(&head);
        return residues.size > 3 &&
               holds_only(residues, line > 0 && residues.size < 20 ? "ACGTUN" : "*-",
                          line == 0 || residues.size >= 20);
    }
    return false;
}

const char *foreign_format(episc_text head) {
    const episc_text first = take_line(&head);
    const episc_text second = take_line(&head);
    const episc_text third = take_line(&head);
    if (text_starts(first, "@") && holds_only(second, "ACGTUNacgtun", false) &&
        text_starts(third, "+"))
        return "FASTQ";
    if ((text_starts(first, "LOCUS  ") && text_starts(second, "DEFINITION")) ||
        (text_starts(first, "ID   ") && text_is(second, "XX")))
        return "GenBank or EMBL";
    if (text_starts(first, "<?xml") || text_starts(first, "<!DOCTYPE") ||
        text_starts(first, "<html"))
        return "XML or HTML";
    if (text_starts(first, "@relation ") || text_starts(first, "@RELATION "))
        return "ARFF";
    if (text_starts(first, "##fileformat=") || text_starts(first, "##gff-version") ||
        text_starts(first, "@HD\tVN:") || text_starts(first, "CLUSTAL ") ||
        text_starts(first, "# STOCKHOLM"))
        return "annotated or aligned sequences";
    return text_starts(first, "%PDF-") ? "PDF" : NULL;
}

const char *declared_encoding(episc_source *source) {
    if (!episc_starts_with(source, "<?xml", 5))
        return NULL;
    const episc_text head = episc_peek(source, LONGEST_DECLARATION);
    const char *line = episc_pool_copy(source->memory, head.bytes,
                                       (size_t)episc_min(head.size, LONGEST_DECLARATION));
    const char *name = strstr(line, "encoding");
    if (!name || name > line + strcspn(line, ">"))
        return NULL;
    name += strlen("encoding") + strspn(name + strlen("encoding"), " =\"'");
    /* This much was legible, so a file that claims UTF-16 has been converted. */
    const bool is_default =
        strncasecmp(name, "utf", 3) == 0 || strncasecmp(name, "us-ascii", 8) == 0;
    return is_default ? NULL : episc_pool_copy(source->memory, name, strcspn(name, "\"'"));
}

static episc_input_format format_of_opening(episc_text head) {
    episc_text rest = head;
    const episc_text first = take_line(&rest);

    if ((text_starts(first, "{") || text_is(first, "[") || text_starts(first, "[{")) &&
        holds(head, "\":"))
        return EPISC_INPUT_JSONL;
    if ((text_starts(first, "<?xml") || text_starts(first, "<log")) && holds(head, "<log"))
        return EPISC_INPUT_XES;
    if (is_fasta(head))
        return EPISC_INPUT_FASTA;
    if (text_starts(first, "@CONVERTED_FROM_TEXT") || text_starts(first, "@ITEM=") ||
        (holds_only(first, "0123456789 -<>", false) && holds(first, " -1 ") &&
         holds(head, "-1 -2")) ||
        (first.size > 6 && text_is((episc_text){first.bytes + first.size - 6, 6}, " -1 -2")))
        return EPISC_INPUT_SPMF;
    return text_starts(first, "#separator ") || text_starts(first, "#fields\t") ||
                   holds(head, "\n#Fields: ") || text_starts(first, "sep=") ||
                   text_starts(first, "\"sep=")
               ? EPISC_INPUT_CSV
               : EPISC_INPUT_GUESSED;
}

static bool is_comment(episc_text line) {
    return text_starts(line, "# ");
}

static size_t count_widths(episc_text head, char delimiter, size_t *widths) {
    size_t rows = 0;
    size_t width = 1;
    bool quoted = false;
    bool blank = true;
    for (size_t i = 0; i <= head.size && rows < SAMPLED_ROWS; i++) {
        while (blank && i < head.size && is_comment((episc_text){head.bytes + i, head.size - i}))
            while (i < head.size && !episc_is_line_end(head.bytes[i++]))
                continue;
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
    static const double HEADER_WORTH = 0.3; /* for a first row as wide as the others */
    delimiter_guess best = {',', 0, 0};
    double best_score = 0;
    for (const char *delimiter = "\t;,|"; *delimiter; delimiter++) {
        size_t widths[SAMPLED_ROWS];
        const size_t rows = count_widths(head, *delimiter, widths);
        for (size_t i = 0; i < rows; i++) {
            size_t agreeing = 0;
            for (size_t j = 0; j < rows; j++)
                agreeing += widths[i] > 1 && widths[j] == widths[i];
            const double agreement = (double)agreeing / (double)rows;
            const double score =
                agreement + (agreeing > 1 && widths[0] == widths[i] ? HEADER_WORTH : 0);
            if (score > best_score) {
                best = (delimiter_guess){*delimiter, rows, agreement};
                best_score = score;
            }
        }
    }
    return best;
}

static bool ends_word(episc_text text, size_t at) {
    return episc_is_space(text.bytes[at]) && !episc_is_space(text.bytes[at - 1]);
}

/* Prose has few digits, and many words that end in a comma or a full stop. */
static bool is_prose(episc_text head) {
    size_t words = 0;
    size_t stops = 0;
    size_t digits = 0;
    for (size_t i = 2; i < head.size; i++) {
        const uint8_t letter = (uint8_t)head.bytes[i - 2];
        words += ends_word(head, i);
        stops += ends_word(head, i) && strchr(",.;?!", head.bytes[i - 1]) &&
                 (isalpha(letter) || letter >= 0x80);
        digits += isdigit((unsigned char)head.bytes[i]) != 0;
    }
    return words >= FEWEST_WORDS && 25 * stops > words && 20 * digits < head.size;
}

static episc_input_format format_of_content(episc_text head) {
    episc_text rest = head;
    const episc_text first = take_line(&rest);
    const char *bar = memchr(first.bytes, '|', first.size);
    if (bar && holds_only(first, "0123456789 |", false) &&
        !memchr(bar + 1, '|', first.size - (size_t)(bar + 1 - first.bytes)))
        return EPISC_INPUT_SPMF;
    const delimiter_guess table = guess_delimiter(head);
    if (table.rows >= FEWEST_CSV_ROWS && table.agreement > 0.9 &&
        !(table.delimiter == '\t' && is_prose(head)))
        return EPISC_INPUT_CSV;
    return is_prose(head) ? EPISC_INPUT_TEXT : EPISC_INPUT_GUESSED;
}

/* Where a raw log is not expected, it takes only the place of a table that could not be read. */
static bool may_be_log(const reading *how, episc_text head, bool cautious) {
    const episc_input_options *options = &how->options;
    const episc_columns *named = options->event.count ? &options->event
                                 : options->key.count ? &options->key
                                                      : &options->time;
    if (options->per_line ||
        (named->count && (isdigit((unsigned char)named->names[0][0]) ||
                          holds(take_line(&(episc_text){head.bytes, head.size}),
                                format_text(how->memory, "%s,", named->names[0])))))
        return false;
    return how->expects_log || named->count > 0 ||
           (!cautious && format_of_content(head) == EPISC_INPUT_CSV);
}

episc_input_format guess_format(const reading *how, episc_source *source, bool cautious) {
    const episc_input_options *options = &how->options;
    if (options->stem || options->stop)
        return EPISC_INPUT_TEXT;
    if (options->classifier)
        return EPISC_INPUT_XES;
    if (options->delimiter || options->no_header)
        return EPISC_INPUT_CSV;
    const bool has_columns = options->event.count + options->key.count + options->time.count > 0;
    const bool per_line = options->per_line;
    /* A cautious guess must not wait on a live pipe. */
    episc_text head =
        episc_peek(source, cautious && !has_columns && !how->expects_log ? 1 : EPISC_HEAD_SIZE);
    if (text_starts(head, "\xEF\xBB\xBF"))
        head = (episc_text){head.bytes + 3, head.size - 3};
    episc_input_format format = format_of_opening(head);
    if (format == EPISC_INPUT_GUESSED)
        format = format_of_extension(source->name);
    if (format == EPISC_INPUT_GUESSED && may_be_log(how, head, cautious) &&
        (looks_like_log(head) ||
         (how->expects_log && !how->is_released && has_layout_of_log(how->memory, head))))
        return EPISC_INPUT_LOG;
    if (format == EPISC_INPUT_GUESSED && has_columns)
        return EPISC_INPUT_CSV;
    if (format == EPISC_INPUT_GUESSED && !cautious)
        format = format_of_content(head);
    return per_line && !has_columns && format != EPISC_INPUT_TEXT ? EPISC_INPUT_GUESSED : format;
}

bool has_lines_of_tokens(episc_text head) {
    enum { MANY_LINES = 10, SEVERAL_TOKENS = 3 };
    size_t lines = 0;
    size_t tokens = 0;
    for (size_t i = 1; i < head.size; i++) {
        lines += head.bytes[i] == '\n';
        tokens += ends_word(head, i);
    }
    return lines >= MANY_LINES && tokens >= SEVERAL_TOKENS * lines;
}
