/* What the processor offers. */
#ifndef EPISC_SCAN_CPU_H
#define EPISC_SCAN_CPU_H

#include "scan/base.h"

/* The widest lane kernel that this CPU runs. */
episc_kernel episc_widest_kernel(void);

/* The widest kernel that a choice allows. Asking the CPU is slow, so keep the answer. */
EPISC_INLINE episc_kernel episc_allowed_kernel(episc_kernel choice) {
    return choice == EPISC_AUTO ? episc_widest_kernel() : choice;
}

#endif
