/* --train: counts a set's model in data. */
#include "cli/commands.h"

enum { EVENTS_FOR_SUGGESTIONS = 100000, LONGEST_OTHER = 64 };

typedef struct {
    const interner *symbols;
    uint64_t *counts; /* by label; label 0 counts every event */
    interner others;  /* from the first events, to suggest in place of a mistyped symbol */
} symbol_counter;

static void count_event(void *context, const char *bytes, size_t size) {
    symbol_counter *counter = context;
    const uint32_t label = size ? interner_find(counter->symbols, bytes, size) : NOT_FOUND;
    counter->counts[0] += size > 0;
    if (label != NOT_FOUND)
        counter->counts[label]++;
    else if (size > 0 && size <= LONGEST_OTHER && counter->counts[0] <= EVENTS_FOR_SUGGESTIONS)
        intern(&counter->others, bytes, size);
}

/* A report has its own note on impossible episodes, so before one only a suggestion is news. */
static void note_unseen(const catalog *set, const symbol_counter *counter, bool before_report) {
    uint32_t unseen = 0;
    uint32_t example = 0;
    for (uint32_t label = interner_count(&set->symbols); label-- > 1;) {
        unseen += counter->counts[label] == 0;
        example = counter->counts[label] == 0 ? label : example;
    }
    if (unseen == 0)
        return;
    episc_suggestion nearest = {interner_key(&set->symbols, example), NULL, 0};
    for (uint32_t i = 0; i < interner_count(&counter->others); i++)
        episc_offer(&nearest, interner_key(&counter->others, i).bytes);
    if (!before_report)
        episc_note("training never saw %.200s%s, so episodes with %s are impossible",
                   set->spellings[example], unseen > 1 ? " or some other symbols" : "",
                   unseen > 1 ? "them" : "it");
    if (nearest.best && nearest.distance < nearest.word.size)
        episc_note("the training data lacks %.200s; did you mean '%s'?", set->spellings[example],
                   nearest.best);
}

const model *train_model(const catalog *set, data_files *files, bool before_report) {
    symbol_counter counter = {&set->symbols,
                              POOL_ARRAY(set->memory, uint64_t, interner_count(&set->symbols)),
                              {.memory = set->memory}};
    read_data(files, &(event_sink){count_event, NULL, &counter});
    if (counter.counts[0] == 0)
        episc_fail("the training data has no events");
    model *null = new_model(set->memory, counter.counts[0]);
    for (uint32_t label = interner_count(&set->symbols); label-- > 1;)
        add_count(null, interner_key(&set->symbols, label), counter.counts[label]);
    note_unseen(set, &counter, before_report);
    return null;
}
