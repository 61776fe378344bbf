/* Matches shapes to known templates, in which <*> stands for any one word. */
#ifndef EPISC_RELEASED_MATCHER_H
#define EPISC_RELEASED_MATCHER_H

#include "base/interner.h"
#include "input/raw/released/words.h"

typedef struct {
    pool *memory;
    interner steps;             /* of a trie: a node's number, a word and its gap; each is a node */
    VECTOR(episc_text) endings; /* by step: the template that ends there, if any */
    text_buffer key;
} template_matcher;

template_matcher new_matcher(pool *memory);

/* The text must last. */
void add_template(template_matcher *matcher, episc_text template);

/* The fitting template with the most fixed words, or else the shape itself. */
episc_text match_template(template_matcher *matcher, episc_text shape);

#endif
