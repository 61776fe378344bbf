#include "analysis/train.h"

#include "core/syntax/steps.h"
#include "input/read/load.h"

enum { EVENTS_FOR_SUGGESTIONS = 100000, LONGEST_OTHER = 64 };

typedef struct {
    const interner *symbols;
    uint64_t *counts; /* by label; label 0 counts every event */
    interner others;  /* from the first events, to suggest in place of a mistyped symbol */
} symbol_counter;

static void count_batch(void *context, const event_log *batch) {
    symbol_counter *counter = context;
    for (size_t i = 0; i < batch->ids.count; i++) {
        if (batch->ids.items[i] == EPISC_END_SEQUENCE)
            continue;
        const episc_text event = interner_key(batch->symbols, batch->ids.items[i]);
        const uint32_t label = episc_interner_find(counter->symbols, event.bytes, event.size);
        counter->counts[0]++;
        if (label != NOT_FOUND)
            counter->counts[label]++;
        else if (event.size <= LONGEST_OTHER && counter->counts[0] <= EVENTS_FOR_SUGGESTIONS)
            episc_intern(&counter->others, event.bytes, event.size);
    }
}

static void note_unseen(const catalog *set, const symbol_counter *counter, bool before_report) {
    uint32_t unseen = 0;
    uint32_t example = 0;
    for (uint32_t label = interner_count(&set->symbols); label-- > 1;) {
        if (is_step_label(interner_key(&set->symbols, label)))
            continue;
        unseen += counter->counts[label] == 0;
        example = counter->counts[label] == 0 ? label : example;
    }
    if (unseen == 0)
        return;
    episc_suggestion nearest = {interner_key(&set->symbols, example), NULL, 0};
    for (uint32_t i = 0; i < interner_count(&counter->others); i++)
        episc_offer(&nearest, interner_key(&counter->others, i).bytes);
    if (!before_report)
        episc_note(set->memory, "training never saw %.200s%s, so episodes with %s are impossible",
                   set->spellings[example], unseen > 1 ? " or some other symbols" : "",
                   unseen > 1 ? "them" : "it");
    if (nearest.best && nearest.distance < nearest.word.size)
        episc_note(set->memory, "the training data lacks %.200s; did you mean '%s'?",
                   set->spellings[example], nearest.best);
}

const model *train_model(const catalog *set, data_files *files, bool before_report) {
    symbol_counter counter = {&set->symbols,
                              POOL_ARRAY(set->memory, uint64_t, interner_count(&set->symbols)),
                              {.memory = set->memory}};
    read_data(files, new_drained_log(set->memory, count_batch, &counter));
    if (counter.counts[0] == 0)
        episc_fail(set->memory, "the training data has no events");
    model *null = new_model(set->memory, counter.counts[0]);
    for (uint32_t label = interner_count(&set->symbols); label-- > 1;)
        if (!is_step_label(interner_key(&set->symbols, label)))
            add_count(null, interner_key(&set->symbols, label), counter.counts[label]);
    note_unseen(set, &counter, before_report);
    return null;
}
