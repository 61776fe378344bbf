/* A checker's state, for those who save and restore it. */
#ifndef EPISC_SCAN_CHECKER_H
#define EPISC_SCAN_CHECKER_H
#include "scan/timed.h"
#include "scan/waits.h"

/* After the rules' own queues come these. */
enum {
    EPISC_TIED_QUEUE,  /* events of the open instant, each with its role as its count */
    EPISC_MARK_QUEUE,  /* the last event of each key there, for `expect no` */
    EPISC_PLACE_QUEUE, /* under limits in events, each key's count of them */
    EPISC_OWN_QUEUES
};

struct episc_checker {
    const episc_timed_set *set;
    const episc_rules *rules;
    episc_exception_callback *callback;
    void *context;
    episc_rule_counts *counts;
    uint32_t *rule_of_episode; /* of `forbidden` */
    uint32_t *rule_of_queue;   /* one of them */
    episc_timed_scanner *forbidden;
    episc_wait_table waits;
    bool has_begun;
    uint64_t first; /* these three are stamps */
    uint64_t now;
    uint64_t next_due;                /* no deadline is earlier */
    const episc_checked_event *event; /* that is being fed */
    uint32_t next_key;                /* of a line that found no room */
};

#endif
