/* The texts of keys, which scanners and checkers know only by number. */
#ifndef EPISC_TIMED_NAMES_H
#define EPISC_TIMED_NAMES_H
#include "base/interner.h"

/* Start one as {.memory = a pool}. */
typedef struct {
    pool *memory;
    interner numbers;
    VECTOR(episc_text) texts;
} episc_key_names;

void episc_name_key(episc_key_names *names, uint64_t key, episc_text text);

/* Its bytes are NULL if it is not known. */
episc_text episc_name_of(const episc_key_names *names, uint64_t key);

void episc_forget_names(episc_key_names *names);

#endif
