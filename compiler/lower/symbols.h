/* The symbols' table. */
#ifndef LOWER_SYMBOLS_H
#define LOWER_SYMBOLS_H

#include "base/interner.h"

episc_symbols lower_symbols(pool *memory, const interner *symbols);

#endif
