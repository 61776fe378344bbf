/* A timed scanner's state, for those who save and restore it. */
#ifndef EPISC_SCAN_TIMED_H
#define EPISC_SCAN_TIMED_H
#include "scan/keys.h"
#include "scan/step.h"

struct episc_timed_scanner {
    const episc_timed_set *set;
    episc_timed_callback *callback;
    void *context;
    episc_timed_counts *counts; /* by episode */
    episc_key_table keys;
    uint64_t longest; /* limit */
    uint64_t now;     /* a stamp */
    uint64_t ordinal; /* of the last event, among all keys */
    uint32_t first_waiting;
    uint32_t last_waiting;
    bool is_disjoint;
};

/* A key's whole state, which it has from then on. */
uint64_t *episc_make_dense(const episc_timed_scanner *scanner, uint32_t record);

#endif
