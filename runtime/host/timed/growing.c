#include "host/timed/growing.h"

#include <assert.h>

static void make_room(episc_growing_scanner *growing) {
    pool *old = growing->room;
    growing->keys += growing->keys / 2 + 1;
    growing->room = episc_pool_new(growing->memory);
    const size_t size = episc_timed_size(growing->set, growing->keys);
    void *space = episc_allocate(growing->room, size, 1);
    growing->scanner = old ? episc_timed_move(growing->scanner, space, size)
                           : episc_timed_init(growing->set, space, size);
    if (!growing->scanner)
        episc_fail_memory(growing->memory);
    if (old)
        episc_pool_free(old);
}

episc_growing_scanner episc_new_growing(pool *memory, const episc_timed_set *set) {
    episc_growing_scanner growing = {.memory = memory, .set = set};
    make_room(&growing);
    return growing;
}

void episc_feed_growing(episc_growing_scanner *growing, uint64_t key, int64_t time,
                        uint32_t symbol) {
    episc_timed_status status;
    while ((status = episc_timed_feed(growing->scanner, key, time, symbol)) == EPISC_NO_ROOM)
        make_room(growing);
    assert(status == EPISC_TAKEN);
}
