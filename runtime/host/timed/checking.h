/* Runs a checker over a job's events, and puts its exceptions into words. */
#ifndef EPISC_TIMED_CHECKING_H
#define EPISC_TIMED_CHECKING_H
#include "episc_rules.h"
#include "host/events/sink.h"
#include "host/job/job.h"
#include "host/timed/names.h"

/* An exception, with its key's whole name. */
typedef struct {
    episc_exception exception;
    const episc_event_form *form;
    const char *reason;
} episc_told_exception;

typedef struct {
    episc_sink sink;
    const episc_job *job;
    pool *room;
    size_t waits;
    episc_checker *checker;
    void (*tell)(void *context, const episc_told_exception *told); /* or NULL */
    void *context;
    episc_event_form form;
    const episc_event *event;
    uint64_t events;
    uint64_t *occurrences;
    episc_key_names long_names;
    size_t kept_names;
} episc_checking;

episc_checking *episc_new_checking(const episc_job *job);

void episc_reserve_waits(episc_checking *checking, size_t waits);

#endif
