#include "input/corpus.h"

enum {
    MOST_HELD_EVENTS = 200000000,
    MOST_SYMBOL_MB = 1024,
    BYTES_PER_SYMBOL = 48,
    ENOUGH_SEQUENCES = 20
};

corpus *new_corpus(pool *memory) {
    corpus *data = POOL_ARRAY(memory, corpus, 1);
    data->memory = memory;
    data->symbols = POOL_ARRAY(memory, interner, 1);
    data->symbols->memory = memory;
    intern(data->symbols, "", 0);
    return data;
}

static void add_id(corpus *data, uint32_t id) {
    const bool ends = id == EPISC_END_SEQUENCE;
    if (ends && (data->ids.count == 0 || data->ids.items[data->ids.count - 1] == id))
        return;
    data->sequences += ends;
    data->events += !ends;
    PUSH(data->memory, data->ids, id);
}

void add_to_corpus(void *data, const char *bytes, size_t size) {
    corpus *held = data;
    const uint32_t known = interner_count(held->symbols);
    const uint32_t id = size == 0                 ? EPISC_END_SEQUENCE
                        : size > EPISC_MAX_SYMBOL ? EPISC_OTHER
                                                  : intern(held->symbols, bytes, size);
    held->symbol_bytes += id == known ? size + BYTES_PER_SYMBOL : 0;
    if (held->ids.count == MOST_HELD_EVENTS || held->symbol_bytes >> 20 >= MOST_SYMBOL_MB)
        episc_fail(
            "mining and HTML reports hold their input in memory, up to %d events and %d MB of "
            "distinct symbols; mine a sample, then run 'episc test' on all of it",
            MOST_HELD_EVENTS, MOST_SYMBOL_MB);
    add_id(held, id);
}

corpus *load_corpus(pool *memory, data_files *files) {
    corpus *data = new_corpus(memory);
    read_data(files, &(event_sink){add_to_corpus, NULL, data});
    return data;
}

void replay_corpus(void *data, const event_sink *sink) {
    static const char too_long[EPISC_MAX_SYMBOL + 1];
    const corpus *held = data;
    for (size_t i = 0; i < held->ids.count; i++) {
        const uint32_t id = held->ids.items[i];
        const episc_text event =
            id == EPISC_OTHER ? (episc_text){too_long, sizeof too_long}
                              : interner_key(held->symbols, id == EPISC_END_SEQUENCE ? 0 : id);
        sink->emit(sink->context, event.bytes, event.size);
    }
}

bool splits_by_sequence(const corpus *data) {
    return data->sequences >= ENOUGH_SEQUENCES;
}

void split_corpus(const corpus *data, corpus *train, corpus *test) {
    const uint32_t *ids = data->ids.items;
    *train = *test = (corpus){.memory = data->memory, .symbols = data->symbols, .is_half = true};
    for (size_t start = 0, sequence = 0; start < data->ids.count; sequence++) {
        size_t end = start;
        while (ids[end] != EPISC_END_SEQUENCE)
            end++;
        const size_t cut = !splits_by_sequence(data) ? start + (end - start) / 2
                           : sequence % 2            ? start
                                                     : end;
        for (size_t i = start; i < end; i++)
            add_id(i < cut ? train : test, ids[i]);
        add_id(train, EPISC_END_SEQUENCE);
        add_id(test, EPISC_END_SEQUENCE);
        start = end + 1;
    }
}
