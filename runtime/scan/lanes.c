/* The lane kernel, fastest when each event touches many edges: how the input is dealt to lanes. */
#include "scan/lanes.h"

#include "scan/lane_plan.h"

enum { PACKED_AT_A_TIME = 16 };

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

typedef struct {
    lane_input input;
    uint64_t *occurrences;
    bool has_others;
} id_packer;

/* Counts the ids of symbols, and adds a step for each id with a letter: its place, and in the low
 * byte that letter. */
EPISC_INLINE uint32_t *keep_lettered(id_packer *packer, uint32_t *step, size_t first, size_t size) {
    const lane_input *input = &packer->input;
    const uint32_t place = (uint32_t)first << 8;
#pragma GCC unroll 16
    for (size_t i = 0; i < size; i++) {
        const uint32_t id = input->ids[first + i];
        const uint32_t letter = letter_of(input, id);
        if (__builtin_expect(id <= input->symbols, 1))
            packer->occurrences[id]++;
        else
            packer->has_others = true;
        *step = place + ((uint32_t)i << 8) + letter;
        step += letter != 0;
    }
    return step;
}

/* Turns each step's place into the number of events until the next step. */
static void measure_gaps(uint32_t *steps, size_t count, size_t end) {
    typedef int32_t quad __attribute__((vector_size(16), aligned(4), may_alias));
    steps[count] = (uint32_t)end << 8;
    for (size_t i = 0; i < count; i += 4) {
        const quad own = *(quad *)(steps + i);
        const quad gaps = (*(quad *)(steps + i + 1) >> 8) - (own >> 8);
        *(quad *)(steps + i) = ((gaps | (gaps > UINT8_MAX)) & UINT8_MAX) << 8 | (own & UINT8_MAX);
    }
}

/* Keeps the run-in, and after it only ids with a letter. The buffer may not take them all. */
static episc_scanned pack_ids(lane_input *input, const episc_scanner *scanner) {
    uint32_t *const steps = scanner->steps;
    const uint32_t *const full = steps + EPISC_PACKED_STEPS - 2 * (size_t)PACKED_AT_A_TIME;
    const size_t given = (size_t)input->count;
    id_packer packer = {*input, scanner->occurrences, false};
    packer.input.symbol_letter.width = 1;
    size_t taken = 0;
    for (; taken < scanner->set->window - 1; taken++)
        keep_lettered(&packer, steps + taken, taken, 1);
    uint32_t *step = steps + taken;
    for (; taken + PACKED_AT_A_TIME <= given && step < full; taken += PACKED_AT_A_TIME)
        step = keep_lettered(&packer, step, taken, PACKED_AT_A_TIME);
    for (; taken < given && step < full; taken++)
        step = keep_lettered(&packer, step, taken, 1);
    measure_gaps(steps, (size_t)(step - steps), taken);
    input->ids = steps;
    input->count = step - steps;
    return (episc_scanned){taken, true, packer.has_others};
}

episc_scanned episc_lane_scan(episc_scanner *scanner, episc_route route, const uint32_t *ids,
                              size_t count) {
    static void (*const versions[][2])(const episc_set *, const lane_plan *, const lane_input *) =
        EPISC_VERSIONS(lane_scan);
    const episc_set *set = scanner->set;
    lane_input input = {.ids = ids,
                        .count = (int64_t)count,
                        .run_in = whole_blocks(set->window - 1),
                        .symbols = set->symbols.count,
                        .letters = set->machine.letters,
                        .symbol_letter = set->machine.symbol_letter,
                        .packed = route.packed};
    const episc_scanned scanned =
        route.packed ? pack_ids(&input, scanner) : (episc_scanned){.count = count};
    const int64_t lanes = episc_lane_count(route.kernel, set->window);
    const int64_t counted = input.count - (set->window - 1); /* Packing may leave none. */
    input.stride = whole_blocks(counted > 0 ? (counted + lanes - 1) / lanes : 1);
    const bool is_wide = set->window > EPISC_BYTE_WINDOW;
    const lane_plan plan = plan_turns(scanner, is_wide ? 16 : 8);
    versions[route.kernel - EPISC_VECTOR][is_wide](set, &plan, &input);
    collect_turns(&plan, scanner);
    return scanned;
}
