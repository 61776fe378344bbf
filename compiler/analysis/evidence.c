#include "analysis/evidence.h"

#include "core/lower/drawing.h"
#include "host/timed/growing.h"
#include "input/log/regroup.h"
#include "input/log/translation.h"
#include "passes.h"
#include "report/html_figures.h"
#include "scan/scanner.h"

enum { MOST_CARDS = 1000, RUNNERS_UP = 3, CONTEXT_EVENTS = 4, EVENTS_AT_EACH_END = 12 };

typedef struct {
    episc_window window; /* in the log's own positions, also for limits in time */
    uint64_t span;
    size_t sequence_start; /* in the log */
    const event_log *log;  /* as its episode's key parts it */
} chosen_window;

typedef struct {
    const event_log *log;
    const program *leaders;
    bool in_bins;
    finding *findings;
    size_t sequence_start;
    size_t at; /* the item that is being fed */
    uint64_t sequence;
    chosen_window (*chosen)[MOST_OCCURRENCES]; /* by finding */
} evidence_scan;

/* Short windows are the finding, so they go first; a hash then picks among them from all over. */
static bool is_better(const chosen_window *a, const chosen_window *b, bool by_span) {
    if (by_span && a->span != b->span)
        return a->span < b->span;
    return (uint32_t)episc_mix(episc_mix(a->window.sequence, 1), a->window.start) <
           (uint32_t)episc_mix(episc_mix(b->window.sequence, 1), b->window.start);
}

static void offer_window(const evidence_scan *scan, const episc_window *window, uint64_t span) {
    const chosen_window offered = {*window, span, scan->sequence_start, scan->log};
    finding *found = &scan->findings[window->episode];
    chosen_window *chosen = scan->chosen[window->episode];
    found->lengths[scan->in_bins ? span / span_bin_width(scan->leaders->timed, window->episode)
                                 : span - 1]++;
    if (found->occurrence_count < MOST_OCCURRENCES) {
        chosen[found->occurrence_count++] = offered;
        return;
    }
    size_t worst = 0;
    for (size_t i = 1; i < MOST_OCCURRENCES; i++)
        worst = is_better(&chosen[worst], &chosen[i], !scan->in_bins) ? i : worst;
    if (is_better(&offered, &chosen[worst], !scan->in_bins))
        chosen[worst] = offered;
}

static void on_window(void *context, const episc_window *window) {
    offer_window(context, window, window->end - window->start + 1);
}

static void on_timed_window(void *context, const episc_timed_window *timed) {
    const evidence_scan *scan = context;
    episc_window window = {timed->episode, scan->sequence, timed->start, timed->end};
    if (!scan->leaders->timed->in_time) {
        on_window(context, &window);
        return;
    }
    const size_t end =
        first_from_time(scan->log, scan->sequence_start, scan->at + 1, timed->end_time + 1);
    window.start = first_from_time(scan->log, scan->sequence_start, end, timed->start_time) -
                   scan->sequence_start + 1;
    window.end = end - scan->sequence_start;
    offer_window(scan, &window, (uint64_t)(timed->end_time - timed->start_time));
}

static bool has_label(const episc_set *set, uint32_t index, uint32_t id) {
    for (uint32_t label = episc_at(set->first_label, index);
         label < episc_at(set->first_label, index + 1); label++)
        if (episc_at(set->label_symbol, label) == id)
            return true;
    return false;
}

static bool takes_symbol(const program *built, uint32_t index, uint32_t id) {
    const episc_rules *rules = built->timed ? built->timed->rules : NULL;
    const uint32_t route =
        rules ? episc_route_of(built->timed, built->source->episodes.items[index].key, id) : 0;
    for (uint32_t step = rules ? rules->first_step[route] : 0;
         rules && step < rules->first_step[route + 1]; step++)
        if (has_label(&built->set, index, rules->steps[step]))
            return true;
    return has_label(&built->set, index, id);
}

