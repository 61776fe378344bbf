/* A scanner's life: its memory, its settings and its counts. */
#include "scan/scanner.h"

enum { SMALL_TEXT = 128, LARGE_TEXT = 65536 };

size_t episc_longest_symbol(const episc_set *set) {
    size_t longest = 0;
    for (uint32_t id = 1; id <= set->symbols.count; id++)
        longest = (size_t)episc_max(longest, set->symbols.text[id].size);
    return longest;
}

size_t episc_state_size(const episc_set *set) {
    return EPISC_STATE_SIZE(set->machine.slots, set->symbols.count, set->window,
                            episc_longest_symbol(set), set->machine.rows);
}

static void *carve(char **next, size_t size, size_t alignment) {
    char *start = *next + (-(uintptr_t)*next & (alignment - 1));
    *next = start + size;
    return start;
}

static void carve_pending(episc_pending *pending, char **next, size_t longest, size_t text) {
    pending->capacity = EPISC_CLEAN_GROWTH * longest + text;
    pending->raw = carve(next, pending->capacity + EPISC_TEXT_SLACK, 1);
    pending->clean = carve(next, EPISC_CLEAN_GROWTH * pending->capacity + EPISC_TEXT_SLACK, 1);
    pending->ids = carve(next, (pending->capacity + 1) * sizeof(uint32_t), sizeof(uint32_t));
}

episc_scanner *episc_init(const episc_set *set, void *memory, size_t size) {
    if (set->format < EPISC_TABLE_FORMAT_OLDEST || set->format > EPISC_TABLE_FORMAT)
        return NULL;
    const size_t longest = episc_longest_symbol(set);
    const size_t slots = set->machine.slots;
    if (!memory || size < EPISC_SMALL_STATE_SIZE(slots, set->symbols.count, set->window, longest))
        return NULL;
    const bool large = size >= episc_state_size(set);
    char *next = memory;
    episc_scanner *scanner = carve(&next, sizeof *scanner, 64);
    *scanner = (episc_scanner){.set = set, .widest = large ? episc_widest_kernel() : EPISC_SCALAR};
    scanner->slots = carve(&next, slots * sizeof(episc_slot), 8);
    scanner->occurrences = carve(&next, (set->symbols.count + 1u) * sizeof(uint64_t), 8);
    scanner->lengths = carve(&next, (episc_run_in(set) + 1) * sizeof(uint64_t), 8);
    carve_pending(&scanner->pending, &next, longest, large ? LARGE_TEXT : SMALL_TEXT);
    scanner->steps = large ? carve(&next, EPISC_PACKED_STEPS * sizeof(uint32_t), 4) : NULL;
    scanner->workspace = large ? carve(&next, 0, EPISC_WIDEST_VECTOR) : NULL;
    episc_use_input(scanner, set->split, set->per_line);
    episc_reset(scanner);
    return scanner;
}

void episc_reset(episc_scanner *scanner) {
    const episc_set *set = scanner->set;
    __builtin_memset(scanner->slots, 0, set->machine.slots * sizeof(episc_slot));
    __builtin_memset(scanner->occurrences, 0, (set->symbols.count + 1u) * sizeof(uint64_t));
    __builtin_memset(scanner->lengths, 0, (episc_run_in(set) + 1) * sizeof(uint64_t));
    scanner->time = set->window;
    scanner->events = scanner->sequences = scanner->position = 0;
    scanner->pending.size = 0;
}

bool episc_use_kernel(episc_scanner *scanner, episc_kernel kernel) {
    if (kernel > scanner->widest)
        return false;
    scanner->kernel = kernel;
    return true;
}

void episc_use_input(episc_scanner *scanner, episc_split split, bool per_line) {
    scanner->pending.layout = (episc_layout){split, per_line};
}

void episc_on_window(episc_scanner *scanner, episc_window_callback *callback, void *context) {
    scanner->callback = callback;
    scanner->context = context;
}

uint64_t episc_events(const episc_scanner *scanner) {
    return scanner->events;
}

uint64_t episc_sequences(const episc_scanner *scanner) {
    return scanner->sequences;
}

episc_counts episc_count(const episc_scanner *scanner, uint32_t episode) {
    const episc_set *set = scanner->set;
    if (set->episodes[episode].nodes == 1) {
        const uint32_t id = episc_at(set->label_symbol, episc_at(set->first_label, episode));
        return (episc_counts){scanner->occurrences[id], scanner->occurrences[id]};
    }
    const episc_slot *slot = &scanner->slots[set->episodes[episode].state];
    return (episc_counts){slot->windows, slot->total_length};
}
