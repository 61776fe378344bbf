#include "cli/evidence.h"

#include "cli/commands.h"

enum { MOST_CARDS = 1000, RUNNERS_UP = 3, CONTEXT_EVENTS = 4, EVENTS_AT_EACH_END = 12 };

typedef struct {
    finding *findings;
    size_t sequence_start; /* in the corpus */
    size_t (*starts)[MOST_OCCURRENCES];
} evidence_scan;

/* Short windows are the finding, so they go first; a hash then picks among them from all over. */
static uint64_t rank_of_window(const episc_window *window) {
    return (window->end - window->start) << 32 |
           (uint32_t)episc_mix(episc_mix(window->sequence, 1), window->start);
}

static void on_window(void *context, const episc_window *window) {
    const evidence_scan *scan = context;
    finding *found = &scan->findings[window->episode];
    found->lengths[window->end - window->start]++;
    size_t slot = found->occurrence_count;
    if (slot < MOST_OCCURRENCES) {
        found->occurrence_count++;
    } else {
        slot = 0;
        for (size_t i = 1; i < MOST_OCCURRENCES; i++)
            if (rank_of_window(&found->occurrences[i].window) >
                rank_of_window(&found->occurrences[slot].window))
                slot = i;
        if (rank_of_window(window) >= rank_of_window(&found->occurrences[slot].window))
            return;
    }
    found->occurrences[slot].window = *window;
    scan->starts[window->episode][slot] = scan->sequence_start;
}

static bool has_label(const episc_set *set, uint32_t index, uint32_t id) {
    for (uint32_t label = episc_at(set->first_label, index);
         label < episc_at(set->first_label, index + 1); label++)
        if (episc_at(set->label_symbol, label) == id)
            return true;
    return false;
}

static void quote_events(pool *memory, const episc_set *set, uint32_t index, const corpus *data,
                         const uint32_t *sequence, occurrence *shown) {
    const uint64_t first = shown->window.start - 1;
    const uint64_t last = shown->window.end - 1;
    bool skipping = false;
    for (uint64_t at = first - episc_min(first, CONTEXT_EVENTS);
         at <= last + CONTEXT_EVENTS && sequence[at] != EPISC_END_SEQUENCE; at++) {
        const episc_text text = interner_key(data->symbols, sequence[at]);
        const bool inside = at >= first && at <= last;
        const bool skipped = inside && episc_min(at - first, last - at) >= EVENTS_AT_EACH_END;
        const bool matches =
            inside && !skipped && has_label(set, index, episc_symbol(set, text.bytes, text.size));
        if (!skipped || !skipping)
            PUSH(memory, shown->events,
                 (shown_event){skipped ? text_of("") : text, inside, matches});
        skipping = skipped;
    }
}

static void scan_corpus(pool *memory, const episc_set *set, const corpus *data,
                        evidence_scan *scan) {
    uint32_t *id_in_set = POOL_ARRAY(memory, uint32_t, interner_count(data->symbols));
    for (uint32_t id = 1; id < interner_count(data->symbols); id++)
        id_in_set[id] = episc_symbol(set, interner_key(data->symbols, id).bytes,
                                     interner_key(data->symbols, id).size);
    const size_t size = episc_state_size(set);
    episc_scanner *scanner = episc_init(set, pool_allocate(memory, size, 1), size);
    episc_on_window(scanner, on_window, scan);
    for (size_t at = 0; at < data->ids.count; at++) {
        const uint32_t id = data->ids.items[at];
        episc_feed(scanner, id == EPISC_END_SEQUENCE ? &id : &id_in_set[id], 1);
        scan->sequence_start = id == EPISC_END_SEQUENCE ? at + 1 : scan->sequence_start;
    }
}

static id_vector choose_cards(pool *memory, const episc_report *report) {
    const size_t wanted =
        report->leaders ? (size_t)episc_min(report->leaders, MOST_CARDS) : RUNNERS_UP;
    id_vector chosen = {0};
    for (uint32_t rank = 0; rank < report->job->set->episode_count && chosen.count < wanted;
         rank++) {
        const uint32_t index = report->order[rank];
        if (episc_is_hypothesis(report->job->set, report->results, index) &&
            report->results[index].folded_into == EPISC_NOT_FOLDED)
            PUSH(memory, chosen, index);
    }
    return chosen;
}

void gather_evidence(pool *memory, html_page *page, const corpus *data,
                     const compile_options *options) {
    const id_vector chosen = choose_cards(memory, page->report);
    const catalog *leaders =
        select_episodes(memory, page->built->source, (id_span){chosen.items, chosen.count});
    const episc_set *set = &compile_catalog(memory, leaders, options)->set;
    for (size_t i = 0; i < chosen.count; i++)
        PUSH(memory, page->findings,
             (finding){.episode = chosen.items[i],
                       .lengths = POOL_ARRAY(memory, uint64_t, set->window)});
    evidence_scan scan = {page->findings.items, 0,
                          pool_allocate(memory, chosen.count, sizeof *scan.starts)};
    scan_corpus(memory, set, data, &scan);
    for (uint32_t i = 0; i < chosen.count; i++)
        for (size_t j = 0; j < scan.findings[i].occurrence_count; j++)
            quote_events(memory, set, i, data, data->ids.items + scan.starts[i][j],
                         &scan.findings[i].occurrences[j]);
}
