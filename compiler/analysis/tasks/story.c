#include "analysis/tasks/story.h"

#include <inttypes.h>

#include "analysis/tasks/tuning.h"

enum { READ_TASKS = 1000 };

typedef struct {
    story_step step;
    uint32_t fewest;
    uint32_t here;
    double place;
    uint32_t rarity;
} draft_step;

typedef struct {
    pool *memory;
    const task_set *set;
    id_vector sample;
    VECTOR(draft_step) steps;
} story_draft;

/* One step for each symbol, in the order of the first task, with its fewest and most events. */
static void count_repeats(story_draft *draft, const id_vector *tasks) {
    const task_set *set = draft->set;
    uint32_t *numbers = POOL_ARRAY(draft->memory, uint32_t, interner_count(set->log->symbols));
    for (size_t i = 0; i < tasks->count; i++) {
        const task *own = &set->tasks.items[tasks->items[i]];
        for (uint32_t item = own->first; item < own->end; item++) {
            const uint32_t symbol = set->log->ids.items[item];
            if (!numbers[symbol]) {
                PUSH(draft->memory, draft->steps,
                     (draft_step){{symbol, 0, 1, 1, 0}, UINT32_MAX, 0, 0, set->having[symbol]});
                numbers[symbol] = (uint32_t)draft->steps.count;
            }
            draft->steps.items[numbers[symbol] - 1].here++;
        }
        for (draft_step *step = draft->steps.items;
             step < PAST(draft->steps.items, draft->steps.count); step++) {
            step->fewest = (uint32_t)episc_min(step->fewest, step->here);
            step->step.most = (uint32_t)episc_max(step->step.most, step->here);
            step->here = 0;
        }
    }
}

static int compare_rarities(const void *left, const void *right) {
    const draft_step *a = left;
    const draft_step *b = right;
    return a->rarity != b->rarity ? COMPARE(a->rarity, b->rarity) : COMPARE(a->here, b->here);
}

/* Repeats go first, and then the steps that most other stories have too. The ends stay. Returns how
 * many steps are lost. */
static uint32_t fit_steps(story_draft *draft) {
    const size_t kinds = draft->steps.count;
    uint64_t events = 0;
    for (size_t i = 0; i < kinds; i++)
        events += draft->steps.items[i].fewest;
    for (size_t i = 0; events <= EPISC_MAX_NODES && i < kinds; i++)
        for (uint32_t earlier = 1, last = (uint32_t)i; earlier < draft->steps.items[i].fewest;
             earlier++) {
            draft_step next = draft->steps.items[last];
            next.step.earlier = earlier;
            next.step.most--;
            draft->steps.items[last].step.most = 1;
            last = (uint32_t)draft->steps.count;
            PUSH(draft->memory, draft->steps, next);
        }
    for (size_t i = 0; events > EPISC_MAX_NODES && i < kinds; i++)
        draft->steps.items[i].step.fewest = draft->steps.items[i].fewest;
    if (kinds <= EPISC_MAX_NODES)
        return 0;
    for (uint32_t i = 0; i < kinds; i++)
        draft->steps.items[i].here = i;
    draft->steps.items[0].rarity = draft->steps.items[kinds - 1].rarity = 0;
    episc_sort(draft->steps.items, kinds, sizeof(draft_step), compare_rarities);
    draft->steps.count = EPISC_MAX_NODES;
    return (uint32_t)kinds - EPISC_MAX_NODES;
}

bool locate_steps(const story *told, const task *own, uint32_t *items) {
    const uint32_t *ids = told->set->log->ids.items;
    for (uint32_t node = 0; node < told->order.count; node++) {
        uint32_t item = own->first;
        for (uint32_t left = told->steps[node].earlier;
             item < own->end && (ids[item] != told->steps[node].symbol || left-- > 0);)
            item++;
        items[node] = item;
        if (item == own->end)
            return false;
    }
    return true;
}

static int compare_places(const void *left, const void *right) {
    const draft_step *a = left;
    const draft_step *b = right;
    return a->place != b->place ? COMPARE(a->place, b->place)
                                : COMPARE(a->step.symbol, b->step.symbol);
}

static void take_steps(story *told, const story_draft *draft) {
    told->order.count = (uint32_t)draft->steps.count;
    for (size_t node = 0; node < draft->steps.count; node++)
        told->steps[node] = draft->steps.items[node].step;
}

static void put_in_usual_order(story *told, story_draft *draft) {
    uint32_t items[EPISC_MAX_NODES] = {0};
    take_steps(told, draft);
    for (size_t i = 0; i < draft->sample.count; i++) {
        const task *own = &told->set->tasks.items[draft->sample.items[i]];
        locate_steps(told, own, items);
        for (uint32_t node = 0; node < told->order.count; node++)
            draft->steps.items[node].place += items[node] - own->first;
    }
    episc_sort(draft->steps.items, draft->steps.count, sizeof(draft_step), compare_places);
    take_steps(told, draft);
}

