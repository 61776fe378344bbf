/* The lane kernel, fastest when each event touches many edges: how the input is dealt to lanes. */
#include "scan/lanes.h"

#include "scan/scanner.h"

enum { PLANES = 4, EDGES_IN_REGISTERS = 4, COUNT_SHIFT = 40, PACKED_AT_A_TIME = 256 };

typedef struct {
    const uint32_t *ids;
    int64_t count;
    int64_t stride; /* ids that each lane counts */
    int64_t run_in; /* ids that it reads before them */
    uint32_t symbols;
    uint32_t letters;
    episc_array symbol_letter;
    bool packed; /* ids are steps from pack_ids */
} lane_input;

/* A block of ids. Beyond either end of the input there are only other symbols. */
EPISC_INLINE const uint32_t *lane_block(const lane_input *input, int64_t first, uint32_t *spare) {
    if (first >= 0 && first + EPISC_LANE_STEPS <= input->count)
        return input->ids + first;
    for (int64_t i = 0; i < EPISC_LANE_STEPS; i++)
        spare[i] = first + i >= 0 && first + i < input->count ? input->ids[first + i] : EPISC_OTHER;
    return spare;
}

/* The end of a sequence is the letter after the last. */
EPISC_INLINE uint32_t letter_of(const lane_input *input, uint32_t id) {
    if (__builtin_expect(id <= input->symbols, 1))
        return episc_at(input->symbol_letter, id);
    return id == EPISC_END_SEQUENCE ? input->letters + 1 : 0;
}

#define VECTOR_CODE "scan/lane_kernel.h"
#include "scan/each_vector.h"
#undef VECTOR_CODE

static int64_t whole_blocks(int64_t steps) {
    return (steps + EPISC_LANE_STEPS - 1) / EPISC_LANE_STEPS * EPISC_LANE_STEPS;
}

/* Keeps the run-in, and after it only ids with a letter. A step is a letter in its low byte, and in
 * the next the events until the next step. Returns the number of ids that the buffer could take. */
static size_t pack_ids(lane_input *input, uint32_t *steps, size_t run_in) {
    lane_input raw = *input;
    raw.symbol_letter.width = 1;
    uint32_t taken = 0;
    size_t count = 0;
    for (; taken < run_in; taken++)
        steps[count++] = taken << 8 | letter_of(&raw, raw.ids[taken]);
    while (taken < raw.count && count + PACKED_AT_A_TIME <= EPISC_PACKED_STEPS) {
        const uint32_t end = (uint32_t)episc_min(taken + PACKED_AT_A_TIME, (uint64_t)raw.count);
#pragma GCC unroll 8
        for (; taken < end; taken++) {
            const uint32_t letter = letter_of(&raw, raw.ids[taken]);
            steps[count] = taken << 8 | letter;
            count += letter != 0;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t next = i + 1 < count ? steps[i + 1] >> 8 : taken;
        steps[i] = (uint32_t)episc_min(next - (steps[i] >> 8), UINT8_MAX) << 8 | (uint8_t)steps[i];
    }
    input->ids = steps;
    input->count = (int64_t)count;
    return taken;
}

size_t episc_lane_scan(episc_scanner *scanner, episc_route route, const uint32_t *ids,
                       size_t count) {
    static void (*const versions[][2])(episc_scanner *, const lane_input *) =
        EPISC_VERSIONS(lane_scan);
    const episc_set *set = scanner->set;
    lane_input input = {.ids = ids,
                        .count = (int64_t)count,
                        .run_in = whole_blocks(set->window - 1),
                        .symbols = set->symbols.count,
                        .letters = set->machine.letters,
                        .symbol_letter = set->machine.symbol_letter,
                        .packed = route.packed};
    const size_t taken = route.packed ? pack_ids(&input, scanner->steps, set->window - 1) : count;
    const int64_t lanes = episc_lane_count(route.kernel, set->window);
    const int64_t counted = input.count - (set->window - 1); /* Packing may leave none. */
    input.stride = whole_blocks(counted > 0 ? (counted + lanes - 1) / lanes : 1);
    versions[route.kernel - EPISC_VECTOR][set->window > EPISC_BYTE_WINDOW](scanner, &input);
    return taken;
}
