#include "analysis/feed.h"

#include "host/events/inputs.h"
#include "host/events/raw_pieces.h"
#include "input/read/load.h"
#include "input/read/raw_stream.h"

static log_player new_player(const data_feed *feed, pool *memory, episc_sink *sink) {
    return (log_player){.memory = memory,
                        .sink = sink,
                        .names = {.memory = memory, .set = feed->set},
                        .key_names = names_of_keys(feed->files->how)};
}

static event_log *log_for_player(const reading *how, log_player *player) {
    event_log *log = new_drained_log(player->memory, play_batch, player);
    log->keeps_lines = true;
    log->needs_times = how->uses_times && !how->feed ? advice_on_times(how) : NULL;
    return log;
}

/* Each input reads with a copy of the options, as it has a feed of its own. */
static void read_live_source(const data_feed *feed, const episc_input *input,
                             episc_source *source) {
    data_files *files = feed->files;
    reading how = *files->how;
    data_files own = *files;
    live_feed *live = POOL_ARRAY(input->memory, live_feed, 1);
    live->player = new_player(feed, input->memory, input->sink);
    live->player.file = input->first;
    how.feed = live;
    own.how = &how;
    event_log *log = log_for_player(&how, &live->player);
    if (source)
        read_source(&how, source, log);
    else
        read_files(&own, input->first, input->end, log);
    drain_log(log);
    note_bad_rows(live);
}

static void read_live_input(void *context, const episc_input *input) {
    read_live_source(context, input, NULL);
}

static void read_raw_input(void *context, const episc_input *input) {
    const data_feed *feed = context;
    reading *how = feed->files->how;
    episc_raw_feed *raw = new_raw_feed(how, input->memory, input->sink, feed->has_texts);
    for (size_t file = input->first; file < input->end; file++) {
        episc_source *source = open_data_file(feed->files, file);
        episc_when_quiet(source, episc_rest_sink, input->sink);
        if (episc_is_event_stream(source))
            read_live_source(feed, &(episc_input){input->memory, file, file + 1, input->sink},
                             source);
        else
            episc_feed_raw(raw, source, file);
        episc_close_source(source);
    }
}

static void feed_finished(const data_feed *feed, episc_sink *sink) {
    data_files *files = feed->files;
    reading *how = files->how;
    log_player player = new_player(feed, how->memory, sink);
    const bool is_sorted = how->options.key.count > 0 || how->uses_times || has_time_column(how) ||
                           files->log || how->options.format == EPISC_INPUT_XES;
    if (!files->log && !(feed->interleaves && is_sorted)) {
        read_data(files, log_for_player(how, &player));
        return;
    }
    const event_log *log = load_log(files, true);
    if (how->uses_times)
        require_times(log, advice_on_times(how));
    if (feed->interleaves)
        replay_log(&player, log);
    else
        play_batch(&player, log);
}

/* A smaller file is sorted in memory, which is quicker than reading it twice. */
enum { LARGEST_SORTED_FILE = 8 << 20 };

typedef struct {
    episc_sink sink;
    const data_feed *feed;
    pool *memory;
    int64_t last;
} order_survey;

/* A large plain number may spell a date, which only the whole column tells. */
static void survey_event(episc_sink *sink, const episc_event *event) {
    order_survey *survey = (order_survey *)sink;
    if (!event->form->has_times || event->time < survey->last ||
        (event->form->clock.style == EPISC_NUMBERS &&
         event->time / event->form->clock.unit >= 10000000))
        episc_fail(survey->memory, "the file is not in order");
    survey->last = event->time;
}

static void ignore_pause(episc_sink *sink, episc_pause pause) {
    (void)sink;
    (void)pause;
}

static void survey_end(episc_sink *sink) {
    ((order_survey *)sink)->last = INT64_MAX;
}

static void survey_order(void *context) {
    order_survey *survey = context;
    data_files files = *survey->feed->files;
    files.first = NULL;
    read_live_source(&(data_feed){&files, NULL, true, false},
                     &(episc_input){survey->memory, 0, 1, &survey->sink}, NULL);
}

/* Reads a large file once, to see whether it can be read as live input is, in constant memory. Its
 * faults are left for the other reader to tell. */
static bool is_large_and_in_order(const data_feed *feed) {
    const data_files *files = feed->files;
    episc_context *context = episc_context_of(files->how->memory);
    struct stat facts;
    if (!feed->interleaves || files->count > 1 || !files->how->uses_times ||
        is_learning(files->how) || stat(files->paths[0], &facts) != 0 || !S_ISREG(facts.st_mode) ||
        facts.st_size <= LARGEST_SORTED_FILE)
        return false;
    order_survey survey = {{survey_event, ignore_pause, survey_end},
                           feed,
                           episc_pool_new(files->how->memory),
                           INT64_MIN};
    context->is_quiet = true;
    const bool is_in_order = episc_try(context, survey_order, &survey);
    episc_recover(context);
    episc_check(context);
    episc_pool_free(survey.memory);
    return is_in_order;
}

void feed_data(const data_feed *feed, episc_orderer *order) {
    const data_files *files = feed->files;
    const reading *how = files->how;
    const bool is_raw = reads_by_layouts(how) && !is_learning(how);
    if (files->log || !(is_raw || how->live->is_live)) {
        if (files->log || !is_large_and_in_order(feed)) {
            feed_finished(feed, order->next);
            return;
        }
        read_live_source(feed, &(episc_input){how->memory, 0, 1, order->next}, NULL);
        order->next->end(order->next);
        return;
    }
    order->waits_for_pause = how->options.format == EPISC_INPUT_LOG;
    episc_read_inputs(how->memory,
                      &(episc_inputs){files->paths, files->count,
                                      how->options.format == EPISC_INPUT_LOG,
                                      is_raw ? read_raw_input : read_live_input, (void *)feed},
                      order);
}

void feed_job_with_data(const episc_job *job, episc_orderer *order) {
    feed_data(job->context, order);
}
