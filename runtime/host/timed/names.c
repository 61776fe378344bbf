#include "host/timed/names.h"

void episc_name_key(episc_key_names *names, uint64_t key, episc_text text) {
    if (!names->numbers.memory)
        names->numbers.memory = episc_pool_new(names->memory);
    pool *memory = names->numbers.memory;
    if (episc_intern(&names->numbers, &key, sizeof key) == names->texts.count)
        PUSH(memory, names->texts,
             (episc_text){episc_pool_copy(memory, text.bytes, text.size), text.size});
}

episc_text episc_name_of(const episc_key_names *names, uint64_t key) {
    const uint32_t number = episc_interner_find(&names->numbers, &key, sizeof key);
    return number == NOT_FOUND ? (episc_text){NULL, 0} : names->texts.items[number];
}

void episc_forget_names(episc_key_names *names) {
    if (names->numbers.memory)
        episc_pool_free(names->numbers.memory);
    *names = (episc_key_names){.memory = names->memory};
}
