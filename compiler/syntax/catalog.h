/* An episode set before it is compiled: what an .ep file says, and what the miner finds. */
#ifndef SYNTAX_CATALOG_H
#define SYNTAX_CATALOG_H

#include "app/flags.h"
#include "episode/episode.h"
#include "model/model.h"
#include "util/place.h"

enum { DEFAULT_MIN_WINDOWS = 20, MOST_EPISODES = 4000000 };

/* Spells a set's symbols as its input format spells events, by folding case or stemming. A quoted
 * symbol is not stemmed. The result lasts until the next call; it is empty for a stop word. */
typedef struct {
    episc_text (*respell)(void *context, episc_text symbol, bool quoted);
    void *context;
} speller;

typedef struct {
    const char *name; /* or NULL */
    episc_text packed;
    place where;
    uint64_t support; /* from the miner */
} listed_episode;

typedef struct {
    pool *memory;
    const char *source; /* the file's name */
    uint32_t window;
    uint64_t min_windows;
    VECTOR(episc_setting) input; /* as flags: "input" gives the format */
    place input_statement;
    const model *model; /* or NULL */

    /* A label is a symbol's number here. Number 0 is the empty text, for all other symbols. */
    interner symbols;
    VECTOR(place) first_mention; /* by label, when parsed */
    const char **spellings;      /* by label: as the language writes it */
    VECTOR(listed_episode) episodes;
} catalog;

catalog *new_catalog(pool *memory);
void list_episode(catalog *set, const episode *order, listed_episode details);

/* Puts the symbols in byte order and the episodes in canonical form, so that nothing later
 * depends on how they were written. `spelling` may be NULL. */
void settle_catalog(catalog *set, const speller *spelling);

/* Fails if an episode has more nodes than the window, or a symbol that the model lacks. */
void check_catalog(const catalog *set);

/* The printed form. It lasts as long as the pool. */
const char *episode_text(const catalog *set, pool *memory, episc_text packed);

/* Appends a symbol, in quotes if it needs them or `quoted` is set. */
void append_symbol(text_buffer *out, episc_text symbol, bool quoted);

/* Whether a terminal shows every character of the text as it is. */
bool is_printable(episc_text text);

/* Writes a mined set, which has a counted model, as an .ep file. */
void write_catalog(FILE *out, const catalog *set, const char *comment);

#endif
