/* What a timed set adds for alternatives, keys of its episodes' own, expectations and raw lines;
 * and the checker, which holds events against expectations. A checker belongs to one thread at a
 * time, and allocates nothing. */
#ifndef EPISC_RULES_H
#define EPISC_RULES_H

#include "episc_lines.h"
#include "episc_timed.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The tables. Programs need only the fields marked "public". ---- */

/* B after A, A before B, no EPISODE, and only { ... }. */
typedef enum { EPISC_AFTER, EPISC_BEFORE, EPISC_NO, EPISC_ONLY } episc_rule_form;

#define EPISC_NO_LIMIT_SET UINT64_MAX

/* An expectation. */
typedef struct {
    const char *name; /* public: NULL when it has none */
    const char *text; /* public */
    const char *a;    /* public: its steps, as written */
    const char *b;
    episc_rule_form form; /* public */
    uint32_t counts_each;
    uint32_t key;
    uint32_t queue; /* rules of one form and limit share one */
    uint64_t limit; /* public; or EPISC_NO_LIMIT_SET */
} episc_rule;

/* A symbol's role is 4 x a rule + these bits. */
enum { EPISC_AS_A = 1, EPISC_AS_B = 2 };

/* An event is fed once for each key that it has. Its *route* is then
 * key x (1 + the number of symbols) + its symbol, so under the set's own key that is its symbol. */
typedef struct episc_rules {
    uint32_t key_count;           /* public */
    const char *const *key_names; /* public */

    uint32_t has_lengths; /* some limit is in events */
    uint32_t ties_in_order;
    /* By route: the steps of episodes that take it. A step has a symbol id of its own. */
    const uint32_t *first_step;
    const uint32_t *steps;
    const uint32_t *shuffles; /* by episode: its null is the shuffle test */
    uint32_t rule_count;      /* public */
    const episc_rule *rules;  /* public */
    uint32_t queue_count;
    const uint32_t *first_role; /* by route */
    const uint32_t *roles;
    const episc_timed_set
        *forbidden;              /* the episodes of `expect no`, in the rules' order; or NULL */
    const episc_line_set *lines; /* public: NULL unless the set reads raw lines */
    double min_lift;             /* the set's own, or 0 */
} episc_rules;

/* What episc_timed_feed takes for a symbol under one of the set's keys. */
uint32_t episc_route_of(const episc_timed_set *set, uint32_t key, uint32_t symbol);

/* The number by which scanners and checkers know one of a line's keys. */
uint64_t episc_key_number(uint32_t which, episc_text key);

/* ---- Checking ---- */

typedef struct episc_checker episc_checker;

enum { EPISC_NAME_SIZE = 72 };

typedef struct {
    uint64_t key;
    int64_t time;
    uint32_t route;
    uint64_t line;   /* these two only come back in exceptions */
    episc_text name; /* of the key; a wait keeps EPISC_NAME_SIZE bytes of it */
} episc_checked_event;

typedef struct {
    uint32_t rule;
    uint64_t key;
    episc_text name;
    int64_t time;   /* for a wait, its deadline */
    uint64_t line;  /* of the event that opened the wait, or broke the rule */
    uint64_t count; /* the As that were still open */
} episc_exception;

typedef void episc_exception_callback(void *context, const episc_exception *exception);

typedef struct episc_rule_counts {
    uint64_t chances;
    uint64_t exceptions;
    uint64_t undecided;
} episc_rule_counts;

/* Bytes for so many open waits, and as many live keys under `expect no`. */
size_t episc_checker_size(const episc_timed_set *set, size_t waits);

/* As episc_timed_init and episc_timed_move. The set must have `rules`. */
episc_checker *episc_checker_init(const episc_timed_set *set, void *memory, size_t size);
episc_checker *episc_checker_move(const episc_checker *checker, void *memory, size_t size);

void episc_on_exception(episc_checker *checker, episc_exception_callback *callback, void *context);

/* Times must not fall. Where events have none, give their numbers. After EPISC_NO_ROOM, move the
 * checker and feed the event again. */
episc_timed_status episc_checker_feed(episc_checker *checker, const episc_checked_event *event);

/* Feeds a line under each of its keys. A time that falls is taken as the latest. After
 * EPISC_NO_ROOM, the same call goes on where it stopped. */
episc_timed_status episc_checker_feed_line(episc_checker *checker, const episc_line *line,
                                           uint64_t number);

/* For a quiet spell: reports the waits whose deadlines lie before this time. */
void episc_checker_wait(episc_checker *checker, int64_t time);

/* Ends the sequence of every key. Time may then start afresh. */
void episc_checker_end(episc_checker *checker);

episc_rule_counts episc_checker_count(const episc_checker *checker, uint32_t rule);

#ifdef __cplusplus
}
#endif

#endif
