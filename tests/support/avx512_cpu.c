/* Linked before the runtime, this offers the kernels that simulated_avx512.h lets any CPU run. */
#include "scan/cpu.h"

episc_kernel episc_widest_kernel(void) {
    return EPISC_AVX512;
}
