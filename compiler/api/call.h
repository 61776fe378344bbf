/* What every entry point goes through. See note [Errors] in base/context.h. */
#ifndef API_CALL_H
#define API_CALL_H

#include "base/message.h"
#include "episc_compiler.h"

/* Does a call's work in a pool of its own. Returns what new_result gave, or NULL. */
typedef void *call_work(pool *memory, const void *arguments);

/* The pool then stays with the result. `result` is a pointer to a pointer of any type, or NULL. */
episc_outcome run_call(episc_context *context, call_work *work, const void *arguments,
                       void *result);

/* A copy that episc_free takes. */
void *new_result(pool *memory, const void *value, size_t size);

/* A copy that later calls can keep, and that then keeps the whole. */
const void *part_of_result(const void *whole, const void *value, size_t size);

/* Keeps another result, which may be NULL, for as long as the pool. */
void keep_result(pool *memory, const void *result);

/* Options of any type may be NULL, which is all zeros. */
const void *or_defaults(const void *options);

#endif
