/* note [The plain loop]
 * Each event follows its own edges, which is fastest when it has few.
 *
 * Each state keeps the latest start from which the events so far cover it. An edge hands its
 * source's start to its target, and whenever a start moves, a minimal window has just closed.
 * For `a -> b` on "a a b b", the start of `a` is 1 and then 2; the first b moves that of `a -> b`
 * to 2 and closes [2, 3], and the second moves nothing. */
#include "scan/scanner.h"

enum { EVENTS_AT_A_TIME = 256 };

/* An event that makes moves. */
typedef struct {
    uint64_t time;
    uint32_t first_move;
    uint32_t end_move;
} busy_event;

/* Returns the length of the window that the move closes, or 0. */
EPISC_INLINE uint64_t make_move(episc_slot *target, uint64_t start, uint64_t time,
                                uint64_t window) {
    const uint64_t length = time - start + 1;
    const uint64_t closes = (uint64_t)(start > target->start) & (uint64_t)(length <= window);
    target->start = episc_max(start, target->start);
    target->windows += closes;
    target->total_length += length & -closes;
    return length & -closes;
}

/* Most words of a text make no move. This drops them with no branch to mispredict. */
static size_t find_busy_events(episc_scanner *scanner, const uint32_t *ids, size_t count,
                               busy_event *busy) {
    const episc_set *set = scanner->set;
    const episc_array first_move = set->machine.first_move;
    const episc_array symbol_letter = set->machine.symbol_letter;
    const uint32_t symbols = set->symbols.count;
    uint64_t time = scanner->time;
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        time++;
        if (__builtin_expect(ids[i] > symbols, 0)) {
            time += ids[i] == EPISC_END_SEQUENCE ? set->window : 0;
            continue;
        }
        const uint32_t letter = episc_at(symbol_letter, ids[i]);
        busy[found] = (busy_event){time, letter, 0};
        found += letter != 0;
    }
    for (size_t i = 0; i < found; i++) {
        busy[i].end_move = episc_at(first_move, busy[i].first_move + 1);
        busy[i].first_move = episc_at(first_move, busy[i].first_move);
    }
    scanner->time = time;
    return found;
}

EPISC_INLINE void make_moves(episc_scanner *scanner, const busy_event *busy, size_t count,
                             uint64_t longest, uint32_t width) {
    const episc_array source = {scanner->set->machine.move_source.items, width};
    const episc_array target = {scanner->set->machine.move_target.items, width};
    episc_slot *slots = scanner->slots;
    for (size_t i = 0; i < count; i++) {
        const busy_event event = busy[i];
        slots[0].start = event.time;
        for (size_t move = event.first_move; move < event.end_move; move++)
            make_move(&slots[episc_at(target, move)], slots[episc_at(source, move)].start,
                      event.time, longest);
    }
}

void episc_plain_scan(episc_scanner *scanner, const uint32_t *ids, size_t count, bool counting) {
    const uint64_t longest = counting ? scanner->set->window : 0;
    const uint32_t width = scanner->set->machine.move_source.width;
    busy_event busy[EVENTS_AT_A_TIME];
    for (size_t first = 0; first < count; first += EVENTS_AT_A_TIME) {
        const size_t taken = (size_t)episc_min(count - first, EVENTS_AT_A_TIME);
        const size_t found = find_busy_events(scanner, ids + first, taken, busy);
        if (width == 1)
            make_moves(scanner, busy, found, longest, 1);
        else if (width == 2)
            make_moves(scanner, busy, found, longest, 2);
        else
            make_moves(scanner, busy, found, longest, 4);
    }
}

/* `next` is 1 + the first of the episodes that share the window. */
static void call_back(const episc_scanner *scanner, uint32_t next, uint64_t length) {
    episc_window window = {0, scanner->sequences, scanner->position - length + 1,
                           scanner->position};
    while (next && scanner->callback) {
        window.episode = next - 1;
        next = scanner->set->episodes[window.episode].next_of_state;
        scanner->callback(scanner->context, &window);
    }
}

void episc_plain_report(episc_scanner *scanner, uint32_t id) {
    const episc_machine *machine = &scanner->set->machine;
    const uint32_t letter = episc_at(machine->symbol_letter, id);
    episc_slot *slots = scanner->slots;
    slots[0].start = ++scanner->time;
    const uint32_t end = episc_at(machine->first_move, letter + 1);
    for (uint32_t move = episc_at(machine->first_move, letter); move < end; move++) {
        const uint32_t target = episc_at(machine->move_target, move);
        const uint64_t start = slots[episc_at(machine->move_source, move)].start;
        const uint64_t length =
            make_move(&slots[target], start, scanner->time, scanner->set->window);
        if (length > 0 && target < machine->states)
            call_back(scanner, episc_at(machine->state_episode, target), length);
    }
    call_back(scanner, episc_at(machine->symbol_episode, id), 1);
}
