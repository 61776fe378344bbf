#include "host/timed/growing.h"

#include <assert.h>

#include "base/digits.h"

enum { MANY_KEYS = 1000000 };

void episc_reserve_keys(episc_growing_scanner *growing, size_t keys) {
    pool *old = growing->room;
    if (keys <= growing->keys)
        return;
    if (!growing->set->in_time && keys > MANY_KEYS)
        episc_note(growing->memory,
                   "over %s keys are held, as under limits in events none is ever forgotten; "
                   "limits in time would bound the memory",
                   episc_grouped_digits(growing->keys).text);
    growing->keys = keys;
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
    episc_reserve_keys(&growing, 1);
    return growing;
}

void episc_feed_growing(episc_growing_scanner *growing, uint64_t key, int64_t time,
                        uint32_t symbol) {
    episc_timed_status status;
    while ((status = episc_timed_feed(growing->scanner, key, time, symbol)) == EPISC_NO_ROOM)
        episc_reserve_keys(growing, 2 * growing->keys);
    assert(status == EPISC_TAKEN);
}
