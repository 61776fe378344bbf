#include "host/job/misfit.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    SHOWN_BYTES = 60,
    MOST_COMPARISONS = 10000000,
    MOST_WRITTEN_EPISODES = 100 /* beyond that a set was mined, and has rare symbols */
};

/* A symbol is far from its model when chance cannot explain the gap and the gap is large too. */
static const double FAR_DEVIATIONS = 5;
static const double FAR_RATIO = 1.5;
static const double FAR_SHARE = 0.15;

#define SHOWN(text) (int)episc_min((text).size, SHOWN_BYTES), (text).bytes

typedef struct {
    const episc_set *set;
    bool any_case;
    uint64_t comparisons;
    episc_text first; /* event */
    uint32_t symbol;  /* the first that was found */
} sample_probe;

static void probe_event(void *context, const char *bytes, size_t size) {
    sample_probe *probe = context;
    const episc_symbols *symbols = &probe->set->symbols;
    if (size == 0 || probe->symbol)
        return;
    if (probe->first.size == 0)
        probe->first = (episc_text){bytes, size};
    probe->symbol = episc_symbol(probe->set, bytes, size);
    for (uint32_t id = 1; probe->any_case && !probe->symbol && id <= symbols->count &&
                          probe->comparisons++ < MOST_COMPARISONS;
         id++)
        if (symbols->text[id].size == size &&
            strncasecmp(symbols->text[id].bytes, bytes, size) == 0)
            probe->symbol = id;
}

/* Splits a copy of the sample, with `blanked` characters turned into spaces. */
static sample_probe probe_sample(const episc_job *job, char *copy, episc_split split, bool any_case,
                                 const char *blanked) {
    for (size_t i = 0; i < job->sample->size; i++)
        copy[i] = (char)(job->sample->text[i] && strchr(blanked, job->sample->text[i])
                             ? ' '
                             : job->sample->text[i]);
    sample_probe probe = {.set = job->set, .any_case = any_case};
    episc_split_text((episc_layout){split, false}, copy, job->sample->size, probe_event, &probe);
    return probe;
}

#define NO_SYMBOL "no symbol of the set occurs in the input"

static void explain_absence(const episc_job *job) {
    const pool *memory = job->memory;
    static const char *const names[] = {"tokens", "lines", "chars"};
    char copy[EPISC_SAMPLE_SIZE + EPISC_TEXT_SLACK] = {0};
    const episc_split used = job->sample->layout.split;
    sample_probe probe = probe_sample(job, copy, used, true, "");
    if (probe.symbol) {
        episc_note(memory,
                   NO_SYMBOL ", but '%.*s' does in another letter case; symbols are case-sensitive",
                   SHOWN(probe.set->symbols.text[probe.symbol]));
        return;
    }
    if (used != EPISC_EVENT_STREAM &&
        probe_sample(job, copy, EPISC_TOKENS, false, ",;|\"{}<>").symbol &&
        !probe_sample(job, copy, EPISC_TOKENS, false, "").symbol) {
        episc_note(memory,
                   NO_SYMBOL "; the input format looks wrong: CSV, JSON and XML need episc's "
                             "--input, or a pipe from 'episc events'");
        return;
    }
    for (episc_split split = EPISC_TOKENS; split <= EPISC_CHARS && used != EPISC_EVENT_STREAM;
         split++) {
        if (split != used && probe_sample(job, copy, split, false, "").symbol) {
            episc_note(memory, NO_SYMBOL "; the input format looks wrong: try --input %s",
                       names[split]);
            return;
        }
    }
    probe = probe_sample(job, copy, used, false, "");
    if (probe.first.size > 0)
        episc_note(memory, NO_SYMBOL ", whose first event is '%.*s'", SHOWN(probe.first));
    else
        episc_note(memory, NO_SYMBOL);
}

static void note_far_frequencies(const pool *memory, const episc_tally *tally) {
    const episc_set *set = tally->set;
    const double events = (double)episc_tally_events(tally);
    const double trained = set->model->training_events;
    double mass = 0;
    double misplaced = 0;
    double widest = 0;
    uint32_t worst = 0;
    for (uint32_t id = 1; id <= set->symbols.count; id++) {
        const double seen = (double)tally->occurrences[id];
        const double due = set->model->probability[id] * events;
        const double larger = fmax(seen, due);
        const double gap = fabs(seen - due);
        const double noise = sqrt(larger * (trained > 0 ? 1 + events / trained : 1));
        mass += larger;
        if (gap <= FAR_DEVIATIONS * noise || larger <= FAR_RATIO * fmin(seen, due))
            continue;
        if (set->symbols.text[id].bytes[0] == EPISC_STEP_MARK)
            continue;
        misplaced += gap;
        worst = gap > widest ? id : worst;
        widest = fmax(widest, gap);
    }
    if (misplaced > FAR_SHARE * mass)
        episc_note(memory,
                   "symbol frequencies are far from the model's, which can pass for findings: "
                   "'%.*s' occurs %s times where the model expects %.0f",
                   SHOWN(set->symbols.text[worst]),
                   episc_grouped_digits(tally->occurrences[worst]).text,
                   set->model->probability[worst] * events);
}

