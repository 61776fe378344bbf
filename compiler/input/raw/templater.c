#include "input/raw/templater.h"

#include "input/raw/learn.h"

enum { MOST_CACHED_SHAPES = 1 << 16, MOST_LEARNED_SHAPES = 500000, LONGEST_EXAMPLE = 1000 };

struct templater {
    pool *memory;
    template_matcher known;
    text_buffer shape;

    /* All shapes until there are templates, and from then on a cache. */
    interner shapes;
    VECTOR(episc_text) matches; /* by shape */

    bool keeps_examples;
    interner exemplified;
    VECTOR(episc_text) examples;
};

static void forget_shapes(templater *reducer) {
    if (reducer->shapes.memory)
        episc_pool_free(reducer->shapes.memory);
    reducer->shapes = (interner){.memory = episc_pool_new(reducer->memory)};
    reducer->matches.count = 0;
}

templater *new_templater(pool *memory, episc_texts known) {
    templater *reducer = POOL_ARRAY(memory, templater, 1);
    *reducer = (templater){.memory = memory,
                           .known = new_matcher(memory),
                           .shape = {.memory = memory},
                           .exemplified = {.memory = memory}};
    forget_shapes(reducer);
    for (size_t i = 0; i < known.count; i++)
        add_template(&reducer->known, known.items[i]);
    return reducer;
}

static void keep_example(templater *reducer, episc_text template, episc_text message) {
    if (episc_intern(&reducer->exemplified, template.bytes, template.size) <
        reducer->examples.count)
        return;
    size_t size = (size_t)episc_min(message.size, LONGEST_EXAMPLE);
    while (size < message.size && ((uint8_t)message.bytes[size] & 0xC0) == 0x80)
        size++;
    PUSH(reducer->memory, reducer->examples,
         (episc_text){episc_pool_copy(reducer->memory, message.bytes, size), size});
}

episc_text reduce_message(templater *reducer, episc_text message) {
    mask_message(message, &reducer->shape);
    const episc_text shape = buffer_text(&reducer->shape);
    const bool is_learning = reducer->known.endings.count == 0;
    if (reducer->matches.count >= (is_learning ? MOST_LEARNED_SHAPES : MOST_CACHED_SHAPES)) {
        if (is_learning)
            return shape;
        forget_shapes(reducer);
    }
    const uint32_t number = episc_intern(&reducer->shapes, shape.bytes, shape.size);
    if (number < reducer->matches.count)
        return reducer->matches.items[number];
    const episc_text template =
        match_template(&reducer->known, interner_key(&reducer->shapes, number));
    PUSH(reducer->memory, reducer->matches, template);
    if (reducer->keeps_examples)
        keep_example(reducer, template, message);
    return template;
}

static int compare_templates(const void *left, const void *right) {
    return compare_texts(*(const episc_text *)left, *(const episc_text *)right);
}

episc_texts finish_learning(templater *reducer) {
    pool *scratch = episc_pool_new(reducer->memory);
    const interner learned = learn_templates(scratch, &reducer->shapes);
    VECTOR(episc_text) templates = {0};
    for (uint32_t i = 0; i < interner_count(&learned); i++) {
        const episc_text own = interner_key(&learned, i);
        if (own.size > 0)
            PUSH(reducer->memory, templates,
                 (episc_text){episc_pool_copy(reducer->memory, own.bytes, own.size), own.size});
    }
    episc_sort(templates.items, templates.count, sizeof(episc_text), compare_templates);
    for (size_t i = 0; i < templates.count; i++)
        add_template(&reducer->known, templates.items[i]);
    for (uint32_t i = 0, shapes = interner_count(&reducer->exemplified); i < shapes; i++)
        keep_example(reducer, template_of_shape(reducer, interner_key(&reducer->exemplified, i)),
                     reducer->examples.items[i]);
    episc_pool_free(scratch);
    forget_shapes(reducer);
    return (episc_texts){templates.count, templates.items};
}

episc_text template_of_shape(templater *reducer, episc_text shape) {
    return match_template(&reducer->known, shape);
}

void keep_examples(templater *reducer) {
    reducer->keeps_examples = true;
}

episc_text example_of(const templater *reducer, episc_text template) {
    const uint32_t number =
        episc_interner_find(&reducer->exemplified, template.bytes, template.size);
    return number == NOT_FOUND ? template : reducer->examples.items[number];
}
