/* The inner loop of core/each_vector.h. */
#define VECTOR_BYTES 16
#include "core/vector.h"
#undef VECTOR_BYTES

#ifdef EPISC_X86
#define VECTOR_BYTES 32
#include "core/vector.h"
#undef VECTOR_BYTES

#define VECTOR_BYTES 64
#include "core/vector.h"
#undef VECTOR_BYTES
#endif
