#include "input/raw/released/matcher.h"

#include "core/syntax/pattern.h"

template_matcher new_matcher(pool *memory) {
    return (template_matcher){
        .memory = memory, .steps = {.memory = memory}, .key = {.memory = memory}};
}

static episc_text key_of(template_matcher *matcher, uint32_t node, episc_text word,
                         episc_text gap) {
    clear_buffer(&matcher->key);
    append_bytes(&matcher->key, &node, sizeof node);
    append_bytes(&matcher->key, word.bytes, word.size);
    append_bytes(&matcher->key, gap.bytes, gap.size);
    return buffer_text(&matcher->key);
}

void add_template(template_matcher *matcher, episc_text template) {
    split_shape split;
    split_into_parts(template, &split);
    uint32_t node = NOT_FOUND;
    for (size_t i = 0; i < split.count; i++) {
        const episc_text key = key_of(matcher, node, split.parts[i].word, split.parts[i].gap);
        node = episc_intern(&matcher->steps, key.bytes, key.size);
        if (node == matcher->endings.count)
            PUSH(matcher->memory, matcher->endings, (episc_text){NULL, 0});
    }
    if (node != NOT_FOUND && !matcher->endings.items[node].bytes)
        matcher->endings.items[node] = template;
}

typedef struct {
    episc_text template;
    size_t wildcards;
} match;

/* Fixed words are tried first, so of two equal matches the one that is fixed earlier wins. */
static void descend(template_matcher *matcher, const split_shape *split, uint32_t node, size_t at,
                    size_t wildcards, match *best) {
    if (at == split->count) {
        if (node != NOT_FOUND && matcher->endings.items[node].bytes)
            *best = (match){matcher->endings.items[node], wildcards};
        return;
    }
    const shape_part part = split->parts[at];
    const size_t ways = text_is(part.word, WILDCARD) || part.word.size == 0 ? 1 : 2;
    for (size_t way = 0; way < ways && wildcards + way < best->wildcards; way++) {
        const episc_text key = key_of(matcher, node, way ? text_of(WILDCARD) : part.word, part.gap);
        const uint32_t next = episc_interner_find(&matcher->steps, key.bytes, key.size);
        if (next != NOT_FOUND)
            descend(matcher, split, next, at + 1, wildcards + way, best);
    }
}

episc_text match_template(template_matcher *matcher, episc_text shape) {
    split_shape split;
    split_into_parts(shape, &split);
    match best = {shape, SIZE_MAX};
    descend(matcher, &split, NOT_FOUND, 0, 0, &best);
    return best.template;
}
