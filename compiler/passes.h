/* The passes from a catalog to its tables. */
#ifndef EPISC_COMPILER_PASSES_H
#define EPISC_COMPILER_PASSES_H

#include "core/lower/program.h"

program *compile_catalog(pool *memory, const catalog *source, const compile_options *options);

#endif
