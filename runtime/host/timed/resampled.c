#include "base/tasks.h"
#include "host/job/misfit.h"
#include "host/job/records.h"
#include "test/tail.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "host/timed/resampled.h"

typedef struct {
    const episc_job *job;
    const episc_timed_set *set;
    const episc_entry *entries;
    size_t *first_entry; /* by episode */
    episc_result *results;
    episc_slide_result *slides;
} slide_trial;

/* Merged entries come from files. */
static bool is_sound_entry(const episc_timed_set *set, const episc_entry *entry) {
    const bool is_of_rule = entry->kind == EPISC_RULE_COUNTS &&
                            entry->episode == set->set->episode_count && set->rules &&
                            entry->cut < set->rules->rule_count;
    bool sound = (is_of_rule ||
                  (entry->episode < set->set->episode_count && entry->kind <= EPISC_LENGTH_HIGH)) &&
                 entry->row.size > 0 && entry->row.size <= EPISC_SHIFTS;
    const uint64_t *counts = entry->row.counts;
    for (size_t i = 0; sound && entry->kind == EPISC_ROW && i < entry->row.size; i++)
        sound = counts[i] <= UINT32_MAX && (i == 0 || counts[i - 1] <= counts[i]);
    return sound;
}

static void index_entries(slide_trial *trial, word_vector *words) {
    const uint32_t episodes = trial->set->set->episode_count;
    bool sound = words->count % EPISC_ENTRY_WORDS == 0;
    trial->entries = (const episc_entry *)words->items;
    for (size_t i = 0; sound && i < words->count / EPISC_ENTRY_WORDS; i++)
        sound = is_sound_entry(trial->set, &trial->entries[i]);
    if (!sound)
        episc_fail(trial->job->memory, "the saved counts are damaged; save them again");
    episc_settle_entries(words);
    trial->first_entry = POOL_ARRAY(trial->job->memory, size_t, (size_t)episodes + 2);
    for (size_t i = 0; i < words->count / EPISC_ENTRY_WORDS; i++)
        trial->first_entry[trial->entries[i].episode + 1]++;
    for (uint32_t episode = 0; episode < episodes; episode++)
        trial->first_entry[episode + 1] += trial->first_entry[episode];
}

static double expected_sum(const episc_row *rows, size_t count) {
    double expected = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t sum = 0;
        for (size_t shift = 0; shift < rows[i].size; shift++)
            sum += rows[i].counts[shift];
        expected += (double)rows[i].blocks * (double)sum / (double)rows[i].size;
    }
    return expected;
}

/* A cut's rows come just before its sums. */
static void weigh_cut(const slide_trial *trial, const episc_entry *first, const episc_entry *sums) {
    episc_result *result = &trial->results[sums->episode];
    episc_slide_result *slide = &trial->slides[sums->episode];
    pool *scratch = episc_pool_new(trial->job->memory);
    const size_t count = (size_t)(sums - first);
    episc_row *rows = POOL_ARRAY(scratch, episc_row, count);
    for (size_t i = 0; i < count; i++)
        rows[i] = first[i].row;
    const double expected = expected_sum(rows, count);
    slide->block_windows = sums->row.counts[0];
    slide->log_p = fmax(slide->log_p, episc_log_tail(scratch, rows, count, slide->block_windows));
    if (expected > result->expected_windows)
        memcpy(slide->slid, sums->row.counts, sizeof slide->slid);
    result->expected_windows = fmax(result->expected_windows, expected);
    episc_pool_free(scratch);
}

static bool is_shuffled(const episc_job *job, size_t episode) {
    return episc_is_shuffled(job->timed, job->options.null, (uint32_t)episode);
}

static bool has_order(const episc_timed_set *set, size_t episode) {
    const episc_timed_episode *own = &set->episodes[episode];
    for (const episc_node *node = set->nodes + own->first_node; node < set->nodes + own->first_goal;
         node++) {
        for (uint32_t i = 0; i < node->parents; i++)
            if (set->parents[node->first_parent + i] &&
                set->nodes[set->parents[node->first_parent + i]].symbol != node->symbol)
                return true;
        if (node->parents == 0 && set->nodes[node->twin].symbol != node->symbol)
            return true;
    }
    return false;
}

