/* The timed scanner and the slide test's tail, against enumeration. */
#include "samples.h"
#include "tap.h"
#include "test/rows.h"
#include "test/tail.h"

#include <math.h>
#include <string.h>

enum { KEYS = 5, EVENTS = 70, EPISODES = 6, MOST_WINDOWS = EVENTS * EPISODES };

typedef struct {
    int64_t key;
    int64_t time;
    int64_t place; /* its time; or its number, where events count one by one */
    char label;
} dated_event;

typedef struct {
    size_t count;
    episc_timed_window items[MOST_WINDOWS];
} window_list;

static bool can_place(const oracle_episode *wanted, const dated_event *events, int key,
                      int64_t from, int64_t to, int node, int *taken) {
    if (node == wanted->nodes)
        return true;
    for (int i = 0; i < EVENTS; i++) {
        bool fits = events[i].key == key && events[i].label == wanted->label[node] &&
                    events[i].place >= from && events[i].place <= to;
        for (int earlier = 0; fits && earlier < node; earlier++)
            fits = taken[earlier] != i && (!(wanted->before[node] >> earlier & 1) ||
                                           events[taken[earlier]].place < events[i].place);
        taken[node] = i;
        if (fits && can_place(wanted, events, key, from, to, node + 1, taken))
            return true;
    }
    return false;
}

static bool is_minimal(const oracle_episode *wanted, const dated_event *events, int key,
                       int64_t from, int64_t to) {
    int taken[8];
    return can_place(wanted, events, key, from, to, 0, taken) &&
           !can_place(wanted, events, key, from + 1, to, 0, taken) &&
           !can_place(wanted, events, key, from, to - 1, 0, taken);
}

static bool is_first_of_instant(const dated_event *events, int index) {
    for (int i = 0; i < index; i++)
        if (events[i].key == events[index].key && events[i].place == events[index].place)
            return false;
    return true;
}

static void enumerate_windows(const episc_timed_set *set, const oracle_episode *episodes,
                              const dated_event *events, window_list *found) {
    for (uint32_t index = 0; index < EPISODES; index++) {
        for (int first = 0; first < EVENTS; first++) {
            for (int last = first; last < EVENTS && is_first_of_instant(events, first); last++) {
                const dated_event *a = &events[first];
                const dated_event *b = &events[last];
                const int64_t length = set->in_time ? b->time - a->time : b->place - a->place + 1;
                if (a->key == b->key && length <= (int64_t)set->limits[index] &&
                    is_first_of_instant(events, last) &&
                    is_minimal(&episodes[index], events, a->key, a->place, b->place))
                    found->items[found->count++] =
                        (episc_timed_window){index, a->key, a->time, b->time, 0, 0};
            }
        }
    }
}

static void keep_window(void *context, const episc_timed_window *window) {
    window_list *list = context;
    list->items[list->count++] = *window;
}

static int compare_windows(const void *left, const void *right) {
    const episc_timed_window *a = left;
    const episc_timed_window *b = right;
    const int64_t keys[][2] = {{a->episode, b->episode},
                               {(int64_t)a->key, (int64_t)b->key},
                               {a->end_time, b->end_time},
                               {a->start_time, b->start_time}};
    for (size_t i = 0; i < EPISC_LENGTH(keys); i++)
        if (keys[i][0] != keys[i][1])
            return COMPARE(keys[i][0], keys[i][1]);
    return 0;
}

/* It starts with room for one key, and gets one more only when it asks. */
static episc_timed_scanner *scan_events(pool *memory, const episc_timed_set *set,
                                        const dated_event *events, uint64_t *seed, bool peeks,
                                        window_list *found) {
    size_t keys = 1;
    episc_timed_scanner *scanner =
        episc_timed_init(set, (char *)episc_allocate(memory, episc_timed_size(set, 1) + 1, 1) + 1,
                         episc_timed_size(set, 1));
    episc_timed_on_window(scanner, keep_window, found);
    for (const dated_event *event = events; event < events + EVENTS; event++) {
        while (episc_timed_feed(scanner, event->key, event->time,
                                episc_symbol(set->set, &event->label, 1)) == EPISC_NO_ROOM) {
            const size_t size = episc_timed_size(set, ++keys);
            scanner = episc_timed_move(scanner, memset(episc_allocate(memory, size, 1), 0xA5, size),
                                       size);
        }
        if (peeks && random_below(seed, 3) == 0)
            episc_timed_peek(scanner);
    }
    CHECK(keys <= KEYS, "%zu keys", keys);
    CHECK(!set->in_time ||
              episc_timed_feed(scanner, 0, events[EVENTS - 1].time - 1, 1) == EPISC_BACKWARDS,
          "an earlier time");
    episc_timed_end(scanner);
    return scanner;
}

static void draw_events(uint64_t *seed, bool one_by_one, dated_event *events) {
    int64_t counts[KEYS] = {0};
    const uint64_t keys = 1 + random_below(seed, KEYS);
    for (int64_t i = 0, time = -20; i < EVENTS; i++) {
        time += random_below(seed, 3) > 0
                    ? 0
                    : (int64_t)(1 + random_below(seed, 2) * random_below(seed, 6));
        const int key = (int)random_below(seed, keys);
        events[i] = (dated_event){key, time, one_by_one ? ++counts[key] : time,
                                  "aabbcz"[random_below(seed, 6)]};
    }
}

