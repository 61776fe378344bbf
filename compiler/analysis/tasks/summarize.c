#include "analysis/tasks/summarize.h"

#include "analysis/confirm.h"
#include "analysis/prepare.h"
#include "analysis/summary/bursts.h"
#include "analysis/summary/findings.h"
#include "analysis/summary/links.h"
#include "analysis/summary/tuning.h"
#include "analysis/tasks/account.h"
#include "input/read/load.h"

#include <math.h>
#include <string.h>

/* In a smaller log, starting a thread takes longer than most steps of the search. */
enum { SAMPLED_LABELS = 100, FEWEST_SHARED_EVENTS = 20000 };

static const double DEFAULT_EXCEPTIONS = 0.05;

static void describe_log_span(const event_log *log, episc_summary *summary) {
    summary->first_time = INT64_MAX;
    summary->last_time = INT64_MIN;
    for (size_t i = 0; summary->in_time && i < log->ids.count; i++) {
        const int64_t time = log->times.items[i];
        const bool is_event = log->ids.items[i] != EPISC_END_SEQUENCE;
        summary->first_time = is_event && time < summary->first_time ? time : summary->first_time;
        summary->last_time = is_event && time > summary->last_time ? time : summary->last_time;
    }
    summary->clock_style = log->clock.style;
    summary->clock_unit = log->clock.unit;
}

static bool has_coarse_clock(const event_log *log) {
    size_t ties = 0;
    for (size_t i = 1; i < log->ids.count; i++)
        ties += log->ids.items[i] != EPISC_END_SEQUENCE &&
                log->ids.items[i - 1] != EPISC_END_SEQUENCE &&
                log->times.items[i] == log->times.items[i - 1];
    return (double)ties >= COARSE_TIES * (double)(log->events - log->sequences) && ties > 0;
}

/* Whether to search along the clock, or along the order of events. */
static bool searches_in_time(const reading *how, const event_log *log, episc_limit longest) {
    if (longest.kind == EPISC_IN_TIME)
        require_times(log, advice_on_times(how));
    if (longest.kind != EPISC_NO_LIMIT)
        return longest.kind == EPISC_IN_TIME && log->events > 0;
    return has_times(log) && !(has_ordered_ties(&how->options) && has_coarse_clock(log));
}

static void advise_on_table(pool *memory, const reading *how, const event_log *log) {
    if (how->options.format != EPISC_INPUT_CSV && how->options.format != EPISC_INPUT_JSONL)
        return;
    const uint32_t sampled = (uint32_t)episc_min(interner_count(log->symbols), SAMPLED_LABELS);
    size_t messages = 0;
    for (uint32_t id = 1; id < sampled; id++) {
        const char *label = format_text(memory, "%.*s", BRIEF(interner_key(log->symbols, id)));
        messages += strchr(label, ' ') && strpbrk(label, "0123456789");
    }
    if (!how->options.templates && 2 * messages > SAMPLED_LABELS / 2)
        episc_note(
            memory,
            "the events look like messages with values in them; --templates would group them");
    if (has_times(log) || log->events == 0)
        return;
    if (how->likely_time)
        episc_note(memory,
                   "the rows are taken in the file's order; '--time %s' would use their times",
                   how->likely_time);
    else
        episc_note(memory, "the rows are taken in the file's order; if they have times, name the "
                           "column with --time");
}

static void advise_on_text(pool *memory, const reading *how) {
    if (how->options.format == EPISC_INPUT_TEXT && !how->options.stop)
        episc_note(memory,
                   "grammar will lead the findings; '--stop english' drops words like 'the'");
}

static catalog *start_set(pool *memory, const reading *how, const event_log *log, bool in_time) {
    catalog *set = new_catalog(memory);
    set->comment =
        format_text(memory, "# Found by episc in %s. Test them on other data to confirm them.",
                    describe_log(memory, log));
    set->input = how->options;
    set->null = EPISC_NULL_SLIDE;
    set->tick = in_time ? find_tick(log) : 0;
    set->limit = (episc_limit){in_time ? EPISC_IN_TIME : EPISC_IN_EVENTS, in_time ? set->tick : 1};
    return set;
}

static search_options settle_search(const pool *memory, const episc_summary_options *search) {
    if (!(search->alpha >= 0 && search->alpha <= 1))
        episc_fail_usage(memory, "--alpha takes a number above 0 and up to 1");
    if (!(search->exceptions < 0.5))
        episc_fail_usage(memory, "--exceptions takes a share from 0 to below 0.5");
    return (search_options){search->alpha > 0 ? search->alpha : EPISC_DEFAULT_ALPHA,
                            search->min_lift == 0 ? EPISC_DEFAULT_LIFT : fmax(search->min_lift, 1)};
}

