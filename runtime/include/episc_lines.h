/* Read raw log lines with a set's compiled layouts and templates. A reader belongs to one thread at
 * a time, and allocates nothing. Times are nanoseconds. */
#ifndef EPISC_LINES_H
#define EPISC_LINES_H

#include "episc.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The tables ---- */

#define EPISC_LINE_FORMAT_OLDEST 1
#define EPISC_LINE_FORMAT 1

enum { EPISC_MAX_FIELDS = 64, EPISC_MAX_KEYS = 16, EPISC_MAX_WILDCARDS = 64 };

/* <*>, <**>, <*time>, and in a template the text between them. */
typedef enum { EPISC_WORD, EPISC_ANY_TEXT, EPISC_TIME, EPISC_FIXED } episc_part_kind;

typedef struct {
    episc_part_kind kind;
    uint32_t field; /* from 1, or 0 if no key needs it */
    uint32_t in_message;
    episc_text then; /* the fixed text after it */
} episc_line_part;

/* A heading has no message, and leaves its time and fields to a line below. A partial line's
 * message goes on in the next. */
typedef enum { EPISC_WHOLE_LINE, EPISC_HEADING, EPISC_BELOW, EPISC_PARTIAL } episc_line_role;

typedef struct {
    episc_text opening;
    uint32_t first_part;
    uint32_t parts;
    const char *time; /* how it is spelt, or NULL */
    episc_line_role role;
} episc_line_layout;

/* The templates form a tree by their beginnings. They are numbered from the most specific. */
typedef struct {
    episc_part_kind kind;
    uint32_t text; /* into `bytes`, if it is fixed */
    uint32_t size;
    uint32_t first_child; /* the fixed ones, and then the wildcards */
    uint32_t fixed_children;
    uint32_t children;
    uint32_t ends;  /* 1 + the template that ends here, or 0 */
    uint32_t best;  /* the lowest template at or under it */
    uint64_t stops; /* bit b: a byte that is b modulo 64 can follow */
} episc_branch;

typedef struct {
    uint32_t wildcard;
    uint32_t field;
} episc_capture;

/* Key 0 is the set's, and the others are those that follow `by`. */
typedef struct {
    uint32_t first_field;
    uint32_t fields;
} episc_key_fields;

typedef struct episc_line_set {
    uint32_t format;
    uint32_t layout_count;
    const episc_line_layout *layouts;
    const episc_line_part *parts;
    uint32_t branch_count;
    const episc_branch *branches;
    const uint8_t *initials; /* by branch, and eight more: its first byte */
    const char *bytes;
    const uint32_t *template_symbol; /* these two are by template */
    const uint32_t *first_capture;
    const episc_capture *captures;
    uint32_t key_count;
    const episc_key_fields *keys;
    const uint32_t *key_fields;
} episc_line_set;

/* ---- Reading ---- */

typedef struct episc_line_reader episc_line_reader;

#define EPISC_READER_SIZE(branches) (40000 + 8 * (size_t)(branches))
#define EPISC_NO_TEMPLATE UINT32_MAX

/* Its texts lie in the line or in the reader, and last until the next line is read. */
typedef struct {
    int64_t time;    /* the last one seen, if the line has none */
    bool has_time;   /* whether any was seen */
    uint32_t symbol; /* or EPISC_OTHER */
    uint32_t template_number;
    episc_text message;
    episc_text keys[EPISC_MAX_KEYS]; /* empty if the line lacks a field */
} episc_line;

typedef enum { EPISC_EVENT_READ, EPISC_NO_EVENT, EPISC_NO_LAYOUT } episc_line_outcome;

size_t episc_reader_size(const episc_line_set *set);

/* Starts a reader in memory of any alignment, which must then stay in place. Returns NULL if that
 * is too small, or if this runtime cannot read the set's format. */
episc_line_reader *episc_reader_init(const episc_line_set *set, void *memory, size_t size);

/* Takes composed UTF-8, with or without its line ending, in the order of the log. */
episc_line_outcome episc_read_line(episc_line_reader *reader, const char *bytes, size_t size,
                                   episc_line *line);

/* Drops colour codes and zero bytes, and makes no-break spaces plain. Returns the new size. */
size_t episc_make_plain(char *bytes, size_t size);

/* The command line of a scanner that reads raw lines for a set with one window, in events. */
int episc_line_main(const episc_set *set, const episc_line_set *lines, int argc, char **argv);

#ifdef __cplusplus
}
#endif

#endif