static size_t check_case(uint64_t seed, const char *heading, const char *unit) {
    pool *memory = test_pool();
    oracle_episode episodes[EPISODES];
    text_buffer text = {.memory = memory};
    append_string(&text, heading);
    for (int i = 0; i < EPISODES; i++) {
        episodes[i] = random_episode(&seed, 5, 3);
        append_statement(&text, &episodes[i]);
        text.bytes.count--;
        append_format(&text, " within %d%s\n", (int)random_below(&seed, 7) + (*unit ? 0 : 5), unit);
    }
    const episc_timed_set *set = compile_string(memory, buffer_text(&text).bytes)->timed;
    dated_event events[EVENTS];
    draw_events(&seed, !set->in_time || set->ties_in_order, events);
    window_list *lists = POOL_ARRAY(memory, window_list, 3);
    enumerate_windows(set, episodes, events, &lists[0]);
    const episc_timed_scanner *scanner = scan_events(memory, set, events, &seed, false, &lists[1]);
    scan_events(memory, set, events, &seed, true, &lists[2]);
    uint64_t counted = 0;
    for (uint32_t i = 0; i < EPISODES; i++)
        counted += episc_timed_count(scanner, i).windows;
    for (int i = 0; i < 3; i++)
        episc_sort(lists[i].items, lists[i].count, sizeof *lists->items, compare_windows);
    bool same = counted == lists[0].count && counted == lists[1].count && counted == lists[2].count;
    for (size_t i = 0; same && i < counted; i++)
        same = compare_windows(&lists[0].items[i], &lists[1].items[i]) == 0 &&
               lists[2].items[i].end_time == lists[0].items[i].end_time;
    CHECK(same, "%s: %zu, not %zu", text.bytes.items, lists[1].count, lists[0].count);
    episc_pool_free(memory);
    return counted;
}

static void check_cases(const char *heading, const char *unit) {
    size_t windows = 0;
    for (uint64_t seed = 0; seed < 300; seed++)
        windows += check_case(seed, heading, unit);
    CHECK(windows > 5000, "only %zu windows", windows);
}

static void windows_in_time_equal_enumeration(void) {
    check_cases("", "ns");
}

static void ties_in_order_equal_enumeration(void) {
    check_cases("input csv ties=file\n", "ns");
}

static void limits_in_events_equal_enumeration(void) {
    check_cases("null slide\n", "");
}

static void a_million_keys_are_live_at_once(void) {
    enum { MILLION = 1000000 };
    pool *memory = test_pool();
    const episc_timed_set *set = compile_string(memory, "episode a -> b within 1s")->timed;
    const size_t size = episc_timed_size(set, MILLION);
    episc_timed_scanner *scanner = episc_timed_init(set, episc_allocate(memory, size, 1), size);
    uint64_t refused = 0;
    for (int64_t i = 0; i < 2 * MILLION; i++)
        refused += episc_timed_feed(scanner, i % MILLION, i, 1 + i / MILLION) != EPISC_TAKEN;
    CHECK(episc_timed_feed(scanner, MILLION, 2 * MILLION, 1) == EPISC_NO_ROOM, "one more");
    CHECK(episc_timed_feed(scanner, MILLION, 2 * EPISC_SECOND, 1) == EPISC_TAKEN,
          "once the others are idle");
    const episc_timed_counts counts = episc_timed_count(scanner, 0);
    CHECK(refused == 0 && counts.windows == MILLION &&
              (counts.length_high << 32) + counts.length_low == (uint64_t)MILLION * MILLION,
          "windows");
    episc_pool_free(memory);
}

enum { LARGEST_SUM = 20000 };

/* By plain convolution, in logarithms. Returns the greatest sum. */
static size_t convolve_rows(const episc_row *rows, size_t count, double *logs) {
    size_t most = 0;
    logs[0] = 0;
    for (const episc_row *row = rows; row < rows + count; row++) {
        for (uint64_t block = 0; block < row->blocks; block++) {
            const size_t before = most;
            most += row->counts[row->size - 1];
            for (size_t sum = most + 1; sum-- > 0;) {
                long double chance = 0;
                for (size_t i = 0; i < row->size; i++)
                    chance += sum >= row->counts[i] && sum - row->counts[i] <= before
                                  ? expl(logs[sum - row->counts[i]])
                                  : 0;
                logs[sum] = (double)logl(chance / (long double)row->size);
            }
        }
    }
    return most;
}

static void tails_equal_the_convolution(void) {
    static double logs[LARGEST_SUM];
    pool *memory = test_pool();
    double deepest = 0;
    for (uint64_t seed = 0, random = 0; seed < 60; seed++) {
        episc_row rows[4] = {{0}};
        for (episc_row *row = rows; row < rows + 4; row++) {
            *row = (episc_row){.size = 2 + random_below(&random, 15),
                               .blocks = 1 + random_below(&random, seed % 6 ? 4 : 100)};
            for (size_t i = 1; i < row->size; i++) /* Mostly zeros, with lumps. */
                row->counts[i] =
                    row->counts[i - 1] +
                    (i + 1 == row->size || random_below(&random, 6) == 0) *
                        (row->blocks == 1 ? 1 + random_below(&random, 90) : 1 + seed % 2);
        }
        long double tail = 0;
        for (size_t total = convolve_rows(rows, 4, logs) + 1; total-- > 0;) {
            tail += expl(logs[total]);
            const double found = total % 3 == 0 || seed % 6 ? episc_log_tail(memory, rows, 4, total)
                                                            : (double)logl(tail);
            CHECK(fabs(found - (double)logl(tail)) < 1e-6, "seed %d, total %zu: %g, not %Lg",
                  (int)seed, total, found, logl(tail));
            deepest = fmin(deepest, found);
        }
    }
    CHECK(deepest < -500, "%g", deepest);
    episc_pool_free(memory);
}

RUN_TESTS(TEST(windows_in_time_equal_enumeration), TEST(ties_in_order_equal_enumeration),
          TEST(limits_in_events_equal_enumeration), TEST(a_million_keys_are_live_at_once),
          TEST(tails_equal_the_convolution))
