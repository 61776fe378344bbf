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
} text_holder;

static bool cut_text(void *context, size_t slot) {
    text_holder *holder = context;
    text_slot *own = &holder->slots[slot];
    if (!own->memory)
        own->memory = episc_pool_new(holder->memory);
    return episc_take_piece(&holder->cutter, &own->piece);
}

static void copy_lines(void *context, size_t slot) {
    text_slot *own = &((text_holder *)context)->slots[slot];
    own->lines = copy_text(own->memory, episc_plain_lines(&own->piece));
}

static void keep_lines(void *context, size_t slot, bool is_prepared) {
    text_holder *holder = context;
    const text_slot *own = &holder->slots[slot];
    if (!is_prepared)
        copy_lines(context, slot);
    episc_note_legacy_piece(&holder->cutter, &own->piece);
    PUSH(holder->memory, holder->pieces, own->lines);
    episc_progress(holder->memory, "reading %.60s", holder->cutter.source->name);
}

text_vector hold_text(pool *memory, episc_source *source, uint32_t threads) {
    text_holder holder = {.memory = memory,
                          .cutter = episc_new_cutter(source, (episc_layout){EPISC_LINES, false},
                                                     EPISC_SMALLEST_PIECE)};
    episc_run_relay(memory, episc_is_stored(source) ? threads : 1,
                    &(episc_relay){cut_text, copy_lines, keep_lines, &holder});
    return holder.pieces;
}
