/* A context carries one call's messages, its error and its cancellation.
 *
 * note [Errors]
 * Any allocation or read can fail, so passing a status up by hand would double the code. Instead an
 * entry point runs its work under episc_try, and a failure jumps straight back there, which then
 * returns it as a value. Nothing leaks on the way, because of two rules:
 *   - whatever must be released belongs to a pool (base/pool.h), and the entry point frees that;
 *   - a lock around code that can fail is taken with episc_lock, and the jump gives it back.
 * A jump never leaves its thread. Each task of episc_run_tasks has its own episc_try, and the first
 * failure is raised again in the thread that waits for them. */
#ifndef EPISC_BASE_CONTEXT_H
#define EPISC_BASE_CONTEXT_H

#include "episc_job.h"
#include "scan/base.h"

#include <locale.h>
#include <pthread.h>
#include <stdatomic.h>

enum { EPISC_LONGEST_MESSAGE = 4096 };

typedef struct episc_guard episc_guard;
typedef struct episc_context episc_context;

struct episc_context {
    episc_host host;
    locale_t locale;      /* UTF-8 with C's numbers, whatever the host has set */
    pthread_mutex_t lock; /* for the rest, for the host, and for the links between pools */
    episc_guard *guards;
    double next_progress;
    atomic_bool stopping; /* after a failure, or when cancelled */
    atomic_bool cancelled;
    atomic_bool ending; /* live input is to end now */
    bool is_quiet;      /* notes are dropped, until this is cleared or the work fails */
    episc_outcome outcome;
    int error_number;
    char message[EPISC_LONGEST_MESSAGE];
};

void episc_start_context(episc_context *context, const episc_host *host);
void episc_end_context(episc_context *context);

typedef void episc_work(void *argument);

/* Returns false if the work failed. The context then stays failed until episc_recover. */
bool episc_try(episc_context *context, episc_work *work, void *argument);

typedef struct {
    episc_outcome outcome;
    int error_number;
    char message[EPISC_LONGEST_MESSAGE];
} episc_failure;

/* For work done ahead of its turn. Its failure stops nothing, and is kept for episc_raise_kept. */
bool episc_try_ahead(episc_context *context, episc_work *work, void *argument, episc_failure *kept);
_Noreturn void episc_raise_kept(episc_context *context, const episc_failure *kept);

/* Returns how the work so far ended, and lets more begin. The message stays. */
episc_outcome episc_recover(episc_context *context);

/* Forgets a failure that the work can go on from. A cancellation that came meanwhile stays. */
void episc_forgive(episc_context *context);

/* Ends the work at hand. Of several failures, the first is kept. */
_Noreturn void episc_raise(episc_context *context, episc_outcome outcome, const char *message);

/* Ends the work at hand if it was cancelled, or has failed in another thread. */
void episc_check(episc_context *context);

/* A thread holds one such lock at a time. */
void episc_lock(episc_context *context, pthread_mutex_t *lock);
void episc_unlock(episc_context *context, pthread_mutex_t *lock);

void episc_tell(episc_context *context, episc_message kind, const char *text);

#endif
