/* What the processor offers. */
#ifndef EPISC_CORE_CPU_H
#define EPISC_CORE_CPU_H

#include "core/base.h"

/* The widest lane kernel that this CPU runs. */
episc_kernel episc_widest_kernel(void);

#endif
