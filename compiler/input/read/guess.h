/* Guesses a format from the options, a file's extension and its first bytes. */
#ifndef EPISC_READ_GUESS_H
#define EPISC_READ_GUESS_H

#include "host/io/source.h"
#include "input/read/reading.h"

/* These give EPISC_INPUT_GUESSED if nothing points to a format. A cautious guess goes by the
 * plainest signs only. */
episc_input_format guess_format(const reading *how, episc_source *source, bool cautious);
episc_input_format format_of_extension(const char *path);

/* The likeliest CSV delimiter of some lines, and the share of them that agree on a width over 1. */
typedef struct {
    char delimiter;
    size_t rows;
    double agreement;
} delimiter_guess;

delimiter_guess guess_delimiter(episc_text head);

/* Whether there are many lines with several tokens each, which may be sequences. */
bool has_lines_of_tokens(episc_text head);

/* The name of a format that has no reader here, and would be nonsense as tokens; or NULL. */
const char *foreign_format(episc_text head);

/* What an XML file says its encoding is, unless that is Unicode; or NULL. */
const char *declared_encoding(episc_source *source);

#endif