static void read_arrows(story *told, const id_vector *sample, double stray_share) {
    uint32_t strays[EPISC_MAX_NODES][EPISC_MAX_NODES] = {{0}};
    uint32_t items[EPISC_MAX_NODES] = {0};
    for (size_t i = 0; i < sample->count; i++) {
        locate_steps(told, &told->set->tasks.items[sample->items[i]], items);
        for (uint32_t b = 0; b < told->order.count; b++)
            for (uint32_t a = 0; a < b; a++)
                strays[b][a] += !comes_before(told->set, items[a], items[b]);
    }
    for (uint32_t b = 0; b < told->order.count; b++) {
        told->order.before[b] = 0;
        for (uint32_t a = 0; a < b; a++)
            told->order.before[b] |=
                strays[b][a] <= stray_share * (double)sample->count ? only_node(a) : 0;
    }
    close_order(&told->order);
}

static void find_followers(pool *memory, story *told, const id_vector *tasks) {
    node_set covered[EPISC_MAX_NODES] = {0};
    uint32_t items[EPISC_MAX_NODES] = {0};
    for (uint32_t node = 0; node < told->order.count; node++)
        covered[node] = covered_nodes(&told->order, node);
    told->followers.count = 0;
    for (size_t i = 0; i < tasks->count; i++) {
        bool follows = locate_steps(told, &told->set->tasks.items[tasks->items[i]], items);
        for (uint32_t node = 0; follows && node < told->order.count; node++)
            EACH_NODE (earlier, covered[node])
                follows &= comes_before(told->set, items[earlier], items[node]);
        if (follows)
            PUSH(memory, told->followers, tasks->items[i]);
    }
}

/* A repeat joins its twin if no other step tells the two apart. One that has no order with its twin
 * is dropped, and counts among the twin's repeats. */
static void fold_repeats(story *told) {
    for (uint32_t node = told->order.count; node-- > 1;) {
        node_set after[EPISC_MAX_NODES];
        uint32_t twin = node - 1;
        while (twin > 0 && told->steps[twin].symbol != told->steps[node].symbol)
            twin--;
        if (told->steps[twin].symbol != told->steps[node].symbol)
            continue;
        find_successors(&told->order, after);
        const node_set both = only_node(node) | only_node(twin);
        const bool are_alike = !((told->order.before[node] ^ told->order.before[twin]) & ~both) &&
                               !((after[node] ^ after[twin]) & ~both);
        if (!are_alike && after[twin] & only_node(node))
            continue;
        const episode whole = told->order;
        told->steps[twin].count += are_alike ? told->steps[node].count : 0;
        told->steps[twin].fewest += told->steps[node].fewest;
        told->steps[twin].most += told->steps[node].most;
        memmove(&told->steps[node], &told->steps[node + 1],
                (whole.count - node - 1) * sizeof(story_step));
        remove_node(&whole, node, &told->order);
    }
}

story read_story(pool *memory, const task_set *set, const id_vector *group) {
    story told = {.set = set};
    story_draft draft = {.memory = episc_pool_new(memory), .set = set};
    id_vector healthy = {0};
    for (size_t i = 0; i < group->count; i++)
        if (!set->tasks.items[group->items[i]].is_broken)
            PUSH(draft.memory, healthy, group->items[i]);
    for (size_t i = 0; i < healthy.count; i += healthy.count / READ_TASKS + 1)
        PUSH(draft.memory, draft.sample, healthy.items[i]);
    if (healthy.count >= FEWEST_IN_STORY) {
        count_repeats(&draft, &healthy);
        told.omitted = fit_steps(&draft);
        put_in_usual_order(&told, &draft);
        read_arrows(&told, &draft.sample, STRAY_SHARE);
        find_followers(memory, &told, &healthy);
    }
    if (told.order.count > 0 &&
        (double)told.followers.count < FOLLOWING_SHARE * (double)healthy.count) {
        read_arrows(&told, &draft.sample, 0);
        find_followers(memory, &told, &healthy);
    }
    fold_repeats(&told);
    episc_pool_free(draft.memory);
    return told;
}

void append_story(text_buffer *out, const story *told, const char *const *names) {
    const char *spellings[EPISC_MAX_NODES];
    episode order = told->order;
    for (uint32_t node = 0; node < order.count; node++) {
        const story_step *step = &told->steps[node];
        spellings[node] = step->count > 1 ? format_text(out->memory, "%s{%" PRIu32 "}",
                                                        names[step->symbol], step->count)
                                          : names[step->symbol];
        for (order.label[node] = 0; strcmp(spellings[order.label[node]], spellings[node]) != 0;)
            order.label[node]++;
    }
    make_canonical(&order);
    append_episode(out, &order, spellings);
}
