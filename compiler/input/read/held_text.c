#include "input/read/held_text.h"

#include "base/relay.h"
#include "host/events/raw_pieces.h"

typedef struct {
    pool *memory; /* for its copies */
    episc_piece piece;
    episc_text lines;
} text_slot;

typedef struct {
    pool *memory;
    episc_cutter cutter;
    text_slot slots[EPISC_RELAY_SLOTS];
    text_vector pieces;
    bool has_legacy_text;
} text_holder;

static bool cut_text(void *context, size_t slot) {
    text_holder *holder = context;
    text_slot *own = &holder->slots[slot];
    if (holder->cutter.finished)
        return false;
    if (!own->memory) {
        own->memory = episc_pool_new(holder->memory);
        own->piece = episc_new_piece(holder->cutter.source->memory, EPISC_SMALLEST_PIECE);
    }
    episc_cut_piece(&holder->cutter, &own->piece);
    return true;
}

static void copy_lines(void *context, size_t slot) {
    text_slot *own = &((text_holder *)context)->slots[slot];
    own->lines = copy_text(own->memory, episc_plain_lines(&own->piece));
}

static void keep_lines(void *context, size_t slot, bool is_prepared) {
    text_holder *holder = context;
    const text_slot *own = &holder->slots[slot];
    const char *name = holder->cutter.source->name;
    if (!is_prepared)
        copy_lines(context, slot);
    if (own->piece.legacy && !holder->has_legacy_text)
        episc_note_legacy(holder->memory, name);
    holder->has_legacy_text |= own->piece.legacy;
    PUSH(holder->memory, holder->pieces, own->lines);
    episc_progress(holder->memory, "reading %.60s", name);
}

text_vector hold_text(pool *memory, episc_source *source, uint32_t threads) {
    text_holder holder = {.memory = memory,
                          .cutter = episc_new_cutter(source, (episc_layout){EPISC_LINES, false},
                                                     EPISC_SMALLEST_PIECE)};
    episc_run_relay(memory, episc_is_stored(source) ? threads : 1,
                    &(episc_relay){cut_text, copy_lines, keep_lines, &holder});
    return holder.pieces;
}
