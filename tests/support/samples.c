#include "samples.h"

#include "core/scanner.h"
#include "input/input.h"
#include "syntax/parser.h"

#include <string.h>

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

static void close_source(void *owner) {
    episc_close_source(*(episc_source **)owner);
}

static episc_source **owned_source(pool *memory, episc_text bytes, size_t step) {
    static const episc_filter filter = {read_memory, NULL};
    episc_source *source = episc_add_filter(NULL, &filter, sizeof(memory_state));
    source->name = "memory";
    *(memory_state *)source->state = (memory_state){bytes, step};
    episc_source **owner = POOL_ARRAY(memory, episc_source *, 1);
    *owner = source;
    pool_defer(memory, close_source, owner);
    return owner;
}

episc_source *memory_source(pool *memory, episc_text bytes, size_t step) {
    return *owned_source(memory, bytes, step);
}

episc_source *decoded_source(pool *memory, episc_text bytes, size_t step) {
    episc_source **owner = owned_source(memory, bytes, step);
    return *owner = episc_as_text(*owner);
}

catalog *parse_bytes(pool *memory, episc_text text) {
    episc_the_console()->quiet = true;
    return parse_catalog(memory, load_source_file(memory, memory_source(memory, text, SIZE_MAX)),
                         input_flags(), NULL);
}

program *compile_string(pool *memory, const char *text) {
    return compile_catalog(memory, parse_bytes(memory, text_of(text)),
                           &(compile_options){0, 2, true});
}

episc_scanner *scanner_of(pool *memory, const episc_set *set) {
    return episc_init(set, pool_allocate(memory, episc_state_size(set), 1), episc_state_size(set));
}
