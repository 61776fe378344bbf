#include "base/context.h"

#include <assert.h>
#include <errno.h>
#include <setjmp.h>

/* One running episc_try. */
struct episc_guard {
    episc_guard *older;
    pthread_t thread;
    pthread_mutex_t *held;
    episc_failure *kept; /* takes a failure in the context's place; or NULL */
    jmp_buf landing;
};

void episc_start_context(episc_context *context, const episc_host *host) {
    *context = (episc_context){.lock = PTHREAD_MUTEX_INITIALIZER};
    if (host)
        context->host = *host;
    context->locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!context->locale)
        context->locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

void episc_end_context(episc_context *context) {
    assert(!context->guards);
    if (context->locale)
        freelocale(context->locale);
    pthread_mutex_destroy(&context->lock);
}

/* The caller holds the context's lock. */
static episc_guard **link_to_own_guard(episc_context *context) {
    episc_guard **link = &context->guards;
    while (*link && !pthread_equal((*link)->thread, pthread_self()))
        link = &(*link)->older;
    assert(*link && "work that can fail runs under episc_try");
    return link;
}

static episc_guard *own_guard(episc_context *context) {
    pthread_mutex_lock(&context->lock);
    episc_guard *guard = *link_to_own_guard(context);
    pthread_mutex_unlock(&context->lock);
    return guard;
}

static bool run_guarded(episc_guard *guard, episc_work *work, void *argument) {
    if (setjmp(guard->landing) != 0)
        return false;
    work(argument);
    return true;
}

bool episc_try(episc_context *context, episc_work *work, void *argument) {
    return episc_try_ahead(context, work, argument, NULL);
}

bool episc_try_ahead(episc_context *context, episc_work *work, void *argument,
                     episc_failure *kept) {
    episc_guard guard = {.thread = pthread_self(), .kept = kept};
    pthread_mutex_lock(&context->lock);
    guard.older = context->guards;
    context->guards = &guard;
    pthread_mutex_unlock(&context->lock);

    const locale_t hosts = uselocale(context->locale);
    const bool done = run_guarded(&guard, work, argument);
    uselocale(hosts);
    if (guard.held)
        pthread_mutex_unlock(guard.held);

    pthread_mutex_lock(&context->lock);
    *link_to_own_guard(context) = guard.older;
    pthread_mutex_unlock(&context->lock);
    return done;
}

episc_outcome episc_recover(episc_context *context) {
    context->is_quiet = false;
    const episc_outcome outcome = context->outcome;
    if (outcome != EPISC_OK) {
        errno = context->error_number;
        context->stopping = context->cancelled = false;
    }
    context->outcome = EPISC_OK;
    return outcome;
}

/* In this order, a cancellation is seen whenever it comes. */
void episc_forgive(episc_context *context) {
    pthread_mutex_lock(&context->lock);
    context->outcome = EPISC_OK;
    context->stopping = false;
    if (context->cancelled)
        context->stopping = true;
    pthread_mutex_unlock(&context->lock);
}

_Noreturn void episc_raise(episc_context *context, episc_outcome outcome, const char *message) {
    const int error_number = errno;
    episc_guard *guard = own_guard(context);
    if (guard->kept) {
        guard->kept->outcome = outcome;
        guard->kept->error_number = error_number;
        snprintf(guard->kept->message, sizeof guard->kept->message, "%s", message);
        longjmp(guard->landing, 1);
    }
    pthread_mutex_lock(&context->lock);
    if (context->outcome == EPISC_OK) {
        context->outcome = outcome;
        context->error_number = error_number;
        snprintf(context->message, sizeof context->message, "%s", message);
    }
    context->stopping = true;
    pthread_mutex_unlock(&context->lock);
    longjmp(guard->landing, 1);
}

_Noreturn void episc_raise_kept(episc_context *context, const episc_failure *kept) {
    errno = kept->error_number;
    episc_raise(context, kept->outcome, kept->message);
}

void episc_check(episc_context *context) {
    if (atomic_load_explicit(&context->stopping, memory_order_relaxed))
        episc_raise(context, EPISC_CANCELLED, "cancelled");
}

/* The last holder may have failed half way, so what the lock guards is then left alone. */
void episc_lock(episc_context *context, pthread_mutex_t *lock) {
    episc_guard *guard = own_guard(context);
    assert(!guard->held);
    pthread_mutex_lock(lock);
    guard->held = lock;
    episc_check(context);
}

void episc_unlock(episc_context *context, pthread_mutex_t *lock) {
    own_guard(context)->held = NULL;
    pthread_mutex_unlock(lock);
}

void episc_tell(episc_context *context, episc_message kind, const char *text) {
    pthread_mutex_lock(&context->lock);
    if (context->host.tell)
        context->host.tell(context->host.user, kind, text);
    pthread_mutex_unlock(&context->lock);
}
