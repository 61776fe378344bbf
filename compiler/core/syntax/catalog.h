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
    episc_text written; /* if it has counts or `not`: see plan.h. `packed` then has neither */
    uint32_t key;       /* 0 for the set's, or else from 1 in `keys` */
    episc_null null;    /* its own */
} listed_episode;

/* An expectation. Steps are the texts of their labels. */
typedef struct {
    const char *name; /* or NULL */
    place where;
    episc_rule_form form;
    bool counts_each;
    episc_text a; /* for `only`, all its symbols as one step */
    episc_text b;
    episc_limit within;
    uint32_t key;
} listed_rule;

/* The fields after a `by`. */
typedef struct {
    const char *name; /* with '+' between them */
    episc_texts fields;
    place where;
} listed_key;

typedef struct episc_catalog {
    pool *memory;
    const source_file *file; /* NULL unless parsed */
    const char *comment;     /* to write above a mined set */
    const char *source;      /* the file's name */
    episc_limit limit;       /* of the episodes that have none of their own */

    episc_null null;
    place null_statement;
    bool overrides_nulls; /* the episodes' own too */
    episc_tail tail;
    uint64_t tick; /* 0 if it is not given */

    bool has_min_windows;
    uint64_t min_windows;
    double min_lift; /* 0 if it is not given */

    /* From settle_limits. A set with nothing but `window K` needs only the first. */
    uint32_t window; /* the longest limit in events, or 1 */
    bool in_time;
    bool has_lengths; /* some limit is in events */
    bool is_timed;    /* it takes the timed scanner */

    episc_input_options input;

    const model *model; /* or NULL */

    /* A label is a symbol's number here. Number 0 is the empty text, for all other symbols. */
    interner symbols;
    VECTOR(place) first_mention; /* by label, when parsed */
    const char **spellings;      /* by label: as the language writes it */
    VECTOR(listed_episode) episodes;
    VECTOR(listed_rule) rules;
    VECTOR(listed_episode) forbidden; /* those of `expect no`, in the rules' order */
    VECTOR(listed_key) keys;
    text_vector captures; /* templates as they were written, in events or with <*name> */
    bool has_rules;       /* it has steps, keys, expectations or nulls that format 1 lacks */
} catalog;

catalog *new_catalog(pool *memory);

static inline uint64_t limit_of(const catalog *set, size_t index) {
    const episc_limit own = set->episodes.items[index].within;
    return own.kind != EPISC_NO_LIMIT ? own.size : set->is_timed ? set->limit.size : set->window;
}

/* An expectation's, or EPISC_NO_LIMIT_SET. */
static inline uint64_t limit_of_rule(const catalog *set, const listed_rule *rule) {
    const episc_limit limit = rule->within.kind != EPISC_NO_LIMIT ? rule->within : set->limit;
    return limit.kind != EPISC_NO_LIMIT && rule->form != EPISC_ONLY ? limit.size
                                                                    : EPISC_NO_LIMIT_SET;
}

static inline bool is_shuffled(const catalog *set, size_t index) {
    const episc_null own = set->episodes.items[index].null;
    return (own != EPISC_NULL_UNSET && !set->overrides_nulls ? own : set->null) ==
           EPISC_NULL_SHUFFLE;
}

/* As it was written, counts and all. */
static inline episc_text written_form(const listed_episode *listed) {
    return listed->written.bytes ? listed->written : listed->packed;
}

/* Whether raw lines and messages are read by layouts. Released sets have none, and keep the reading
 * that they were made with. */
static inline bool has_compiled_reading(const catalog *set) {
    return set->input.layouts.count > 0 || set->has_rules || set->captures.count > 0;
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

/* Its packed form, which lasts as long as the pool. */
episc_text keep_packed(pool *memory, const episode *order);

#endif
