/* The lane kernel, fastest when each event touches many edges: how the input is dealt to lanes. */
#include "core/lanes.h"

#include "core/scanner.h"

enum { PLANES = 4, EDGES_IN_REGISTERS = 4, COUNT_SHIFT = 40, UNREAD_ROW = 1 };

typedef struct {
    const uint32_t *ids;
    int64_t count;
    int64_t stride; /* ids that each lane counts */
    int64_t run_in; /* ids that it reads before them */
    uint32_t symbols;
    uint32_t letters;
    episc_array symbol_letter;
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

#define VECTOR_CODE "core/lane_kernel.h"
#include "core/each_vector.h"
#undef VECTOR_CODE

static int64_t whole_blocks(int64_t steps) {
    return (steps + EPISC_LANE_STEPS - 1) / EPISC_LANE_STEPS * EPISC_LANE_STEPS;
}

void episc_lane_scan(episc_scanner *scanner, episc_kernel kernel, const uint32_t *ids,
                     size_t count) {
    static void (*const versions[][2])(episc_scanner *, const lane_input *) =
        EPISC_VERSIONS(lane_scan);
    const uint32_t window = scanner->set->window;
    const int64_t lanes = episc_lane_count(kernel, window);
    const int64_t counted = (int64_t)count - (window - 1);
    const lane_input input = {ids,
                              (int64_t)count,
                              whole_blocks((counted + lanes - 1) / lanes),
                              whole_blocks(window - 1),
                              scanner->set->symbols.count,
                              scanner->set->machine.letters,
                              scanner->set->machine.symbol_letter};
    versions[kernel - EPISC_VECTOR][window > EPISC_BYTE_WINDOW](scanner, &input);
}
