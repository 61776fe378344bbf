/* Integers in the narrowest type that holds them. */
#ifndef EPISC_LOWER_NARROW_H
#define EPISC_LOWER_NARROW_H

#include "base/pool.h"

/* A copy whose type holds `largest` and every item. */
episc_array narrow_array(pool *memory, const uint32_t *items, size_t count, uint32_t largest);

#endif
