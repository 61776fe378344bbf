/* The symbols' table. */
#ifndef EPISC_LOWER_SYMBOLS_H
#define EPISC_LOWER_SYMBOLS_H

#include "base/interner.h"

episc_symbols lower_symbols(pool *memory, const interner *symbols);

#endif
