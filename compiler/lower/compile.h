/* The passes from a catalog to its tables. */
#ifndef LOWER_COMPILE_H
#define LOWER_COMPILE_H

#include "lower/program.h"

program *compile_catalog(pool *memory, const catalog *source, const compile_options *options);

#endif
