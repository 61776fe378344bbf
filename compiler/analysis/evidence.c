#include "analysis/evidence.h"

#include "core/scanner.h"
#include "log/translation.h"
#include "lower/compile.h"
#include "lower/drawing.h"

enum { MOST_CARDS = 1000, RUNNERS_UP = 3, CONTEXT_EVENTS = 4, EVENTS_AT_EACH_END = 12 };

typedef struct {
    episc_window window;
    size_t sequence_start; /* in the log */
} chosen_window;

typedef struct {
    finding *findings;
    size_t sequence_start;
    chosen_window (*chosen)[MOST_OCCURRENCES]; /* by finding */
} evidence_scan;

/* Short windows are the finding, so they go first; a hash then picks among them from all over. */
static uint64_t rank_of_window(const episc_window *window) {
    return (window->end - window->start) << 32 |
           (uint32_t)episc_mix(episc_mix(window->sequence, 1), window->start);
}

static void on_window(void *context, const episc_window *window) {
    const evidence_scan *scan = context;
    finding *found = &scan->findings[window->episode];
    chosen_window *chosen = scan->chosen[window->episode];
    found->lengths[window->end - window->start]++;
    size_t slot = found->occurrence_count;
    if (slot < MOST_OCCURRENCES) {
        found->occurrence_count++;
    } else {
        slot = 0;
        for (size_t i = 1; i < MOST_OCCURRENCES; i++)
            if (rank_of_window(&chosen[i].window) > rank_of_window(&chosen[slot].window))
                slot = i;
        if (rank_of_window(window) >= rank_of_window(&chosen[slot].window))
            return;
    }
    chosen[slot] = (chosen_window){*window, scan->sequence_start};
}

static bool has_label(const episc_set *set, uint32_t index, uint32_t id) {
    for (uint32_t label = episc_at(set->first_label, index);
         label < episc_at(set->first_label, index + 1); label++)
        if (episc_at(set->label_symbol, label) == id)
            return true;
    return false;
}

static void quote_events(pool *memory, const episc_set *set, uint32_t index, const event_log *data,
                         const chosen_window *chosen, occurrence *shown) {
    const uint32_t *sequence = data->ids.items + chosen->sequence_start;
    const uint64_t first = chosen->window.start - 1;
    const uint64_t last = chosen->window.end - 1;
    shown->place = describe_place(memory, data, chosen->sequence_start + first);
    if (!shown->place[0])
        shown->place = format_text(memory, "sequence %s, event %s",
                                   episc_grouped_digits(chosen->window.sequence).text,
                                   episc_grouped_digits(chosen->window.start).text);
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

static void find_occurrences(pool *memory, const episc_set *set, const event_log *data,
                             evidence_scan *scan) {
    const uint32_t *id_in_set = translate_names(&(translation){.memory = memory, .set = set}, data);
    const size_t size = episc_state_size(set);
    episc_scanner *scanner = episc_init(set, episc_allocate(memory, size, 1), size);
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

void gather_evidence(pool *memory, html_page *page, const program *built, const event_log *data,
                     const compile_options *options) {
    const id_vector chosen = choose_cards(memory, page->report);
    const catalog *leaders =
        select_episodes(memory, built->source, (id_span){chosen.items, chosen.count});
    const episc_set *set = &compile_catalog(memory, leaders, options)->set;
    for (size_t i = 0; i < chosen.count; i++) {
        episode order;
        unpack_episode(leaders->episodes.items[i].packed, &order);
        PUSH(memory, page->findings,
             (finding){.episode = chosen.items[i],
                       .picture = draw_episode(memory, &order, leaders->spellings),
                       .lengths = POOL_ARRAY(memory, uint64_t, set->window)});
    }
    evidence_scan scan = {page->findings.items, 0,
                          episc_allocate(memory, chosen.count, sizeof *scan.chosen)};
    find_occurrences(memory, set, data, &scan);
    for (uint32_t i = 0; i < chosen.count; i++)
        for (size_t j = 0; j < scan.findings[i].occurrence_count; j++)
            quote_events(memory, set, i, data, &scan.chosen[i][j],
                         &scan.findings[i].occurrences[j]);
}
