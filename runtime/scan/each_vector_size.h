/* The inner loop of scan/each_vector.h. */
#define VECTOR_BYTES 16
#include "scan/vector.h"
#undef VECTOR_BYTES

#ifdef EPISC_X86
#define VECTOR_BYTES 32
#include "scan/vector.h"
#undef VECTOR_BYTES

#define VECTOR_BYTES 64
#include "scan/vector.h"
#undef VECTOR_BYTES
#endif
