/* Finds the most specific template that a message fits. */
#ifndef EPISC_SCAN_TEMPLATES_H
#define EPISC_SCAN_TEMPLATES_H
#include "episc_lines.h"

typedef struct {
    const episc_line_set *set;
    uint64_t *reached; /* by branch: see note [No place is tried twice] */
    uint64_t base;
    const char *start;
    const char *end;
    uint32_t best;
    episc_text trail[EPISC_MAX_WILDCARDS];  /* of the path at hand */
    episc_text values[EPISC_MAX_WILDCARDS]; /* what the best template's wildcards took */
    uint32_t value_count;
} episc_matcher;

/* Returns its number, or EPISC_NO_TEMPLATE. The message has no blank at either end. */
uint32_t episc_match_template(episc_matcher *matcher, episc_text message);

#endif
