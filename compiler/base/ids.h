/* Arrays of ids. */
#ifndef BASE_IDS_H
#define BASE_IDS_H

#include "base/pool.h"

void sort_ids(uint32_t *ids, size_t count);

void sort_words(uint64_t *words, size_t count);

#endif
