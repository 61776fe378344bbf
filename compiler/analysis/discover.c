#include "analysis/discover.h"

#include "analysis/mine/mine.h"
#include "analysis/summary/bursts.h"
#include "analysis/test.h"
#include "base/tasks.h"
#include "input/log/halves.h"
#include "input/read/load.h"

#include <inttypes.h>

enum { DEFAULT_WINDOW = 10, DEFAULT_MAX_NODES = 4, DEFAULT_MAX_EPISODES = 20000 };

static mine_options settle_options(const pool *memory, const episc_options *options,
                                   const episc_mine_options *mining) {
    check_limit(memory, "window", options->window);
    if (options->window.kind == EPISC_IN_TIME)
        episc_fail_usage(memory, "mining counts events, so its --window is a number; 'episc "
                                 "summarize' finds episodes in time");
    if (mining->max_nodes > EPISC_MAX_NODES || mining->max_episodes > MOST_EPISODES)
        episc_fail_usage(memory,
                         "mining takes --max-nodes up to %d, and "
                         "--max-episodes up to %d",
                         EPISC_MAX_NODES, MOST_EPISODES);
    const episc_effort effort = episc_settle_effort(memory, options->effort);
    return (mine_options){
        .window = options->window.kind ? (uint32_t)options->window.size : DEFAULT_WINDOW,
        .max_nodes = mining->max_nodes ? mining->max_nodes : DEFAULT_MAX_NODES,
        .max_episodes = mining->max_episodes ? mining->max_episodes : DEFAULT_MAX_EPISODES,
        .min_support = mining->min_support,
        .max_states =
            options->max_states ? episc_min(options->max_states, INT32_MAX) : DEFAULT_MAX_STATES,
        .threads = effort.threads,
        .kernel = effort.kernel};
}

static void append_sizes(text_buffer *out, const mined_set *mined, const char *indent) {
    for (uint32_t size = 1; size <= mined->sizes; size++)
        append_format(out, "\n%s%7s of %" PRIu32 " node%-1s with a support of at least %s%s",
                      indent, episc_grouped_digits(mined->found[size]).text, size,
                      episc_plural(size), episc_grouped_digits(mined->threshold[size]).text,
                      mined->threshold[size] > mined->threshold[size - 1]
                          ? " (raised, to fit --max-episodes)"
                          : "");
}

static void note_findings(pool *memory, const mined_set *mined, const event_log *data,
                          const mine_options *options) {
    text_buffer sizes = {.memory = memory};
    append_sizes(&sizes, mined, "  ");
    const size_t count = mined->set->episodes.count;
    episc_note(memory, "mined %s episode%s from %s:%s", episc_grouped_digits(count).text,
               episc_plural(count), describe_log(memory, data), buffer_text(&sizes).bytes);
    if (data->events == 0)
        episc_note(memory, "there are no events to mine; check the input, and how it is read");
    else if (count == 0)
        episc_note(memory,
                   "no symbol is frequent enough, as the commonest occurs %s time%s; try more "
                   "data, a lower --min-support, or another --input or --event",
                   episc_grouped_digits(mined->commonest).text, episc_plural(mined->commonest));
    else if (data->events < 2 * data->sequences)
        episc_note(memory,
                   "the sequences have under two events on average; check --key or --per-line");
    else if (mined->sizes == 2 && mined->found[2] == 0)
        episc_note(memory,
                   "no two events come together often enough; try a larger --window or a lower "
                   "--min-support");
    if (mined->found[mined->sizes] > 0 && mined->sizes == options->max_nodes &&
        options->max_nodes < options->window)
        episc_note(memory,
                   "--max-nodes %" PRIu32 " ended the search; larger episodes may be frequent too",
                   options->max_nodes);
}

static catalog *mine_log(const mine_options *options, reading *how, const event_log *log) {
    const mined_set mined = mine_episodes(how->memory, log, options, speller_for(how));
    note_findings(how->memory, &mined, log, options);
    text_buffer comment = {.memory = how->memory};
    append_format(&comment, "# Mined by episc from %s. Test these on other data.",
                  describe_log(how->memory, log));
    append_sizes(&comment, &mined, "#");
    mined.set->comment = buffer_text(&comment).bytes;
    mined.set->input = how->options;
    return mined.set;
}

catalog *mine_data(pool *memory, const episc_data *data, const episc_options *options,
                   const episc_mine_options *mining) {
    const mine_options settled = settle_options(memory, options, mining);
    reading *how = reading_for(memory, NULL, options);
    return mine_log(&settled, how, load_log(open_data(how, data, false), false));
}

static bool are_one_file(const char *left, const char *right) {
    struct stat a;
    struct stat b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && episc_is_same_file(&a, &b);
}

static void note_shared_files(const pool *memory, const episc_data *train, const episc_data *test) {
    for (size_t i = 0; i < train->count; i++)
        for (size_t j = 0; j < test->count; j++)
            if (are_one_file(train->paths[i], test->paths[j])) {
                episc_note(memory,
                           "%s is both mined and tested, so the P-values are too small; without "
                           "--train, episc splits it",
                           train->paths[i]);
                return;
            }
}

episc_verdict discover_in_data(pool *memory, const episc_data *data, const episc_options *options,
                               const episc_mine_options *mining, const episc_job_options *job) {
    const mine_options settled = settle_options(memory, options, mining);
    reading *how = reading_for(memory, NULL, options);
    data_files *training = open_training(how, options, data, false);
    const event_log *train = training ? load_log(training, false) : NULL;
    data_files *files = open_data(how, data, false);
    const event_log *whole = files->log = load_log(files, job->format == EPISC_HTML);
    if (training) {
        note_shared_files(memory, &options->train, data);
    } else {
        episc_note(memory, "read %s; %s", describe_log(memory, whole),
                   splits_by_sequence(whole)
                       ? "mining the odd sequences and testing on the even"
                       : "mining the first half of each and testing on the second");
        event_log *halves = POOL_ARRAY(memory, event_log, 2);
        split_log(memory, whole, &halves[0], &halves[1]);
        train = &halves[0];
        files->log = &halves[1];
    }
    if (has_times(whole) || is_bursty(memory, whole))
        episc_note(memory,
                   "this data %s; discover counts events and takes any burst for a finding, while "
                   "'episc summarize' does not",
                   has_times(whole) ? "has times" : "comes in bursts");
    const prepared_set prepared = {mine_log(&settled, how, train), how, files, options, false};
    if (job->has_min_windows)
        prepared.set->min_windows = episc_min(job->test.min_windows, INT64_MAX);
    return test_prepared(&prepared, data, job, whole);
}
