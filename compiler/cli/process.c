#include "cli/process.h"

#include "host/cli/console.h"

#include <gmp.h>
#include <signal.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

static void *resize_number(void *old, size_t old_size, size_t size) {
    (void)old_size;
    void *moved = realloc(old, size);
    if (!moved)
        episc_die("out of memory");
    return moved;
}

static void *allocate_number(size_t size) {
    return resize_number(NULL, 0, size);
}

void prepare_process(void) {
    episc_start_console();
    mp_set_memory_functions(allocate_number, resize_number, NULL);
#ifdef __GLIBC__ /* Keep what one phase frees for the next, since page faults cost more. */
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 8 << 20);
    mallopt(M_TOP_PAD, 1 << 20);
#endif
}
