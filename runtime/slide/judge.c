#include "slide/judge.h"

#include "base/tasks.h"
#include "job/misfit.h"
#include "slide/tail.h"

#include <math.h>
#include <string.h>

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
    bool sound = entry->episode < set->set->episode_count && entry->kind <= EPISC_LENGTH_HIGH &&
                 entry->size > 0 && entry->size <= EPISC_SHIFTS;
    for (size_t i = 0; sound && entry->kind == EPISC_ROW && i < entry->size; i++)
        sound =
            entry->counts[i] <= UINT32_MAX && (i == 0 || entry->counts[i - 1] <= entry->counts[i]);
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
    trial->first_entry = POOL_ARRAY(trial->job->memory, size_t, (size_t)episodes + 1);
    for (size_t i = 0; i < words->count / EPISC_ENTRY_WORDS; i++)
        trial->first_entry[trial->entries[i].episode + 1]++;
    for (uint32_t episode = 0; episode < episodes; episode++)
        trial->first_entry[episode + 1] += trial->first_entry[episode];
}

static double expected_sum(const episc_entry *rows, size_t count) {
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
static void weigh_cut(const slide_trial *trial, const episc_entry *rows, const episc_entry *sums) {
    episc_result *result = &trial->results[sums->episode];
    episc_slide_result *slide = &trial->slides[sums->episode];
    const double expected = expected_sum(rows, (size_t)(sums - rows));
    slide->block_windows = sums->counts[0];
    slide->log_p = fmax(slide->log_p, episc_log_tail(trial->job->memory, rows,
                                                     (size_t)(sums - rows), sums->counts[0]));
    if (expected > result->expected_windows)
        memcpy(slide->slid, sums->counts, sizeof slide->slid);
    result->expected_windows = fmax(result->expected_windows, expected);
}

static void judge_episode(void *context, size_t episode) {
    const slide_trial *trial = context;
    episc_result *result = &trial->results[episode];
    episc_slide_result *slide = &trial->slides[episode];
    *slide = (episc_slide_result){.log_p = -INFINITY, .log_q = NAN};
    result->expected_windows = 0;
    double length = (double)result->total_length;
    const episc_entry *rows = PAST(trial->entries, trial->first_entry[episode]);
    for (const episc_entry *entry = rows;
         entry < PAST(trial->entries, trial->first_entry[episode + 1]); entry++) {
        if (entry->kind == EPISC_SHIFT_SUMS && trial->set->episodes[episode].cuts > 0)
            weigh_cut(trial, rows, entry);
        else if (entry->kind == EPISC_SHIFT_SUMS)
            slide->block_windows = entry->counts[0];
        length += entry->kind == EPISC_LENGTH_HIGH ? ldexp((double)entry->counts[0], 32) : 0;
        rows = entry->kind == EPISC_ROW ? rows : entry + 1;
    }
    slide->total_length = trial->set->in_time ? length / (double)EPISC_SECOND : length;
    result->mean = slide->total_length / (double)result->windows;
    result->status = trial->set->episodes[episode].cuts == 0                  ? EPISC_ONE_LABEL
                     : result->windows < trial->job->options.test.min_windows ? EPISC_FEW_WINDOWS
                                                                              : EPISC_TESTED;
    result->expected_windows = result->status == EPISC_ONE_LABEL ? NAN : result->expected_windows;
    slide->lift = (double)slide->block_windows / result->expected_windows;
    slide->log_p = result->status != EPISC_TESTED ? NAN
                   : slide->block_windows > 0     ? slide->log_p
                                                  : 0;
}

/* Adjusting, ranking and folding read the fields of the z test, so the slide's stand in for a
 * while. */
static const episc_report *rank_slides(const slide_trial *trial, const episc_scan *scan) {
    const episc_job *job = trial->job;
    const uint32_t count = job->set->episode_count;
    for (uint32_t i = 0; i < count; i++) {
        trial->results[i].log_p_short = trial->results[i].log_p_two = trial->slides[i].log_p;
        trial->results[i].z = trial->slides[i].log_p;
    }
    if (!episc_adjust(job->set, &job->options.test, trial->results))
        episc_fail_memory(job->memory);
    for (uint32_t i = 0; i < count; i++)
        trial->results[i].significant &= trial->slides[i].lift >= job->options.min_lift;
    if (!episc_fold(job->set, EPISC_SHORT, trial->results))
        episc_fail_memory(job->memory);
    episc_report *report = episc_new_report(job, scan, trial->results);
    report->slides = trial->slides;
    for (episc_result *result = trial->results; result < PAST(trial->results, count); result++) {
        trial->slides[result - trial->results].log_q = result->log_q_short;
        result->z = result->log_p_short = result->log_p_two = result->log_q_short =
            result->log_q_two = NAN;
    }
    return report;
}

const episc_report *episc_judge_slides(const episc_job *job, episc_scan *scan) {
    const uint32_t count = job->set->episode_count;
    slide_trial trial = {.job = job,
                         .set = job->timed,
                         .results = POOL_ARRAY(job->memory, episc_result, count),
                         .slides = POOL_ARRAY(job->memory, episc_slide_result, count)};
    index_entries(&trial, &scan->entries);
    for (uint32_t episode = 0; episode < count; episode++)
        trial.results[episode] = episc_observe(&scan->tally, episode);
    episc_run_tasks(job->memory, job->effort.threads, count, judge_episode, &trial);
    episc_end_progress(job->memory);
    episc_note_misfit(job, scan, NULL);
    return rank_slides(&trial, scan);
}
