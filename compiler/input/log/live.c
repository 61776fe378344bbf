#include "input/log/live.h"

#include "host/io/source.h"

void add_live_row(live_feed *feed, live_row row, episc_clock clock) {
    log_player *player = &feed->player;
    player->form = (episc_event_form){row.has_time, clock, (uint32_t)player->key_names.count + 1};
    player->sink->take(
        player->sink,
        &(episc_event){&player->form, row.time,
                       episc_origin(player->file, episc_restarts_of(feed->source), row.line),
                       player->names.set
                           ? episc_symbol(player->names.set, row.event.bytes, row.event.size)
                           : EPISC_OTHER,
                       false, row.event, row.keys});
}

void note_bad_rows(const live_feed *feed) {
    const uint64_t count = feed->bad_rows.count;
    if (count > 0)
        episc_note(feed->player.memory, "%s bad row%s skipped", episc_grouped_digits(count).text,
                   count == 1 ? " was" : "s were");
}
