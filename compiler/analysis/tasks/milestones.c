#include "analysis/tasks/milestones.h"

#include <math.h>

/* Symbols that the same tasks have are a stretch of the way. Its two ends tell whether a task went
 * through it, so they come first, and the steps between them fill what room is left. */
typedef struct {
    uint32_t symbol;
    uint32_t tasks;
    uint32_t last_task;
    uint64_t digest; /* of the tasks */
    double place;    /* where it usually first comes, from 0 to 1 */
    bool is_end;
} symbol_facts;

static int compare_stretches(const void *left, const void *right) {
    const symbol_facts *a = left;
    const symbol_facts *b = right;
    return a->digest != b->digest ? COMPARE(a->digest, b->digest)
           : a->place != b->place ? COMPARE(a->place, b->place)
                                  : COMPARE(a->symbol, b->symbol);
}

static int compare_claims(const void *left, const void *right) {
    const symbol_facts *a = left;
    const symbol_facts *b = right;
    return a->is_end != b->is_end ? COMPARE(b->is_end, a->is_end)
           : a->tasks != b->tasks ? COMPARE(b->tasks, a->tasks)
                                  : COMPARE(a->symbol, b->symbol);
}

static int compare_places(const void *left, const void *right) {
    const symbol_facts *a = left;
    const symbol_facts *b = right;
    return a->place != b->place ? COMPARE(a->place, b->place) : COMPARE(a->symbol, b->symbol);
}

/* Returns how many are common enough, and puts those first. */
static size_t survey_symbols(const task_set *set, const id_vector *tasks, symbol_facts *facts) {
    size_t count = 0;
    for (uint32_t i = 0; i < tasks->count; i++) {
        const task *own = &set->tasks.items[tasks->items[i]];
        for (uint32_t item = own->first; item < own->end; item++) {
            symbol_facts *seen = &facts[set->log->ids.items[item]];
            if (seen->last_task == i + 1)
                continue;
            seen->last_task = i + 1;
            seen->tasks++;
            seen->digest += episc_mix(1, i);
            seen->place += (double)(item - own->first) / (own->end - own->first);
        }
    }
    for (uint32_t symbol = 1; symbol < interner_count(set->log->symbols); symbol++) {
        if (facts[symbol].tasks <
            fmax(FEWEST_FOR_RULE, fmin(ENOUGH_FOR_RULE, RULE_SHARE * (double)tasks->count)))
            continue;
        facts[symbol].symbol = symbol;
        facts[symbol].place /= facts[symbol].tasks;
        facts[count++] = facts[symbol];
    }
    return count;
}

milestones choose_milestones(pool *memory, const task_set *set, const id_vector *tasks,
                             uint32_t most) {
    const uint32_t symbols = interner_count(set->log->symbols);
    symbol_facts *facts = POOL_ARRAY(memory, symbol_facts, symbols);
    const size_t count = survey_symbols(set, tasks, facts);
    milestones chosen = {.count = (uint32_t)episc_min(count, most),
                         .numbers = POOL_ARRAY(memory, uint8_t, symbols)};
    episc_sort(facts, count, sizeof *facts, compare_stretches);
    for (size_t i = 0; i < count; i++)
        facts[i].is_end = i == 0 || i + 1 == count || facts[i - 1].digest != facts[i].digest ||
                          facts[i + 1].digest != facts[i].digest;
    episc_sort(facts, count, sizeof *facts, compare_claims);
    episc_sort(facts, chosen.count, sizeof *facts, compare_places);
    for (uint32_t i = 0; i < chosen.count; i++) {
        chosen.symbols[i] = facts[i].symbol;
        chosen.numbers[facts[i].symbol] = (uint8_t)(i + 1);
    }
    return chosen;
}
