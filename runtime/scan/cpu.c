#include "scan/cpu.h"

#ifdef __x86_64__
#include <cpuid.h>

episc_kernel episc_widest_kernel(void) {
    uint32_t a = 0;
    uint32_t b = 0;
    uint32_t c = 0;
    uint32_t d = 0;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE))
        return EPISC_VECTOR;
    uint32_t saved_registers; /* The system, too, must know the wide registers. */
    __asm__("xgetbv" : "=a"(saved_registers), "=d"(d) : "c"(0));
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !(b & bit_AVX2) || (saved_registers & 6) != 6)
        return EPISC_VECTOR;
    const uint32_t needed = bit_AVX512F | bit_AVX512BW | bit_AVX512DQ;
    const bool wide = (b & needed) == needed && (saved_registers & 0xE0) == 0xE0;
    return wide ? EPISC_AVX512 : EPISC_AVX2;
}
#else
episc_kernel episc_widest_kernel(void) {
    return EPISC_VECTOR;
}
#endif
