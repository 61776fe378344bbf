#include "input/raw/templater.h"

#include "host/events/raw.h"
#include "input/raw/released/mask.h"
#include "input/raw/released/matcher.h"
#include "input/raw/shape.h"

enum { MOST_CACHED_SHAPES = 1 << 16, LONGEST_EXAMPLE = 1000 };

struct templater {
    pool *memory;
    text_buffer shape;
    const line_tables *tables;
    episc_line_reader *reader;
    /* For a released set. */
    template_matcher known;
    interner shapes;
    text_vector matches; /* by shape */
    bool keeps_examples;
    interner exemplified;
    text_vector examples;
};

static void forget_shapes(templater *reducer) {
    if (reducer->shapes.memory)
        episc_pool_free(reducer->shapes.memory);
    reducer->shapes = (interner){.memory = episc_pool_new(reducer->memory)};
    reducer->matches.count = 0;
}

templater *new_templater(pool *memory, episc_texts known, line_tables *tables) {
    templater *reducer = POOL_ARRAY(memory, templater, 1);
    *reducer = (templater){.memory = memory,
                           .shape = {.memory = memory},
                           .tables = tables,
                           .known = new_matcher(memory),
                           .exemplified = {.memory = memory}};
    forget_shapes(reducer);
    for (size_t i = 0; !tables && i < known.count; i++)
        add_template(&reducer->known, known.items[i]);
    reducer->reader = tables ? episc_new_line_reader(memory, &tables->set) : NULL;
    return reducer;
}

static episc_text keep_example(templater *reducer, episc_text template, episc_text message) {
    if (!reducer->keeps_examples || episc_intern(&reducer->exemplified, template.bytes,
                                                 template.size) < reducer->examples.count)
        return template;
    size_t size = (size_t)episc_min(message.size, LONGEST_EXAMPLE);
    while (size < message.size && ((uint8_t)message.bytes[size] & 0xC0) == 0x80)
        size++;
    PUSH(reducer->memory, reducer->examples,
         copy_text(reducer->memory, (episc_text){message.bytes, size}));
    return template;
}

static episc_text reduce_as_released(templater *reducer, episc_text message) {
    mask_message(message, &reducer->shape);
    const episc_text shape = buffer_text(&reducer->shape);
    if (reducer->matches.count >= MOST_CACHED_SHAPES)
        forget_shapes(reducer);
    const uint32_t number = episc_intern(&reducer->shapes, shape.bytes, shape.size);
    if (number == reducer->matches.count)
        PUSH(reducer->memory, reducer->matches,
             match_template(&reducer->known, interner_key(&reducer->shapes, number)));
    return keep_example(reducer, reducer->matches.items[number], message);
}

episc_text template_of_line(templater *reducer, const episc_line *line) {
    if (line->template_number == EPISC_NO_TEMPLATE)
        shape_message(line->message, &reducer->shape);
    return keep_example(reducer,
                        line->template_number == EPISC_NO_TEMPLATE
                            ? buffer_text(&reducer->shape)
                            : reducer->tables->templates[line->template_number],
                        line->message);
}

episc_text first_line_of(episc_text message) {
    const char *end = memchr(message.bytes, '\n', message.size);
    return (episc_text){message.bytes, end ? (size_t)(end - message.bytes) : message.size};
}

episc_text reduce_message(templater *reducer, episc_text message) {
    episc_line line;
    if (!reducer->tables)
        return reduce_as_released(reducer, message);
    message = first_line_of(episc_trim(message));
    return episc_read_line(reducer->reader, message.bytes, message.size, &line) == EPISC_EVENT_READ
               ? template_of_line(reducer, &line)
               : text_of("");
}

episc_text captured_value(const templater *reducer, episc_text name) {
    const uint32_t field =
        reducer && reducer->tables
            ? episc_interner_find(&reducer->tables->fields, name.bytes, name.size)
            : NOT_FOUND;
    return field == NOT_FOUND ? (episc_text){NULL, 0} : episc_field_of(reducer->reader, field + 1);
}

void keep_examples(templater *reducer) {
    reducer->keeps_examples = true;
}

episc_text example_of(const templater *reducer, episc_text template) {
    const uint32_t number =
        reducer ? episc_interner_find(&reducer->exemplified, template.bytes, template.size)
                : NOT_FOUND;
    return number == NOT_FOUND ? template : reducer->examples.items[number];
}
