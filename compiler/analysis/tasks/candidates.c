/* Joins slots into candidate keys. docs/tasks.md has the method. */
#include "analysis/tasks/slots.h"
#include "analysis/tasks/tuning.h"
#include "input/raw/slots.h"

/* A mention is held against so many earlier ones of its value. */
enum { LOOK_BACK = 4, MOST_MENTIONS = 16 * KEY_SAMPLE };

typedef struct {
    uint32_t slot;
    uint32_t value;
    uint32_t item;
} mention;

typedef struct {
    slot position;
    uint32_t values;     /* distinct ones */
    uint32_t last_value; /* from 1, while they are counted */
    uint32_t group;      /* a slot of it that is nearer its root */
    uint32_t next;       /* in a ring of the group's slots */
    uint32_t mentions;   /* of the group, at its root */
} slot_facts;

typedef struct {
    uint32_t slots[2];
    uint32_t shared;
    uint32_t last_value;
} slot_pair;

typedef struct {
    pool *memory;
    const slot_reader *reader;
    size_t first;
    size_t end;
    interner numbers; /* of slots */
    VECTOR(slot_facts) slots;
    VECTOR(mention) mentions;
    interner pair_numbers;
    VECTOR(slot_pair) pairs;
} joiner;

static void add_mention(joiner *state, slot position, uint32_t value, size_t item) {
    const uint32_t number = episc_intern(&state->numbers, &position, sizeof position);
    if (number == state->slots.count)
        PUSH(state->memory, state->slots,
             (slot_facts){.position = position, .group = number, .next = number});
    state->slots.items[number].mentions++;
    PUSH(state->memory, state->mentions, (mention){number, value, (uint32_t)item});
}

static void gather_mentions(joiner *state) {
    const event_log *log = state->reader->log;
    for (size_t item = state->first; item < state->end && state->mentions.count < MOST_MENTIONS;
         item++) {
        const cell_span cells = cells_of(log->fields, row_at(log, item).row);
        const episc_texts taken = wildcards_at(state->reader, item);
        const uint32_t symbol = log->ids.items[item];
        for (size_t i = 0; i < cells.count; i++)
            add_mention(state, (slot){0, cells.items[i].field}, cells.items[i].value, item);
        for (uint32_t position = 0; position < taken.count; position++)
            if (state->reader->words[symbol] >> position & 1 && taken.items[position].size > 0)
                add_mention(state, (slot){symbol, position},
                            episc_intern(&log->fields->values, taken.items[position].bytes,
                                         taken.items[position].size),
                            item);
    }
}

static bool stand_alike(const joiner *state, slot a, slot b) {
    const interner *symbols = state->reader->log->symbols;
    const episc_text word = word_before_wildcard(interner_key(symbols, a.symbol), a.position);
    return word.size > 0 &&
           compare_texts(word, word_before_wildcard(interner_key(symbols, b.symbol), b.position)) ==
               0;
}

static void weigh_mentions(joiner *state, mention earlier, mention later, size_t frequency) {
    const slot a = state->slots.items[earlier.slot].position,
               b = state->slots.items[later.slot].position;
    if (a.symbol == b.symbol ||
        ((later.item - earlier.item) * frequency * CLOSENESS > state->end - state->first &&
         !stand_alike(state, a, b)))
        return;
    const uint32_t both[2] = {(uint32_t)episc_min(earlier.slot, later.slot),
                              (uint32_t)episc_max(earlier.slot, later.slot)};
    const uint32_t number = episc_intern(&state->pair_numbers, both, sizeof both);
    if (number == state->pairs.count)
        PUSH(state->memory, state->pairs, (slot_pair){{both[0], both[1]}, 0, 0});
    slot_pair *pair = &state->pairs.items[number];
    pair->shared += pair->last_value != later.value + 1;
    pair->last_value = later.value + 1;
}

static void count_shared_values(joiner *state) {
    const mention *all = state->mentions.items;
    word_vector order = {0};
    for (uint64_t i = 0; i < state->mentions.count; i++)
        if (state->slots.items[all[i].slot].position.symbol)
            PUSH(state->memory, order, (uint64_t)all[i].value << 32 | i);
    sort_words(order.items, order.count);
    for (size_t first = 0, end = 0; first < order.count; first = end) {
        while (end < order.count && order.items[end] >> 32 == order.items[first] >> 32)
            end++;
        for (size_t i = first; i < end; i++) {
            const mention own = all[(uint32_t)order.items[i]];
            slot_facts *facts = &state->slots.items[own.slot];
            facts->values += facts->last_value != own.value + 1;
            facts->last_value = own.value + 1;
            for (size_t back = 1; back <= LOOK_BACK && first + back <= i; back++)
                weigh_mentions(state, all[(uint32_t)order.items[i - back]], own, end - first);
        }
    }
}