static void note_impossible(const pool *memory, const episc_set *set, const episc_result *results) {
    uint32_t count = 0;
    uint32_t culprit = 0;
    for (uint32_t episode = 0; episode < set->episode_count; episode++)
        count += results[episode].status == EPISC_IMPOSSIBLE &&
                 !set->model->expectations[episode].possible;
    for (uint32_t id = set->symbols.count; id > 0; id--)
        culprit = set->model->probability[id] == 0 ? id : culprit;
    if (count > 0 && culprit)
        episc_note(memory, "%" PRIu32 " episode%s impossible and not tested: %s '%.*s'", count,
                   count == 1 ? " is" : "s are",
                   set->model->training_events > 0 ? "training never saw" : "the model rules out",
                   SHOWN(set->symbols.text[culprit]));
}

static const char *advise_on_operator(episc_text symbol) {
    const char last = symbol.bytes[symbol.size - 1];
    if (memchr(symbol.bytes, ' ', symbol.size) || memchr(symbol.bytes, '<', symbol.size) ||
        symbol.size < 2)
        return "";
    if (strchr("!~^", symbol.bytes[0]))
        return "; for a step that must not come, write 'a -> not x -> b', or 'expect b after a'";
    if (memchr(symbol.bytes, '|', symbol.size))
        return "; for either of two symbols, write 'a or b'";
    return memchr(symbol.bytes, '*', symbol.size) || last == '+' || last == ']'
               ? "; for a count, write 'a{3}'"
               : "";
}

void episc_note_unseen(const pool *memory, const episc_set *set, const uint64_t *occurrences) {
    uint32_t unseen = 0;
    uint32_t shown = 0;
    for (uint32_t id = 1; id <= set->symbols.count; id++) {
        const episc_text symbol = set->symbols.text[id];
        if (occurrences[id] > 0 || symbol.bytes[0] == EPISC_STEP_MARK)
            continue;
        shown = unseen++ == 0 || (!*advise_on_operator(set->symbols.text[shown]) &&
                                  *advise_on_operator(symbol))
                    ? id
                    : shown;
    }
    if (unseen > 0)
        episc_note(memory, "the symbol '%.*s' never occurs in the input%s%s",
                   SHOWN(set->symbols.text[shown]),
                   unseen > 1 ? ", nor do some others of the set" : "",
                   advise_on_operator(set->symbols.text[shown]));
}

static bool is_training_data(const episc_tally *tally) {
    const episc_model *model = tally->set->model;
    bool same = model->training_events == (double)episc_tally_events(tally);
    for (uint32_t id = 1; same && id <= tally->set->symbols.count; id++)
        same = tally->set->symbols.text[id].bytes[0] == EPISC_STEP_MARK ||
               fabs(model->probability[id] * model->training_events -
                    (double)tally->occurrences[id]) < 0.5;
    return same;
}

void episc_note_misfit(const episc_job *job, const episc_scan *scan, const episc_result *results) {
    const pool *memory = job->memory;
    const episc_set *set = job->set;
    const uint64_t events = episc_tally_events(&scan->tally);
    if (events == 0)
        episc_note(memory, "the input has no events");
    else if (set->symbols.count > 0 && scan->tally.occurrences[EPISC_OTHER] == events)
        explain_absence(job);
    else if (set->model && results && is_training_data(&scan->tally))
        episc_note(memory,
                   "these are the very events that the model was counted in, so the P-values are "
                   "off, and too small for episodes mined there; test on other data");
    else if (set->model && results)
        note_far_frequencies(memory, &scan->tally);
    if (set->model && results)
        note_impossible(memory, set, results);
    if (scan->tally.occurrences[EPISC_OTHER] < events &&
        !(set->model && results && set->episode_count > MOST_WRITTEN_EPISODES))
        episc_note_unseen(memory, set, scan->tally.occurrences);
}