static episc_status status_of_rows(const slide_trial *trial, size_t episode) {
    if (is_shuffled(trial->job, episode) ? !has_order(trial->set, episode)
                                         : trial->set->episodes[episode].cuts == 0)
        return is_shuffled(trial->job, episode) ? EPISC_NO_ORDER : EPISC_ONE_LABEL;
    return trial->results[episode].windows < trial->job->options.test.min_windows
               ? EPISC_FEW_WINDOWS
               : EPISC_TESTED;
}

static void judge_episode(void *context, size_t episode) {
    const slide_trial *trial = context;
    episc_result *result = &trial->results[episode];
    episc_slide_result *slide = &trial->slides[episode];
    *slide = (episc_slide_result){.log_p = -INFINITY, .log_q = NAN};
    result->status = status_of_rows(trial, episode);
    result->expected_windows = 0;
    double length = (double)result->total_length;
    const episc_entry *rows = PAST(trial->entries, trial->first_entry[episode]);
    for (const episc_entry *entry = rows;
         entry < PAST(trial->entries, trial->first_entry[episode + 1]); entry++) {
        const bool ends_cut = entry->kind == EPISC_SHIFT_SUMS &&
                              (entry->cut == 0 || !is_shuffled(trial->job, episode));
        if (ends_cut && result->status <= EPISC_TESTED)
            weigh_cut(trial, rows, entry);
        else if (ends_cut)
            slide->block_windows = entry->row.counts[0];
        length += entry->kind == EPISC_LENGTH_HIGH ? ldexp((double)entry->row.counts[0], 32) : 0;
        rows = entry->kind == EPISC_ROW ? rows : entry + 1;
    }
    slide->total_length = trial->set->in_time ? length / (double)EPISC_SECOND : length;
    result->mean = slide->total_length / (double)result->windows;
    result->expected_windows = result->status > EPISC_TESTED ? NAN : result->expected_windows;
    slide->lift = (double)slide->block_windows / result->expected_windows;
    slide->log_p = result->status != EPISC_TESTED ? NAN
                   : slide->block_windows > 0     ? slide->log_p
                                                  : 0;
}

static void find_significant(const slide_trial *trial, double *scores) {
    const episc_job *job = trial->job;
    const uint32_t count = job->set->episode_count;
    for (uint32_t i = 0; i < count; i++)
        scores[i] = trial->slides[i].log_p;
    if (!episc_adjust(job->set, trial->results, job->options.test.adjustment, scores))
        episc_fail_memory(job->memory);
    for (uint32_t i = 0; i < count; i++) {
        episc_slide_result *slide = &trial->slides[i];
        slide->log_q = scores[i];
        scores[i] = slide->log_p;
        trial->results[i].significant =
            slide->log_q <= log(job->options.test.alpha) &&
            (is_shuffled(job, i) || slide->lift >= job->options.min_lift);
    }
    if (!episc_fold(job->set, scores, trial->results))
        episc_fail_memory(job->memory);
}

/* A block this long can hold both the start of a working day and the quiet before it. */
static void note_busy_hours(const slide_trial *trial) {
    uint32_t doubtful = 0;
    for (uint32_t i = 0; trial->set->in_time && i < trial->job->set->episode_count; i++)
        doubtful += trial->results[i].significant && !is_shuffled(trial->job, i) &&
                    EPISC_SHIFTS * trial->set->limits[i] >= 2 * (uint64_t)EPISC_HOUR;
    if (doubtful > 0)
        episc_note(trial->job->memory,
                   "%" PRIu32 " significant episode%s a limit of 7.5m or more, at which shared "
                   "busy hours can pass for a finding; '--null shuffle' tests the order "
                   "alone, and 'episc summarize' allows for the hours",
                   doubtful, doubtful == 1 ? " has" : "s have");
}

static void judge_rows(episc_report *report, episc_scan *scan) {
    const episc_job *job = report->job;
    const uint32_t count = job->set->episode_count;
    slide_trial trial = {.job = job,
                         .set = job->timed,
                         .results = report->results,
                         .slides = POOL_ARRAY(job->memory, episc_slide_result, count)};
    index_entries(&trial, &scan->entries);
    for (uint32_t episode = 0; episode < count; episode++)
        trial.results[episode] = episc_observe(&scan->tally, episode);
    episc_run_tasks(job->memory, job->effort.threads, count, judge_episode, &trial);
    episc_end_progress(job->memory);
    episc_note_misfit(job, scan, NULL);
    find_significant(&trial, report->scores);
    report->slides = trial.slides;
    note_busy_hours(&trial);
}

