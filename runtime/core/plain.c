/* The plain loop: each event follows its own edges, which is fastest when it has few.
 *
 * Each state keeps the latest start from which the events so far cover it. An edge hands its
 * source's start to its target, and whenever a start moves, a minimal window has just closed. */
#include "core/scanner.h"

/* Returns the length of the window that the move closes, or 0. Nothing here branches. */
EPISC_INLINE uint64_t make_move(episc_slot *target, uint64_t start, uint64_t time,
                                uint64_t window) {
    const uint64_t length = time - start + 1;
    const uint64_t closes = (uint64_t)(start > target->start) & (uint64_t)(length <= window);
    target->start = episc_max(start, target->start);
    target->windows += closes;
    target->total_length += length & -closes;
    return length & -closes;
}

EPISC_INLINE void scan_with_width(episc_scanner *scanner, const uint32_t *ids, size_t count,
                                  uint64_t longest, uint32_t width) {
    const episc_machine *machine = &scanner->set->machine;
    const episc_array first_move = machine->first_move;
    const episc_array source = {machine->move_source.items, width};
    const episc_array target = {machine->move_target.items, width};
    const uint32_t symbols = scanner->set->symbols.count;
    episc_slot *slots = scanner->slots;
    uint64_t time = scanner->time;
    for (size_t i = 0; i < count; i++) {
        slots[0].start = ++time;
        if (ids[i] > symbols) {
            time += ids[i] == EPISC_END_SEQUENCE ? scanner->set->window : 0;
            continue;
        }
        const uint32_t end = episc_at(first_move, ids[i] + 1);
        for (uint32_t move = episc_at(first_move, ids[i]); move < end; move++)
            make_move(&slots[episc_at(target, move)], slots[episc_at(source, move)].start, time,
                      longest);
    }
    scanner->time = time;
}

void episc_plain_scan(episc_scanner *scanner, const uint32_t *ids, size_t count, bool counting) {
    const uint64_t longest = counting ? scanner->set->window : 0;
    const uint32_t width = scanner->set->machine.move_source.width;
    if (width == 1)
        scan_with_width(scanner, ids, count, longest, 1);
    else if (width == 2)
        scan_with_width(scanner, ids, count, longest, 2);
    else
        scan_with_width(scanner, ids, count, longest, 4);
}

static void call_back(const episc_scanner *scanner, uint32_t state, uint64_t length) {
    const episc_set *set = scanner->set;
    episc_window window = {0, scanner->sequences, scanner->position - length + 1,
                           scanner->position};
    for (uint32_t next = episc_at(set->machine.state_episode, state); next && scanner->callback;) {
        window.episode = next - 1;
        next = set->episodes[window.episode].next_of_state;
        scanner->callback(scanner->context, &window);
    }
}

void episc_plain_report(episc_scanner *scanner, uint32_t id) {
    const episc_machine *machine = &scanner->set->machine;
    episc_slot *slots = scanner->slots;
    slots[0].start = ++scanner->time;
    const uint32_t end = episc_at(machine->first_move, id + 1);
    for (uint32_t move = episc_at(machine->first_move, id); move < end; move++) {
        const uint32_t target = episc_at(machine->move_target, move);
        const uint64_t start = slots[episc_at(machine->move_source, move)].start;
        const uint64_t length =
            make_move(&slots[target], start, scanner->time, scanner->set->window);
        if (length > 0 && target < machine->states)
            call_back(scanner, target, length);
    }
}
