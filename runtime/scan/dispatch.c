/* Chooses a kernel from the CPU, the set and the events at hand. */
#include "scan/lanes.h"
#include "scan/scanner.h"

/* Costs in hundredths of a nanosecond, fitted to the kernel benchmark. Only their ratios matter. */
enum {
    PLAIN_EVENT = 100,
    PLAIN_BUSY_EVENT = 200,
    PLAIN_MOVE = 165,
    PLAIN_FAR_MOVE = 450, /* to a slot that no cache holds */
    LANE_EVENT = 70,
    LANE_STATE = 3,
    LANE_EDGE = 55,
    LANE_PAGE = 80,
    PACKED_EVENT = 50,
    CACHED_SLOTS = 1 << 18,
    SAMPLES = 509,
    SHORTEST_BATCH = 256
};

/* In hundredths, for each event. */
typedef struct {
    uint64_t moves;
    uint64_t busy; /* events that make any */
} event_sample;

static event_sample sample_events(const episc_set *set, const uint32_t *ids, size_t count) {
    const episc_array first_move = set->machine.first_move;
    const uint64_t samples = count / 16 < SAMPLES ? count / 16 + 1 : SAMPLES;
    event_sample sum = {0, 0};
    for (uint64_t i = 0; i < samples; i++) {
        /* Scattered, since evenly spaced samples can fall into step with periodic data. */
        const uint32_t id = ids[(episc_mix(i, 1) & UINT32_MAX) * count >> 32];
        const uint32_t letter =
            id <= set->symbols.count ? episc_at(set->machine.symbol_letter, id) : 0;
        const uint64_t moves = episc_at(first_move, letter + 1) - episc_at(first_move, letter);
        sum.moves += moves;
        sum.busy += moves > 0;
    }
    return (event_sample){100 * sum.moves / samples, 100 * sum.busy / samples};
}

static uint64_t plain_cost(const episc_set *set, event_sample sample, size_t count) {
    const uint64_t move = set->machine.slots > CACHED_SLOTS ? PLAIN_FAR_MOVE : PLAIN_MOVE;
    return (PLAIN_EVENT + (move * sample.moves + PLAIN_BUSY_EVENT * sample.busy) / 100) * count;
}

static uint64_t lane_cost(const episc_set *set, episc_kernel kernel, size_t count) {
    const episc_machine *machine = &set->machine;
    const uint64_t step = (uint64_t)LANE_STATE * machine->states +
                          (uint64_t)LANE_EDGE * episc_at(machine->first_edge, machine->states) +
                          (uint64_t)LANE_PAGE * (machine->letters / 128);
    const uint64_t steps = count / episc_lane_count(kernel, set->window) + set->window;

    return LANE_EVENT * count + step * (steps + EPISC_LANE_STEPS);
}

static uint64_t packed_cost(const episc_set *set, episc_kernel kernel, event_sample sample,
                            size_t count) {
    if (set->machine.letters >= UINT8_MAX || set->window > EPISC_BYTE_WINDOW)
        return UINT64_MAX;
    const size_t steps = count * (size_t)sample.busy / 100;
    const size_t rounds = steps / EPISC_PACKED_STEPS + 1;
    return PACKED_EVENT * count + PACKED_EVENT * steps +
           rounds * lane_cost(set, kernel, steps / rounds);
}

episc_route episc_pick_route(const episc_scanner *scanner, const uint32_t *ids, size_t count) {
    const episc_set *set = scanner->set;
    const bool is_free = scanner->kernel == EPISC_AUTO;
    const episc_kernel kernel = episc_kernel_of(scanner);
    const size_t edges = episc_run_in(set); /* These take the plain loop in any case. */
    const episc_route plain = {EPISC_SCALAR, false};
    if (kernel == EPISC_SCALAR || count < (is_free ? SHORTEST_BATCH + edges : set->window))
        return plain;
    const event_sample sample = sample_events(set, ids, count);
    const uint64_t whole = lane_cost(set, kernel, count);
    const uint64_t packed = packed_cost(set, kernel, sample, count);
    if (is_free && plain_cost(set, sample, count - edges) <= episc_min(whole, packed))
        return plain;
    return (episc_route){kernel, packed < whole};
}
