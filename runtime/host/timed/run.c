#include "host/timed/run.h"

#include "episc_rules.h"
#include "host/events/sink.h"
#include "host/io/follow.h"
#include "host/io/rotation.h"
#include "host/io/stream.h"
#include "host/job/run.h"
#include "host/timed/checking.h"
#include "host/timed/count.h"
#include "host/timed/feed.h"
#include "host/timed/resampled.h"
#include "host/timed/rule_report.h"
#include "test/rows.h"

#include <string.h>

static uint64_t digest_timing(const episc_timed_set *set, episc_null null) {
    const episc_rules *rules = set->rules;
    uint64_t digest = episc_mix(set->tick, 8u + 4u * set->in_time + 2u * set->ties_in_order +
                                               (null != EPISC_NULL_INDEPENDENT));
    for (uint32_t episode = 0; episode < set->set->episode_count; episode++)
        digest = episc_mix(digest, set->limits[episode]);
    for (uint32_t episode = 0; episode < set->set->episode_count; episode++)
        if (episc_is_shuffled(set, null, episode))
            digest = episc_mix(digest, episode);
    for (uint32_t i = 0; rules && i < rules->rule_count; i++)
        digest = episc_hash_bytes(digest, rules->rules[i].text, strlen(rules->rules[i].text));
    return digest;
}

void episc_make_timed(episc_job *job, const episc_timed_set *set) {
    episc_job_options *options = &job->options;
    if (options->min_lift == 0)
        options->min_lift =
            set->rules && set->rules->min_lift > 0 ? set->rules->min_lift : EPISC_DEFAULT_LIFT;
    if (options->null == EPISC_NULL_UNSET && !set->slides)
        options->null = EPISC_NULL_INDEPENDENT;
    const bool slides =
        options->null != EPISC_NULL_INDEPENDENT; /* Unset, each episode has its own. */
    if (set->rules && set->slides && !slides)
        episc_fail_usage(job->memory, "this set was not compiled for the independent null; give "
                                      "episc --null independent when you compile it");
    if (set->in_time && !slides)
        episc_fail_usage(job->memory, "the independent null counts events, but this set's limits "
                                      "are durations; use --null slide");
    if (slides && (options->histogram || options->test.side == EPISC_TWO_SIDED))
        episc_fail_usage(job->memory,
                         "%s goes with the independent null, as the slide test counts windows and "
                         "does not measure them; episc's --format html shows their spans",
                         options->histogram ? "--histogram" : "--side two");
    if (!options->has_min_windows && !set->has_min_windows)
        options->test.min_windows = slides ? 1 : EPISC_DEFAULT_MIN_WINDOWS;
    job->window = slides ? set->window : job->window;
    job->null = slides ? episc_resampled_null() : job->null;
    job->scan = episc_scan_timed;
    job->feed = episc_feed_sources;
    job->lines = set->rules ? set->rules->lines : NULL;
    if (job->lines)
        job->paths = episc_order_rotated(job->memory, job->paths, job->path_count);
    job->timed = set;
    job->report_rules = set->rules && set->rules->rule_count > 0 ? episc_report_rules : NULL;
    if (slides && options->tail == EPISC_TAIL_SADDLEPOINT)
        episc_fail_usage(
            job->memory,
            "--tail goes with the independent null; the slide and shuffle tests have exact tails");
    job->limits = set->limits;
    job->in_time = set->in_time;
    job->timed_digest = digest_timing(set, options->null);
}

void episc_make_live(episc_live *live, pool *memory, const char *const *paths, size_t count,
                     const char *state) {
    live->is_live |= live->follows || state || episc_has_pipe(paths, count);
    live->inputs = count;
    live->bookmarks = state ? POOL_ARRAY(memory, episc_bookmark, count) : NULL;
}

/* Every shard reads all the input, so the first checks the expectations for all. */
typedef struct {
    episc_sink sink;
    episc_timed_counter *counter;
    episc_checking *checking;
} timed_scan;

static void scan_event(episc_sink *sink, const episc_event *event) {
    const timed_scan *state = (timed_scan *)sink;
    episc_count_event(state->counter, event);
    if (state->checking)
        state->checking->sink.take(&state->checking->sink, event);
}

static void pause_scan(episc_sink *sink, episc_pause pause) {
    episc_pause_counting(((timed_scan *)sink)->counter, pause.is_quiet);
}

static void end_scanned(episc_sink *sink) {
    const timed_scan *state = (timed_scan *)sink;
    episc_end_sequences(state->counter);
    if (state->checking)
        state->checking->sink.end(&state->checking->sink);
}

void episc_scan_timed(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                      void *context) {
    const uint32_t rules = job->timed->rules && job->options.shard == 0 && !callback
                               ? job->timed->rules->rule_count
                               : 0;
    timed_scan state = {{scan_event, pause_scan, end_scanned},
                        episc_new_counter(job, job->timed, scan, callback, context),
                        rules ? episc_new_checking(job) : NULL};
    episc_feed_job(job, &state.sink);
    for (uint32_t i = 0; i < rules; i++) {
        const episc_rule_counts counts = episc_checker_count(state.checking->checker, i);
        episc_append_entry(
            job->memory, &scan->entries,
            &(episc_entry){job->set->episode_count,
                           i,
                           EPISC_RULE_COUNTS,
                           {3, {counts.chances, counts.exceptions, counts.undecided}, 0}});
    }
    episc_finish_counting(state.counter);
}
