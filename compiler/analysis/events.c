#include "analysis/events.h"

#include "analysis/feed.h"
#include "analysis/prepare.h"
#include "input/log/stream.h"
#include "input/read/load.h"

static bool takes_timed_scanner(const catalog *set) {
    bool found = set->null > EPISC_NULL_INDEPENDENT || set->has_rules;
    for (size_t i = 0; i < set->episodes.count; i++)
        found |= set->episodes.items[i].within.kind != EPISC_NO_LIMIT;
    return found;
}

/* Version 1 has no times, and takes one key after another. */
static bool needs_version_2(const reading *how, const catalog *set) {
    const bool has_live_keys = how->live->is_live && how->options.key.count > 0;
    if (set && has_live_keys && !how->uses_times && !takes_timed_scanner(set))
        episc_fail_usage(how->memory,
                         "this set's scanner takes one key after another, so it cannot follow a "
                         "log with keys; use 'episc watch', or give the set limits in time");
    return how->uses_times || has_live_keys || (!set && how->live->is_live && has_time_column(how));
}

void write_event_stream(pool *memory, const catalog *set, const episc_data *data,
                        const episc_options *options, FILE *out) {
    reading *how = reading_for(memory, set, options);
    how->uses_times |= !set && (options->input.ties != EPISC_TIES_BY_FORMAT ||
                                options->input.time_unit != EPISC_UNIT_GUESSED);
    make_live(how, options, data, false);
    data_files *files = open_data(how, data, set != NULL);
    const bool interleaves = set && set->keys.count + set->rules.count > 0;
    const int version = interleaves ? 3 : needs_version_2(how, set) ? 2 : 1;
    episc_sink *sink = open_stream_sink(memory, out, describe_reading(how), version);
    episc_flush(memory, out);
    if (how->live->is_live || interleaves) {
        feed_data(&(data_feed){files, NULL, true, true},
                  episc_new_orderer(memory, files->paths, how->live, sink));
    } else {
        event_log *log =
            new_drained_log(memory, play_batch, &(log_player){.memory = memory, .sink = sink});
        log->needs_times = how->uses_times ? advice_on_times(how) : NULL;
        read_data(files, log);
    }
    close_stream_sink(sink);
    episc_flush(memory, out);
}
