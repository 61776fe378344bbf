#include "host/events/raw_pieces.h"

#include "base/relay.h"

typedef struct {
    episc_piece piece; /* of a source */
    episc_text lines;
    episc_early_lines early;
} raw_piece;

typedef struct {
    episc_raw_feed *feed;
    const episc_line_set *set;
    pool *memory;
    raw_piece slots[EPISC_RELAY_SLOTS];

    episc_cutter cutter;
    size_t file;
    uint32_t restarts;

    const episc_text *held;
    size_t held_count;
    const char *doing;
} raw_relay;

/* A return before a line feed stays, as a blank at the line's end. */
static void mend_returns(char *text, size_t size) {
    for (char *at = text; (at = memchr(at, '\r', (size_t)(text + size - at))) != NULL; at++)
        *at = at + 1 < text + size && at[1] != '\n' ? '\n' : ' ';
}

episc_text episc_plain_lines(episc_piece *piece) {
    episc_clean_piece(piece, EPISC_LINES);
    if (piece->text != piece->raw || memchr(piece->text, '\033', piece->size) ||
        memchr(piece->text, '\0', piece->size))
        piece->size = episc_make_plain(piece->text, piece->size);
    mend_returns(piece->text, piece->size);
    return (episc_text){piece->text, piece->size};
}

static raw_relay *new_raw_relay(episc_raw_feed *feed, pool *parent) {
    pool *memory = episc_pool_new(parent);
    raw_relay *all = POOL_ARRAY(memory, raw_relay, 1);
    *all = (raw_relay){.feed = feed, .set = feed->reader->set, .memory = memory};
    return all;
}

static void read_slot_early(void *context, size_t slot) {
    raw_relay *all = context;
    const episc_raw_feed *feed = all->feed;
    raw_piece *own = &all->slots[slot];
    if (!own->early.memory) {
        pool *memory = episc_pool_new(all->memory);
        own->early = (episc_early_lines){.memory = memory,
                                         .reader = episc_new_line_reader(memory, all->set),
                                         .keeps_fields = feed->complete != NULL,
                                         .reshape = feed->reshape,
                                         .context = feed->context,
                                         .slot = slot};
    }
    episc_read_early(&own->early, own->lines);
}

/* ---- From a source ---- */

static bool cut_raw_piece(void *context, size_t slot) {
    raw_relay *all = context;
    return episc_take_piece(&all->cutter, &all->slots[slot].piece);
}

static void prepare_raw_piece(void *context, size_t slot) {
    raw_piece *own = &((raw_relay *)context)->slots[slot];
    own->lines = episc_plain_lines(&own->piece);
    read_slot_early(context, slot);
}

static void finish_raw_piece(void *context, size_t slot, bool is_prepared) {
    raw_relay *all = context;
    raw_piece *own = &all->slots[slot];
    episc_raw_feed *feed = all->feed;
    const uint32_t restarts = episc_restarts_of(all->cutter.source);
    own->lines = is_prepared ? own->lines : episc_plain_lines(&own->piece);
    episc_note_legacy_piece(&all->cutter, &own->piece);
    if (restarts != all->restarts)
        feed->origin = episc_origin(all->file, all->restarts = restarts, 0);
    episc_feed_raw_lines(feed, own->lines, is_prepared ? &own->early : NULL, slot);
    feed->sink->pause(feed->sink, (episc_pause){false, INT64_MIN});
}

/* A preview may change the tables between any two pieces. */
void episc_feed_raw(episc_raw_feed *feed, episc_source *source, size_t file) {
    raw_relay *all = new_raw_relay(feed, source->memory);
    all->cutter =
        episc_new_cutter(source, (episc_layout){EPISC_LINES, false}, EPISC_SMALLEST_PIECE);
    all->cutter.eager = true;
    all->file = file;
    episc_start_raw_file(feed, source->name, file);
    episc_run_relay(all->memory, episc_is_stored(source) && !feed->preview ? feed->threads : 1,
                    &(episc_relay){cut_raw_piece, prepare_raw_piece, finish_raw_piece, all});
    episc_finish_raw_file(feed);
}

/* ---- From memory ---- */

static bool take_held_piece(void *context, size_t slot) {
    raw_relay *all = context;
    if (all->held_count == 0)
        return false;
    all->slots[slot].lines = *all->held++;
    all->held_count--;
    return true;
}

static void finish_held_piece(void *context, size_t slot, bool is_prepared) {
    raw_relay *all = context;
    const raw_piece *own = &all->slots[slot];
    episc_feed_raw_lines(all->feed, own->lines, is_prepared ? &own->early : NULL, slot);
    episc_progress(all->memory, "%s", all->doing);
}

void episc_feed_held(episc_raw_feed *feed, const episc_text *pieces, size_t count,
                     const char *doing) {
    raw_relay *all = new_raw_relay(feed, feed->memory);
    all->held = pieces;
    all->held_count = count;
    all->doing = doing;
    episc_run_relay(all->memory, feed->threads,
                    &(episc_relay){take_held_piece, read_slot_early, finish_held_piece, all});
    episc_pool_free(all->memory);
}
