/* Compiles the file that VECTOR_CODE names once for each vector size and lane width. */
#define LANE_BITS 8
#include "scan/each_vector_size.h"
#undef LANE_BITS

#define LANE_BITS 16
#include "scan/each_vector_size.h"
#undef LANE_BITS