static uint32_t root_of(slot_facts *slots, uint32_t number) {
    for (; slots[number].group != number; number = slots[number].group)
        slots[number].group = slots[slots[number].group].group;
    return number;
}

/* `marks` is by symbol, and `mark` is new. */
static bool share_template(const slot_facts *slots, uint32_t a, uint32_t b, uint32_t *marks,
                           uint32_t mark) {
    uint32_t at = a;
    do {
        marks[slots[at].position.symbol] = mark;
    } while ((at = slots[at].next) != a);
    at = b;
    do {
        if (marks[slots[at].position.symbol] == mark)
            return true;
    } while ((at = slots[at].next) != b);
    return false;
}

/* A constant is in every task's lines by chance, so a slot with few values for its mentions joins
 * only its like. */
static bool belong_together(const joiner *state, const slot_pair *pair) {
    const slot_facts *a = &state->slots.items[pair->slots[0]],
                     *b = &state->slots.items[pair->slots[1]];
    const slot_facts *smaller = a->values <= b->values ? a : b;
    return pair->shared >= SHARED_VALUES * smaller->values &&
           (smaller->values > 1 || smaller->mentions < FEWEST_FOR_RULE);
}

static int compare_pairs(const void *left, const void *right) {
    const slot_pair *a = left;
    const slot_pair *b = right;
    return a->shared != b->shared       ? COMPARE(b->shared, a->shared)
           : a->slots[0] != b->slots[0] ? COMPARE(a->slots[0], b->slots[0])
                                        : COMPARE(a->slots[1], b->slots[1]);
}

static void join_slots(joiner *state) {
    uint32_t *marks =
        POOL_ARRAY(state->memory, uint32_t, interner_count(state->reader->log->symbols));
    slot_facts *slots = state->slots.items;
    size_t kept = 0;
    for (size_t i = 0; i < state->pairs.count; i++)
        if (belong_together(state, &state->pairs.items[i]))
            state->pairs.items[kept++] = state->pairs.items[i];
    episc_sort(state->pairs.items, kept, sizeof(slot_pair), compare_pairs);
    for (uint32_t i = 0; i < episc_min(kept, KEY_SAMPLE); i++) {
        const uint32_t a = root_of(slots, state->pairs.items[i].slots[0]),
                       b = root_of(slots, state->pairs.items[i].slots[1]);
        if (a == b || share_template(slots, a, b, marks, i + 1))
            continue;
        const uint32_t after = slots[a].next;
        slots[a].next = slots[b].next;
        slots[b].next = after;
        slots[b].group = a;
        slots[a].mentions += slots[b].mentions;
    }
}

static candidate_keys list_groups(pool *memory, joiner *state) {
    slot_facts *slots = state->slots.items;
    uint32_t *chosen = POOL_ARRAY(state->memory, uint32_t, state->slots.count + 1);
    word_vector order = {0};
    candidate_keys keys = {0};
    for (uint32_t number = 0; number < state->slots.count; number++)
        if (slots[number].group == number &&
            (slots[number].next != number || slots[number].position.symbol == 0))
            PUSH(state->memory, order, (uint64_t)~slots[number].mentions << 32 | number);
    sort_words(order.items, order.count);
    for (size_t i = 0; i < episc_min(order.count, MOST_CANDIDATES); i++) {
        const uint32_t root = (uint32_t)order.items[i];
        candidate_key key = {.values = POOL_ARRAY(memory, uint32_t, state->end - state->first),
                             .events = slots[root].mentions};
        uint32_t at = root;
        do {
            PUSH(memory, key.slots, slots[at].position);
            chosen[at] = (uint32_t)i + 1;
        } while ((at = slots[at].next) != root);
        PUSH(memory, keys, key);
    }
    for (const mention *own = state->mentions.items;
         own < PAST(state->mentions.items, state->mentions.count); own++)
        if (chosen[own->slot] > 0 && keys.items)
            keys.items[chosen[own->slot] - 1].values[own->item - state->first] = own->value + 1;
    return keys;
}

candidate_keys find_candidates(pool *memory, const slot_reader *reader, size_t first, size_t end) {
    pool *scratch = episc_pool_new(memory);
    joiner state = {scratch,
                    reader,
                    first,
                    end,
                    .numbers = {.memory = scratch},
                    .pair_numbers = {.memory = scratch}};
    gather_mentions(&state);
    count_shared_values(&state);
    join_slots(&state);
    const candidate_keys keys = list_groups(memory, &state);
    episc_pool_free(scratch);
    return keys;
}