static void quote_events(pool *memory, const evidence_scan *scan, const chosen_window *chosen,
                         occurrence *shown) {
    const episc_set *set = &scan->leaders->set;
    const event_log *log = chosen->log;
    const size_t first = chosen->sequence_start + chosen->window.start - 1;
    const size_t last = chosen->sequence_start + chosen->window.end - 1;
    shown->place = describe_place(memory, log, first);
    if (!shown->place[0])
        shown->place = format_text(memory, "sequence %s, event %s",
                                   episc_grouped_digits(chosen->window.sequence).text,
                                   episc_grouped_digits(chosen->window.start).text);
    bool skipping = false;
    for (size_t at = first - episc_min(chosen->window.start - 1, CONTEXT_EVENTS);
         at <= last + CONTEXT_EVENTS && log->ids.items[at] != EPISC_END_SEQUENCE; at++) {
        const episc_text text = interner_key(log->symbols, log->ids.items[at]);
        const bool inside = at >= first && at <= last;
        const bool skipped = inside && episc_min(at - first, last - at) >= EVENTS_AT_EACH_END;
        const bool matches = inside && !skipped &&
                             takes_symbol(scan->leaders, chosen->window.episode,
                                          episc_symbol(set, text.bytes, text.size));
        const char *delay =
            matches && at > first && scan->leaders->source->in_time
                ? format_text(memory, "%s",
                              episc_rough_duration(
                                  (uint64_t)(log->times.items[at] - log->times.items[first]))
                                  .text)
                : NULL;
        if (!skipped || !skipping)
            PUSH(memory, shown->events,
                 (shown_event){skipped ? text_of("") : text, inside, matches, delay});
        skipping = skipped;
    }
}

static void find_plain_windows(pool *memory, evidence_scan *scan, const uint32_t *id_in_set) {
    const size_t size = episc_state_size(&scan->leaders->set);
    episc_scanner *scanner = episc_init(&scan->leaders->set, episc_allocate(memory, size, 1), size);
    episc_on_window(scanner, on_window, scan);
    for (size_t at = 0; at < scan->log->ids.count; at++) {
        const uint32_t id = scan->log->ids.items[at];
        episc_feed(scanner, id == EPISC_END_SEQUENCE ? &id : &id_in_set[id], 1);
        scan->sequence_start = id == EPISC_END_SEQUENCE ? at + 1 : scan->sequence_start;
    }
}

/* The events that have a field, in a sequence for each of its values. */
static const event_log *part_by_field(pool *memory, const event_log *log, const char *name) {
    const field_table *fields = log->fields;
    const uint32_t *values =
        read_column(memory, log, episc_interner_find(&fields->names, name, strlen(name)));
    return regroup_log(
        memory, log,
        (regrouping){values, interner_count(&fields->values), &fields->values, 0, log->ids.count});
}

static void scan_under_key(pool *memory, evidence_scan *scan, const uint32_t *id_in_set,
                           uint32_t key) {
    episc_growing_scanner growing = episc_new_growing(memory, scan->leaders->timed);
    episc_timed_on_window(growing.scanner, on_timed_window, scan);
    scan->sequence_start = 0;
    for (size_t at = 0; at < scan->log->ids.count; at++) {
        const log_row row = row_at(scan->log, at);
        if (row.id != EPISC_END_SEQUENCE) {
            scan->at = at;
            episc_feed_growing(&growing, 0, row.time,
                               episc_route_of(scan->leaders->timed, key, id_in_set[row.id]));
            continue;
        }
        episc_timed_end(growing.scanner);
        scan->sequence_start = at + 1;
        scan->sequence++;
    }
}

static void find_timed_windows(pool *memory, evidence_scan *scan, const uint32_t *id_in_set) {
    const event_log *whole = scan->log;
    const catalog *set = scan->leaders->source;
    for (uint32_t key = 0; key <= (whole->fields ? set->keys.count : 0); key++) {
        scan->log = key ? part_by_field(memory, whole, set->keys.items[key - 1].name) : whole;
        scan_under_key(memory, scan, id_in_set, key);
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
    evidence_scan scan = {.log = data,
                          .leaders = compile_catalog(memory, leaders, options),
                          .in_bins = page->report->slides != NULL,
                          .sequence = 1,
                          .chosen = episc_allocate(memory, chosen.count, sizeof *scan.chosen)};
    for (size_t i = 0; i < chosen.count; i++) {
        episode order;
        unpack_episode(leaders->episodes.items[i].packed, &order);
        PUSH(memory, page->findings,
             (finding){.episode = chosen.items[i],
                       .picture = draw_episode(memory, &order, leaders->spellings),
                       .lengths =
                           POOL_ARRAY(memory, uint64_t, episc_max(leaders->window, SPAN_BINS))});
    }
    scan.findings = page->findings.items;
    const uint32_t *id_in_set =
        translate_names(&(translation){.memory = memory, .set = &scan.leaders->set}, data);
    (scan.leaders->timed ? find_timed_windows : find_plain_windows)(memory, &scan, id_in_set);
    for (size_t i = 0; i < chosen.count; i++)
        for (size_t j = 0; j < scan.findings[i].occurrence_count; j++)
            quote_events(memory, &scan, &scan.chosen[i][j], &scan.findings[i].occurrences[j]);
}
