/* The libFuzzer program. FUZZ_TARGET in the environment names the target. */
#include "targets.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *target = getenv("FUZZ_TARGET");
    run_fuzz_target(target ? target : "language", (episc_text){(const char *)bytes, size});
    return 0;
}
