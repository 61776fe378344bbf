#include "scan/lookup.h"

static const char *with_slack(episc_text text, char spare[EPISC_KEY_BYTES]) {
    if (text.size >= EPISC_KEY_BYTES)
        return text.bytes;
    for (size_t i = 0; i < text.size; i++)
        spare[i] = text.bytes[i];
    return spare;
}

episc_key episc_text_key(episc_text text, uint64_t seed) {
    char spare[EPISC_KEY_BYTES] = {0};
    return episc_padded_key(with_slack(text, spare), text.size, seed);
}

uint32_t episc_symbol(const episc_set *set, const char *bytes, size_t size) {
    char spare[EPISC_KEY_BYTES] = {0};
    return episc_find_padded(&set->symbols, with_slack((episc_text){bytes, size}, spare), size);
}
