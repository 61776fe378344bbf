#include "host/events/raw.h"

#include <inttypes.h>
#include <string.h>

/* No stack trace is this long, so the log has changed its layout. */
enum { MOST_UNFIT_IN_A_ROW = 1000 };

episc_raw_feed episc_new_raw_feed(pool *memory, const episc_line_set *set, episc_sink *sink) {
    const size_t size = episc_reader_size(set);
    episc_line_reader *reader = episc_reader_init(set, episc_allocate(memory, size, 1), size);
    if (!reader)
        episc_fail(memory,
                   "this scanner's tables do not suit its runtime; regenerate it with episc");
    return (episc_raw_feed){.memory = memory,
                            .reader = reader,
                            .sink = sink,
                            .form = {.clock = {.unit = EPISC_SECOND}, .key_count = set->key_count}};
}

void episc_start_raw_file(episc_raw_feed *feed, const char *name, size_t file) {
    feed->name = name;
    feed->origin = episc_origin(file, 0, 0);
    feed->events = feed->unfit = feed->unfit_in_a_row = feed->unmatched = 0;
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

EPISC_INLINE void take_raw_line(episc_raw_feed *feed) {
    episc_line line;
    const episc_line_outcome outcome =
        episc_read_line(feed->reader, feed->text.bytes, feed->text.size, &line);
    if (outcome == EPISC_NO_EVENT)
        return;
    if (outcome == EPISC_NO_LAYOUT || (!line.has_time && is_banner(feed))) {
        count_unfit(feed);
        return;
    }
    feed->events++;
    feed->unfit_in_a_row = 0;
    feed->unmatched += line.template_number == EPISC_NO_TEMPLATE;
    feed->form.has_times = line.has_time;
    feed->form.clock.style = feed->reader->almanac.style;
    feed->form.clock.shift = feed->reader->almanac.shift;
    episc_event event = {
        &feed->form, line.time, feed->origin,
        line.symbol, false,     line.symbol == EPISC_OTHER ? line.message : (episc_text){"", 0},
        line.keys};
    if (feed->complete)
        feed->complete(feed, &line, &event);
    feed->sink->take(feed->sink, &event);
}

void episc_feed_raw_lines(episc_raw_feed *feed, episc_text lines) {
    const char *end = lines.bytes + lines.size;
    if (feed->preview)
        feed->preview(feed, lines);
    for (const char *at = lines.bytes; at < end;
         at += feed->text.size + (at + feed->text.size < end)) {
        const char *stop = memchr(at, '\n', (size_t)(end - at));
        feed->text = (episc_text){at, (size_t)((stop ? stop : end) - at)};
        feed->origin++;
        take_raw_line(feed);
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

/* A return before a line feed stays, as a blank at the line's end. */
static void mend_returns(char *text, size_t size) {
    for (char *at = text; (at = memchr(at, '\r', (size_t)(text + size - at))) != NULL; at++)
        *at = at + 1 < text + size && at[1] != '\n' ? '\n' : ' ';
}

episc_text episc_next_lines(episc_cutter *cutter, episc_piece *piece) {
    const bool was_legacy = piece->legacy;
    episc_cut_piece(cutter, piece);
    episc_clean_piece(piece, EPISC_LINES);
    if (piece->legacy && !was_legacy)
        episc_note_legacy(cutter->source->memory, cutter->source->name);
    if (piece->text != piece->raw || memchr(piece->text, '\033', piece->size) ||
        memchr(piece->text, '\0', piece->size))
        piece->size = episc_make_plain(piece->text, piece->size);
    mend_returns(piece->text, piece->size);
    return (episc_text){piece->text, piece->size};
}

void episc_feed_raw(episc_raw_feed *feed, episc_source *source, size_t file) {
    episc_cutter cutter =
        episc_new_cutter(source, (episc_layout){EPISC_LINES, false}, EPISC_SMALLEST_PIECE);
    episc_piece piece = episc_new_piece(source->memory, EPISC_SMALLEST_PIECE);
    cutter.eager = true;
    episc_start_raw_file(feed, source->name, file);
    for (uint32_t restarts = 0; !cutter.finished;) {
        const episc_text lines = episc_next_lines(&cutter, &piece);
        if (restarts != episc_restarts_of(source))
            feed->origin = episc_origin(file, restarts = episc_restarts_of(source), 0);
        episc_feed_raw_lines(feed, lines);
        feed->sink->pause(feed->sink, (episc_pause){false, INT64_MIN});
    }
    episc_finish_raw_file(feed);
}
