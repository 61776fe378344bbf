#include "input/log/translation.h"

const uint32_t *translate_names(translation *table, const event_log *batch) {
    if (table->edition != batch->edition)
        table->ids.count = 0;
    table->edition = batch->edition;
    for (uint32_t id = (uint32_t)table->ids.count; id < interner_count(batch->symbols); id++) {
        const episc_text name = interner_key(batch->symbols, id);
        PUSH(table->memory, table->ids,
             id ? episc_symbol(table->set, name.bytes, name.size) : EPISC_OTHER);
    }
    return table->ids.items;
}
