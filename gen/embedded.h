/* Files that the build embeds: arrays of lines that end with NULL. */
#ifndef GEN_EMBEDDED_H
#define GEN_EMBEDDED_H

#include <stdio.h>

/* Each of these three needs those before it. */
extern const char *const runtime_header[];
extern const char *const runtime_library[];
extern const char *const runtime_app[];

extern const char *const report_style[];
extern const char *const report_script[];

static inline void print_embedded(FILE *out, const char *const *lines) {
    for (; *lines; lines++)
        fputs(*lines, out);
}

#endif
