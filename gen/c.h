/* The C back end. */
#ifndef GEN_C_H
#define GEN_C_H

#include "gen/view.h"

#include <stdio.h>

typedef struct {
    const char *prefix;
    bool has_main;
    bool standalone;
    bool wants_lanes; /* in a standalone source, even if the set is too small to gain from them */
} c_options;

/* Whether the text can follow an underscore in an identifier. */
bool is_c_name(const char *text);

void print_c_source(FILE *out, const set_view *view, const c_options *options);
void print_c_header(FILE *out, const set_view *view, const c_options *options);

#endif
