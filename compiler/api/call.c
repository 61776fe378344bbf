#include "api/call.h"

#include <stdlib.h>
#include <string.h>

/* It stands just before a result. Results that are parts of one another share a pool, and the count
 * of its owners. */
typedef struct {
    _Alignas(16) pool *memory;
    atomic_uint *owners;
} result_header;

episc_context *episc_context_new(const episc_host *host) {
    episc_context *context = malloc(sizeof *context);
    if (context)
        episc_start_context(context, host);
    return context;
}

void episc_context_free(episc_context *context) {
    if (context)
        episc_end_context(context);
    free(context);
}

const char *episc_error(const episc_context *context) {
    return context->message;
}

void episc_cancel(episc_context *context) {
    context->cancelled = true;
    context->stopping = true;
}

void episc_stop_following(episc_context *context) {
    context->ending = true;
}

static result_header *header_of(const void *result) {
    return (result_header *)result - 1;
}

void *new_result(pool *memory, const void *value, size_t size) {
    result_header *header = episc_allocate(memory, 1, sizeof *header + size);
    header->memory = memory;
    header->owners = POOL_ARRAY(memory, atomic_uint, 1);
    *header->owners = 1;
    return memcpy(header + 1, value, size);
}

const void *part_of_result(const void *whole, const void *value, size_t size) {
    void *part = new_result(header_of(whole)->memory, value, size);
    *header_of(part) = *header_of(whole);
    return part;
}

void episc_free(const void *result) {
    if (result && atomic_fetch_sub(header_of(result)->owners, 1) == 1)
        episc_pool_free(header_of(result)->memory);
}

static void let_go(void *result) {
    episc_free(result);
}

void keep_result(pool *memory, const void *result) {
    if (!result)
        return;
    atomic_fetch_add(header_of(result)->owners, 1);
    episc_defer(memory, let_go, header_of(result) + 1);
}

typedef struct {
    episc_context *context;
    call_work *work;
    const void *arguments;
    pool *memory;
    void *result;
} running_call;

static void start_work(void *argument) {
    running_call *call = argument;
    episc_check(call->context);
    call->memory = episc_root_pool(call->context);
    if (!call->memory)
        episc_raise(call->context, EPISC_OUT_OF_MEMORY, "out of memory");
    call->result = call->work(call->memory, call->arguments);
}

episc_outcome run_call(episc_context *context, call_work *work, const void *arguments,
                       void *result) {
    running_call call = {context, work, arguments, NULL, NULL};
    episc_try(context, start_work, &call);
    if (result)
        memcpy(result, &call.result, sizeof call.result);
    if (call.memory && !(result && call.result))
        episc_pool_free(call.memory);
    context->ending = false;
    return episc_recover(context);
}

const void *or_defaults(const void *options) {
    static const union {
        episc_options shared;
        episc_job_options job;
    } zeros;
    return options ? options : &zeros;
}
