#include "samples.h"

#include "core/syntax/limits.h"
#include "core/syntax/parser.h"
#include "core/syntax/source_file.h"
#include "host/io/encoding.h"
#include "scan/scanner.h"
#include "tap.h"

#include <string.h>

pool *test_pool(void) {
    return episc_root_pool(tap_context());
}

oracle_episode random_episode(uint64_t *seed, int most_nodes, int letters) {
    oracle_episode made = {.nodes = 1 + (int)random_below(seed, most_nodes)};
    const uint64_t density = random_below(seed, 4);
    for (int node = 0; node < made.nodes; node++) {
        made.label[node] = (char)('a' + random_below(seed, letters));
        for (int earlier = 0; earlier < node; earlier++)
            made.before[node] |= (unsigned)(random_below(seed, 4) < density) << earlier;
    }
    return made;
}

void append_statement(text_buffer *out, const oracle_episode *wanted) {
    for (int node = wanted->nodes - 1; node >= 0; node--) {
        append_format(out, "%s %c@%d", node + 1 == wanted->nodes ? "episode" : ",",
                      wanted->label[node], node);
        for (int earlier = 0; earlier < wanted->nodes; earlier++)
            if (wanted->before[node] >> earlier & 1)
                append_format(out, ", %c@%d -> %c@%d", wanted->label[earlier], earlier,
                              wanted->label[node], node);
    }
    append_string(out, "\n");
}

oracle_episode oracle_episode_of(const catalog *set, size_t index) {
    episode order;
    unpack_episode(set->episodes.items[index].packed, &order);
    oracle_episode same = {.nodes = (int)order.count};
    for (int node = 0; node < same.nodes; node++) {
        same.label[node] = interner_key(&set->symbols, order.label[node]).bytes[0];
        same.before[node] = (unsigned)order.before[node];
    }
    return same;
}

typedef struct {
    episc_text rest;
    size_t step;
} memory_state;

static size_t read_memory(episc_source *source, char *buffer, size_t size) {
    memory_state *state = source->state;
    const size_t taken = episc_min(episc_min(size, state->step), state->rest.size);
    memcpy(buffer, state->rest.bytes, taken);
    state->rest = (episc_text){state->rest.bytes + taken, state->rest.size - taken};
    return taken;
}

episc_source *memory_source(pool *memory, episc_text bytes, size_t step) {
    episc_source *source = episc_new_source(memory, "memory", read_memory, sizeof(memory_state));
    *(memory_state *)source->state = (memory_state){bytes, step};
    return source;
}

episc_source *decoded_source(pool *memory, episc_text bytes, size_t step) {
    return episc_as_text(memory_source(memory, bytes, step));
}

catalog *parse_bytes(pool *memory, episc_text text) {
    return parse_catalog(memory, load_source_file(memory, memory_source(memory, text, SIZE_MAX)),
                         NULL);
}

program *compile_string(pool *memory, const char *text) {
    catalog *set = parse_bytes(memory, text_of(text));
    settle_limits(set, set->limit, EPISC_NULL_UNSET);
    return compile_catalog(memory, set,
                           &(compile_options){.threads = 2, .exact = true, .is_for_scanner = true});
}

episc_scanner *scanner_of(pool *memory, const episc_set *set) {
    return episc_init(set, episc_allocate(memory, episc_state_size(set), 1), episc_state_size(set));
}
