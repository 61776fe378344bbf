/* Linked before the runtime, this hides AVX-512, to show what `auto` picks on a CPU without it. */
#include "scan/cpu.h"

episc_kernel episc_widest_kernel(void) {
    return EPISC_AVX2;
}
