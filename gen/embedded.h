/* Files that the build embeds: arrays of lines that end with NULL. */
#ifndef GEN_EMBEDDED_H
#define GEN_EMBEDDED_H

#include <stdio.h>

/* The runtime, in the order in which a standalone source has it. gen/c.c chooses the parts.
 */
extern const char *const runtime_header[];
extern const char *const runtime_timed_header[];
extern const char *const runtime_core[];
extern const char *const runtime_lanes[];
extern const char *const runtime_no_lanes[];
extern const char *const runtime_timed[];
extern const char *const runtime_stats[];
extern const char *const runtime_main[];
extern const char *const runtime_plain_main[];
extern const char *const runtime_timed_main[];

extern const char *const report_style[];
extern const char *const report_script[];

static inline void print_embedded(FILE *out, const char *const *lines) {
    for (; *lines; lines++)
        fputs(*lines, out);
}

#endif