/* Returns the findings as a set. */
static catalog *search_log(const task_account *account, const event_log *log,
                           search_options settled) {
    pool *memory = account->memory, *scratch = episc_pool_new(memory);
    reading *how = account->how;
    episc_summary *summary = account->summary;
    const episc_limit window = account->options->window;
    axis timeline = lay_out_axis(scratch, log, searches_in_time(how, log, window),
                                 has_ordered_ties(&how->options), window);
    if (timeline.count >= FEWEST_SHARED_EVENTS)
        timeline.threads = how->threads;
    timeline.ignores_clock = summary->in_time && !timeline.in_time;
    summary->longest_delay = (uint64_t)timeline.ladder[timeline.rungs - 1] * timeline.tick;
    summary->searched_in_time = timeline.in_time;
    forest all = plant_forest(scratch, &timeline);
    find_bursts(memory, &timeline, all.burst_rungs, summary);
    find_links(memory, &all, settled, summary);
    grow_forest(&all, settled);
    outline_vector outlines = read_outlines(scratch, &all);

    catalog *set = start_set(memory, how, log, summary->in_time);
    episc_finding *findings =
        describe_findings(memory, &timeline, &outlines, speller_for(how), summary, set);
    episc_pool_free(scratch);
    for (size_t i = 0; i < set->episodes.count; i++) {
        set->limit.size = episc_max(set->limit.size, set->episodes.items[i].within.size);
        findings[i].by = summary->key_count && log->keys.count ? summary->keys->name : NULL;
    }
    confirm_findings(set, log, account->options, summary, findings);
    return set;
}

/* The stories, and then what the search finds among the events that they leave. */
static catalog *explain_tasks(task_account *account, search_options settled) {
    episc_summary *summary = account->summary;
    double told = 0;
    tell_stories(account);
    const event_log *rest = find_untold_events(account, &told);
    if (rest)
        account->min_lift = search_log(account, rest, settled)->min_lift;
    for (size_t i = 0; i < summary->finding_count; i++)
        PUSH(account->memory, account->findings, summary->findings[i]);
    summary->explained = told + (1 - told) * summary->explained;
    summary->links_lead = false;
    summary->findings = account->findings.items;
    summary->finding_count = account->findings.count;
    match_troubles(account);
    return draft_set(account->memory, account, WITH_STORIES | WITH_HABITS | WITH_TEMPLATES);
}

/* For a --window in events. */
static const event_log *without_times(pool *memory, const event_log *log) {
    event_log *copy = POOL_ARRAY(memory, event_log, 1);
    *copy = *log;
    copy->times.count = copy->timed_events = 0;
    return copy;
}

static const event_log *read_for_summary(reading *how, const episc_data *data,
                                         const episc_options *options, bool seeks_keys) {
    how->uses_times = options->window.kind != EPISC_IN_EVENTS;
    how->expects_log = how->guesses_columns = true;
    data_files *files = open_data(how, data, false);
    const episc_input_format format = how->options.format;
    how->keeps_fields = reads_by_layouts(how) ||
                        (seeks_keys && (format == EPISC_INPUT_CSV || format == EPISC_INPUT_JSONL));
    options_changed(how);
    return load_log(files, true);
}

episc_summary summarize_data(pool *memory, const episc_data *data, const episc_options *options,
                             const episc_summary_options *search) {
    const search_options settled = settle_search(memory, search);
    const bool seeks_keys = !search->no_key && options->input.key.count == 0;
    check_limit(memory, "window", options->window);
    reading *how = reading_for(memory, NULL, options);
    const event_log *log = read_for_summary(how, data, options, seeks_keys);
    episc_summary summary = {.title = describe_data(memory, data),
                             .events = log->events,
                             .labels = interner_count(log->symbols) - 1,
                             .in_time = has_times(log) && how->uses_times,
                             .alpha = settled.alpha,
                             .min_lift = settled.least_lift};
    advise_on_table(memory, how, log);
    advise_on_text(memory, how);
    describe_log_span(log, &summary);

    task_account account = {
        memory,
        how,
        options,
        &summary,
        log,
        .share = search->exceptions == 0 ? DEFAULT_EXCEPTIONS : fmax(search->exceptions, 0)};
    const event_log *surveyed = account.log = summary.in_time ? log : without_times(memory, log);
    find_log_tasks(&account, seeks_keys);
    account.log = account.log == surveyed && account.sets.count == 0 ? log : account.log;
    summary.tick = account.tick = summary.in_time ? find_tick(account.log) : 0;
    summary.sequences = account.log->sequences;
    summary.catalog = account.sets.count > 0 ? explain_tasks(&account, settled)
                                             : search_log(&account, account.log, settled);
    episc_end_progress(memory);
    return summary;
}
