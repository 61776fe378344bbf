/* An episode set before it is compiled: what an .ep file says, and what the miner finds. */
#ifndef EPISC_SYNTAX_CATALOG_H
#define EPISC_SYNTAX_CATALOG_H

#include "base/input_options.h"
#include "base/limit.h"
#include "base/place.h"
#include "core/episode/episode.h"
#include "core/model/model.h"
#include "core/syntax/symbol.h"
#include "test/independent/ztest.h"

enum { DEFAULT_MIN_WINDOWS = EPISC_DEFAULT_MIN_WINDOWS, MOST_EPISODES = 4000000 };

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
    episc_limit within; /* its own, if it has one */
    uint64_t support;   /* from the miner or the summary */
} listed_episode;

typedef struct episc_catalog {
    pool *memory;
    const source_file *file; /* NULL unless parsed */
    const char *comment;     /* to write above a mined set */
    const char *source;      /* the file's name */
    episc_limit limit;       /* of the episodes that have none of their own */

    episc_null null;
    place null_statement;
    uint64_t tick; /* 0 if it is not given */

    bool has_min_windows;
    uint64_t min_windows;

    /* From settle_limits. A set with nothing but `window K` needs only the first. */
    uint32_t window; /* the longest limit in events, or 1 */
    bool in_time;
    bool is_timed; /* it takes the timed scanner */

    episc_input_options input;

    const model *model; /* or NULL */

    /* A label is a symbol's number here. Number 0 is the empty text, for all other symbols. */
    interner symbols;
    VECTOR(place) first_mention; /* by label, when parsed */
    const char **spellings;      /* by label: as the language writes it */
    VECTOR(listed_episode) episodes;
} catalog;

catalog *new_catalog(pool *memory);

static inline uint64_t limit_of(const catalog *set, size_t index) {
    const episc_limit own = set->episodes.items[index].within;
    return own.kind != EPISC_NO_LIMIT ? own.size : set->is_timed ? set->limit.size : set->window;
}

void list_episode(catalog *set, const episode *order, listed_episode details);

/* Puts the symbols in byte order and the episodes in canonical form, so that nothing later
 * depends on how they were written. `spelling` may be NULL. */
void settle_catalog(catalog *set, const speller *spelling);

/* Some of the episodes, with the same symbols and no model. */
catalog *select_episodes(pool *memory, const catalog *set, id_span chosen);

/* Fails if an episode has more nodes than the window, or a symbol that the model lacks. */
void check_catalog(const catalog *set, bool uses_model);

/* The printed form. It lasts as long as the pool. */
const char *episode_text(const catalog *set, pool *memory, episc_text packed);

#endif
