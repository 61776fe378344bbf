/* Files that the build embeds: arrays of lines that end with NULL. */
#ifndef GEN_EMBEDDED_H
#define GEN_EMBEDDED_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* The runtime, in the order in which a standalone source has it. gen/c.c chooses the parts.
 */
extern const char *const runtime_header[];
extern const char *const runtime_timed_header[];
extern const char *const runtime_core[];
extern const char *const runtime_setup[];
extern const char *const runtime_lanes[];
extern const char *const runtime_no_lanes[];
extern const char *const runtime_timed[];
extern const char *const runtime_checker[];
extern const char *const runtime_lines[];
extern const char *const runtime_saddlepoint[];
extern const char *const runtime_stats[];
extern const char *const runtime_main[];
extern const char *const runtime_plain_main[];
extern const char *const runtime_timed_main[];

extern const char *const report_style[];
extern const char *const report_script[];

/* A line that starts so stands for the header whose number follows. */
#define EMBEDDED_HEADER "\1"
const char *const *embedded_header(size_t number);

/* One text, which has each header once. Start one with `out`. */
typedef struct {
    FILE *out;
    bool has_header[128];
} embedding;

static inline void print_embedded(embedding *text, const char *const *lines) {
    for (; *lines; lines++) {
        if (**lines != *EMBEDDED_HEADER) {
            fputs(*lines, text->out);
            continue;
        }
        const size_t number = strtoul(*lines + 1, NULL, 10);
        const bool is_new = !text->has_header[number];
        text->has_header[number] = true;
        if (is_new)
            print_embedded(text, embedded_header(number));
    }
}

#endif
