#include "core/syntax/steps.h"

#include <inttypes.h>

#include "core/syntax/symbol.h"

/* The mark, the flags, the key and two bytes of count; then the spelling, and each symbol after its
 * size. */
enum { HEADER_SIZE = EPISC_STEP_HEADER, HAS_OR = 1, IS_NEGATED = 2 };

episc_text label_of_step(pool *memory, step taken) {
    text_buffer label = {.memory = memory};
    append_symbol(&label, taken.symbols.items[0], false);
    if (taken.symbols.count == 1 && taken.count == 1 && !taken.is_negated && taken.key == 0 &&
        (!taken.spelling || text_is(buffer_text(&label), taken.spelling)))
        return taken.symbols.items[0];
    const char *spelling =
        taken.spelling ? taken.spelling : format_text(memory, "%s", buffer_text(&label).bytes);
    const uint8_t header[HEADER_SIZE] = {
        (uint8_t)EPISC_STEP_MARK, (uint8_t)(taken.has_or * HAS_OR + taken.is_negated * IS_NEGATED),
        (uint8_t)taken.key, (uint8_t)(taken.count >> 8), (uint8_t)taken.count};
    clear_buffer(&label);
    append_bytes(&label, header, sizeof header);
    append_bytes(&label, spelling, strlen(spelling) + 1);
    for (const episc_text *symbol = taken.symbols.items;
         symbol < taken.symbols.items + taken.symbols.count; symbol++) {
        append_bytes(&label, (uint8_t[]){(uint8_t)(symbol->size >> 8), (uint8_t)symbol->size}, 2);
        append_bytes(&label, symbol->bytes, symbol->size);
    }
    return buffer_text(&label);
}

step step_of_label(pool *memory, episc_text label) {
    VECTOR(episc_text) symbols = {0};
    const uint8_t *bytes = (const uint8_t *)label.bytes;
    if (!is_step_label(label)) {
        PUSH(memory, symbols, label);
        return (step){.count = 1, .symbols = {1, symbols.items}};
    }
    for (size_t at = HEADER_SIZE + strlen(label.bytes + HEADER_SIZE) + 1; at < label.size;
         at += 2 + symbols.items[symbols.count - 1].size)
        PUSH(memory, symbols,
             (episc_text){label.bytes + at + 2, (size_t)bytes[at] << 8 | bytes[at + 1]});
    return (step){
        label.bytes + HEADER_SIZE,          bytes[1] & HAS_OR, bytes[1] & IS_NEGATED,
        (uint32_t)bytes[3] << 8 | bytes[4], bytes[2],          {symbols.count, symbols.items}};
}

const char *spell_step(pool *memory, step taken) {
    const char *spelling = taken.has_or && (taken.count > 1 || taken.is_negated)
                               ? format_text(memory, "(%s)", taken.spelling)
                               : taken.spelling;
    return taken.count > 1 ? format_text(memory, "%s{%" PRIu32 "}", spelling, taken.count)
                           : format_text(memory, taken.is_negated ? "not %s" : "%s", spelling);
}

size_t count_common_symbols(step a, step b) {
    size_t common = 0;
    for (size_t i = 0, j = 0; i < a.symbols.count && j < b.symbols.count;) {
        const int order = compare_texts(a.symbols.items[i], b.symbols.items[j]);
        common += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return common;
}
