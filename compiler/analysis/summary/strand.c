#include "analysis/summary/strand.h"

#include "analysis/summary/tuning.h"
#include "base/ids.h"

#include <assert.h>
#include <string.h>

enum { MOST_MEMBERS = 2 * EPISC_MAX_NODES };

void add_occurrence(draft *sketch, id_span one, id_span other) {
    assert(one.count + other.count <= MOST_MEMBERS);
    RESERVE(sketch->memory, sketch->members, one.count + other.count);
    for (size_t i = 0, j = 0; i < one.count || j < other.count;)
        sketch->members.items[sketch->members.count++] =
            j == other.count || (i < one.count && one.items[i] < other.items[j]) ? one.items[i++]
                                                                                 : other.items[j++];
    PUSH(sketch->memory, sketch->ends, (uint32_t)sketch->members.count);
}

static id_span drafted(const draft *sketch, size_t index) {
    const uint32_t first = index ? sketch->ends.items[index - 1] : 0;
    return (id_span){sketch->members.items + first, sketch->ends.items[index] - first};
}

/* How many occurrences have a label at least so many times. */
typedef struct {
    uint32_t label;
    uint32_t here; /* in the occurrence at hand */
    uint32_t having[MOST_MEMBERS];
} label_census;

static void find_core(const axis *timeline, const draft *sketch, uint32_t *tally, strand *made) {
    VECTOR(label_census) census = {0};
    for (size_t index = 0; index < sketch->ends.count; index++) {
        const id_span members = drafted(sketch, index);
        for (size_t i = 0; i < members.count; i++) {
            const uint32_t label = timeline->label[members.items[i]];
            if (!tally[label]) {
                PUSH(sketch->memory, census, (label_census){.label = label});
                tally[label] = (uint32_t)census.count;
            }
            label_census *own = &census.items[tally[label] - 1];
            own->having[own->here++]++;
        }
        for (size_t i = 0; i < members.count; i++)
            census.items[tally[timeline->label[members.items[i]]] - 1].here = 0;
    }
    made->core = POOL_ARRAY(made->memory, uint32_t, EPISC_MAX_NODES);
    for (const label_census *own = census.items; own < PAST(census.items, census.count); own++) {
        tally[own->label] = 0;
        for (size_t times = 0; times < MOST_MEMBERS && made->nodes < EPISC_MAX_NODES &&
                               own->having[times] >= CORE_SHARE * (double)sketch->ends.count;
             times++)
            made->core[made->nodes++] = own->label;
    }
    sort_ids(made->core, made->nodes);
}

/* Returns how many of an occurrence's events the core has room for, and copies those. */
static uint32_t keep_core_events(const axis *timeline, const strand *made, id_span members,
                                 uint32_t *tally, uint32_t *kept) {
    uint32_t count = 0;
    for (uint32_t node = 0; node < made->nodes; node++)
        tally[made->core[node]]++;
    for (size_t i = 0; i < members.count; i++) {
        uint32_t *room = &tally[timeline->label[members.items[i]]];
        if (*room > 0)
            kept[count++] = members.items[i];
        *room -= *room > 0;
    }
    for (uint32_t node = 0; node < made->nodes; node++)
        tally[made->core[node]] = 0;
    return count;
}

strand finish_strand(pool *parent, const axis *timeline, draft *sketch, uint32_t *tally) {
    const size_t count = sketch->ends.count;
    strand made = {.memory = episc_pool_new(parent)};
    pool *scratch = sketch->memory;
    find_core(timeline, sketch, tally, &made);
    uint64_t *order = POOL_ARRAY(scratch, uint64_t, count);
    for (size_t index = 0; index < count; index++) {
        uint32_t kept[MOST_MEMBERS];
        if (keep_core_events(timeline, &made, drafted(sketch, index), tally, kept) > 1)
            order[made.count++] = (uint64_t)kept[0] << 32 | index;
    }
    sort_words(order, made.count);
    made.spans = POOL_ARRAY(made.memory, stretch, made.count);
    made.first_member = POOL_ARRAY(made.memory, uint32_t, (size_t)made.count + 1);
    made.members = POOL_ARRAY(made.memory, uint32_t, sketch->members.count);
    double total_span = 0;
    for (uint32_t index = 0; index < made.count; index++) {
        uint32_t *kept = made.members + made.first_member[index];
        const uint32_t size =
            keep_core_events(timeline, &made, drafted(sketch, (uint32_t)order[index]), tally, kept);
        made.first_member[index + 1] = made.first_member[index] + size;
        made.spans[index] = (stretch){timeline->place[kept[0]], timeline->place[kept[size - 1]]};
        total_span += (double)(made.spans[index].end - made.spans[index].start);
    }
    made.mean_span = made.count ? (int64_t)(total_span / made.count) : 0;
    episc_pool_free(scratch);
    return made;
}

strand single_strand(pool *parent, const axis *timeline, uint32_t label, const uint32_t *owner) {
    const id_span events = events_of_label(timeline, label);
    strand made = {.memory = episc_pool_new(parent), .is_single = true, .nodes = 1};
    for (size_t i = 0; i < events.count; i++)
        made.count += !owner || owner[events.items[i]] == label;
    made.spans =
        episc_allocate(made.memory, (size_t)made.count + 1, sizeof(stretch) + sizeof(uint32_t));
    made.core = (uint32_t *)(made.spans + made.count);
    made.members = made.core + 1;
    made.core[0] = label;
    for (size_t i = 0, index = 0; i < events.count; i++) {
        if (owner && owner[events.items[i]] != label)
            continue;
        made.members[index] = events.items[i];
        made.spans[index++] =
            (stretch){timeline->place[events.items[i]], timeline->place[events.items[i]]};
    }
    return made;
}

uint32_t count_shared(id_span a, id_span b) {
    uint32_t shared = 0;
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        const int order = COMPARE(a.items[i], b.items[j]);
        shared += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    return shared;
}

uint32_t count_with_label(const axis *timeline, const strand *from, uint32_t label) {
    uint32_t wanted = 0;
    uint32_t count = 0;
    for (uint32_t node = 0; node < from->nodes; node++)
        wanted += from->core[node] == label;
    for (uint32_t index = 0; index < from->count; index++) {
        const id_span members = members_of(from, index);
        uint32_t found = 0;
        for (size_t i = 0; i < members.count; i++)
            found += timeline->label[members.items[i]] == label;
        count += found >= wanted;
    }
    return count;
}