static uint32_t count_shuffled(const episc_job *job) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < job->set->episode_count; i++)
        count += is_shuffled(job, i);
    return count;
}

static void print_rearrangement(FILE *out, const episc_report *report) {
    const uint32_t shuffled = count_shuffled(report->job);
    fputs(report->job->set->episode_count == 0 ? ""
          : shuffled == 0                      ? "; chance slides the symbols against each other"
          : shuffled == report->job->set->episode_count
              ? "; chance shuffles each episode's events"
              : "; chance slides or shuffles, as each episode says",
          out);
}

static void print_why_unslid(FILE *out, const episc_report *report) {
    fputs(count_shuffled(report->job) ? "each has too few windows, or nothing to rearrange"
                                      : "each has too few windows or a single symbol",
          out);
}

/* The condition that a tested episode did not meet, or NULL. */
static const char *failed_condition(const episc_report *report, uint32_t index) {
    if (report->results[index].status != EPISC_TESTED || report->results[index].significant)
        return NULL;
    return report->slides[index].log_q <= log(report->job->options.test.alpha) ? "lift" : "alpha";
}

static const char *explain_failure(const episc_report *report) {
    for (uint32_t i = 0; i < report->job->set->episode_count; i++)
        if (failed_condition(report, i) && *failed_condition(report, i) == 'l')
            return "Some counts are beyond chance, but by less than --min-lift. Where steps fill "
                   "their sequence, try --null shuffle";
    return "Chance explains these counts. More data or another window may show more";
}

static void print_slide_figures(const episc_report *report, uint32_t index) {
    FILE *out = report->job->options.out;
    const episc_result *result = &report->results[index];
    const episc_slide_result *slide = &report->slides[index];
    fprintf(out, " %8s", episc_limit_digits(report->job->in_time, report->job->limits[index]).text);
    if (result->status != EPISC_TESTED)
        return;
    fprintf(out, " %10.1f", result->expected_windows);
    fprintf(out, isnan(slide->lift) ? "      -" : " %6.1f", slide->lift);
    fprintf(out, " %10s %10s", episc_probability_digits(slide->log_p, 2).text,
            episc_probability_digits(slide->log_q, 2).text);
    const char *failed = failed_condition(report, index);
    fputs(!failed ? "" : *failed == 'l' ? "   lift too low" : "   q too high", out);
}

static void put_span_total(episc_record *record, const episc_report *report, uint32_t index) {
    episc_put_real(record, "total_length", record->header ? 0 : report->slides[index].total_length);
}

static void put_slide_columns(episc_record *record, const episc_report *report, uint32_t index) {
    const episc_job *job = report->job;
    const bool blank = record->header;
    const episc_slide_result *slide = blank ? &(episc_slide_result){0} : &report->slides[index];
    episc_put_literal(record, "within",
                      episc_limit_number(job->in_time, blank ? 0 : job->limits[index]).text);
    episc_put_count(record, "block_windows", slide->block_windows);
    episc_put_real(record, "lift", slide->lift);
    episc_put_probability(record, "p_slide", slide->log_p);
    episc_put_probability(record, "q_slide", slide->log_q);
    episc_put_text(record, "null", !blank && is_shuffled(job, index) ? "shuffle" : "slide");
    episc_put_text(record, "failed", blank ? NULL : failed_condition(report, index));
}

const episc_null_test *episc_resampled_null(void) {
    static const episc_null_test null = {.judge = judge_rows,
                                         .explain_failure = explain_failure,
                                         .heading =
                                             "   within  by chance   lift          p          q",
                                         .print_scope = print_rearrangement,
                                         .print_why_untested = print_why_unslid,
                                         .print_figures = print_slide_figures,
                                         .put_length = put_span_total,
                                         .put_columns = put_slide_columns,
                                         .names_unit = true};
    return &null;
}
