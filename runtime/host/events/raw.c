#include "host/events/raw.h"

#include <inttypes.h>

/* No stack trace is this long, so the log has changed its layout. */
enum { MOST_UNFIT_IN_A_ROW = 1000 };

episc_line_reader *episc_new_line_reader(pool *memory, const episc_line_set *set) {
    const size_t size = episc_reader_size(set);
    episc_line_reader *reader = episc_reader_init(set, episc_allocate(memory, size, 1), size);
    if (!reader)
        episc_fail(memory,
                   "this scanner's tables do not suit its runtime; regenerate it with episc");
    return reader;
}

episc_raw_feed episc_new_raw_feed(pool *memory, const episc_line_set *set, episc_sink *sink) {
    return (episc_raw_feed){.memory = memory,
                            .reader = episc_new_line_reader(memory, set),
                            .sink = sink,
                            .form = {.clock = {.unit = EPISC_SECOND}, .key_count = set->key_count}};
}

void episc_start_raw_file(episc_raw_feed *feed, const char *name, size_t file) {
    feed->name = name;
    feed->origin = episc_origin(file, 0, 0);
    feed->events = feed->unfit = feed->unfit_in_a_row = 0;
}

static void count_unfit(episc_raw_feed *feed) {
    feed->first_unfit = feed->unfit++ ? feed->first_unfit : episc_line_of(feed->origin);
    if (++feed->unfit_in_a_row % MOST_UNFIT_IN_A_ROW == 0)
        episc_note_trouble(feed->memory, &feed->lost,
                           "%s:%" PRIu64 ": the last %d lines fit no `line` of the set; 'episc "
                           "templates' shows the ones that this log needs",
                           feed->name, episc_line_of(feed->origin), MOST_UNFIT_IN_A_ROW);
}

static _Noreturn void fail_timeless(const episc_raw_feed *feed) {
    episc_fail(feed->memory,
               "the limits are durations, but %s has events with no time; point them out with "
               "<*time> in a `line` of the set, or give limits in events",
               feed->name);
}

/* A line above the first that has a time, in a log with times, is a banner. */
static bool is_banner(const episc_raw_feed *feed) {
    bool has_stamps = feed->needs_times;
    for (uint32_t i = 0; i < feed->reader->set->layout_count; i++)
        has_stamps |= feed->reader->set->layouts[i].time != NULL;
    return has_stamps;
}

EPISC_INLINE void pass_line(episc_raw_feed *feed, episc_line_outcome outcome,
                            const episc_line *line) {
    feed->origin++;
    if (outcome == EPISC_NO_EVENT)
        return;
    if (outcome == EPISC_NO_LAYOUT || (!line->has_time && is_banner(feed))) {
        count_unfit(feed);
        return;
    }
    feed->events++;
    feed->unfit_in_a_row = 0;
    feed->form.has_times = line->has_time;
    feed->form.clock.style = feed->reader->almanac.style;
    feed->form.clock.shift = feed->reader->almanac.shift;
    episc_event event = {
        &feed->form,  line->time, feed->origin,
        line->symbol, false,      line->symbol == EPISC_OTHER ? line->message : (episc_text){"", 0},
        line->keys};
    if (feed->complete)
        feed->complete(feed, line, &event);
    feed->sink->take(feed->sink, &event);
}

static void take_raw_line(episc_raw_feed *feed, size_t slot) {
    episc_line line;
    const episc_line_outcome outcome =
        episc_read_line(feed->reader, feed->text.bytes, feed->text.size, &line);
    if (outcome == EPISC_EVENT_READ && feed->reshape)
        line.message = feed->reshape(feed->context, slot, line.message);
    pass_line(feed, outcome, &line);
}

static void take_early_lines(episc_raw_feed *feed, episc_text lines, const episc_early_lines *early,
                             size_t slot) {
    episc_early_cursor cursor = {early, early->values.items, early->present.items};
    episc_line line = {0};
    for (size_t i = 0, at = 0; i < early->lines.count; i++, at += feed->text.size + 1) {
        const episc_early_line *own = &early->lines.items[i];
        const episc_line_outcome outcome = episc_recall_line(&cursor, own, feed->reader, &line);
        feed->text = (episc_text){lines.bytes + at, own->size};
        if (outcome == EPISC_NO_EVENT)
            take_raw_line(feed, slot);
        else
            pass_line(feed, outcome, &line);
    }
}

void episc_feed_raw_lines(episc_raw_feed *feed, episc_text lines, const episc_early_lines *early,
                          size_t slot) {
    if (feed->preview)
        feed->preview(feed, lines);
    if (early)
        take_early_lines(feed, lines, early, slot);
    while (!early && lines.size > 0) {
        feed->text = episc_cut_line(&lines);
        take_raw_line(feed, slot);
    }
}

void episc_finish_raw_file(episc_raw_feed *feed) {
    if (feed->events == 0 && feed->unfit > 0 && feed->needs_times &&
        feed->reader->set->layout_count > 0 && !feed->reader->set->layouts[0].time)
        fail_timeless(feed);
    if (feed->events == 0 && feed->unfit > 0 && !episc_context_of(feed->memory)->ending)
        episc_fail(feed->memory,
                   "no line of %s fits a `line` of the set. 'episc templates %s' shows the ones "
                   "that it needs; put those in the set",
                   feed->name, feed->name);
    if (feed->unfit > 0)
        episc_note(feed->memory,
                   "%s: %s line%s with no time, or of another layout, went with the line above, "
                   "the first on line %" PRIu64,
                   feed->name, episc_grouped_digits(feed->unfit).text, episc_plural(feed->unfit),
                   feed->first_unfit);
}
