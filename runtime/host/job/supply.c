#include "host/job/supply.h"

enum { BLOCK = 4096, CUT_CONTEXT = 4, DIGEST_BLOCKS = 16 };

episc_supply episc_new_supply(const episc_job *job) {
    return (episc_supply){.job = job, .capacity = episc_piece_capacity(job->set)};
}

static uint64_t first_cut_from(const episc_cutter *cutter, uint64_t offset) {
    char block[BLOCK + 2 * CUT_CONTEXT];
    for (; offset > 0 && offset < cutter->source->size; offset += BLOCK) {
        const size_t before = (size_t)episc_min(offset, CUT_CONTEXT);
        const size_t size = episc_read_at(cutter->source, offset - before, block, sizeof block);
        for (size_t at = before; at < size && at < before + BLOCK; at++)
            if (episc_is_cut(cutter->layout.split, block, at, size))
                return offset + at - before;
    }
    return episc_min(offset, cutter->source->size);
}

static uint64_t shard_start(const episc_cutter *cutter, uint64_t shard, uint64_t shards) {
    const uint64_t size = cutter->source->size;
    return first_cut_from(cutter, size / shards * shard + size % shards * shard / shards);
}

static void start_range(episc_cutter *cutter, uint64_t start, uint64_t end) {
    episc_seek(cutter->source, start);
    cutter->remaining = end - start;
    cutter->finished = cutter->inside_stream = false;
}

static void count_id(void *context, const char *bytes, size_t size) {
    (void)bytes;
    (void)size;
    ++*(uint64_t *)context;
}

static uint64_t count_ids(episc_cutter *cutter, episc_piece *piece, uint64_t start, uint64_t end) {
    uint64_t count = 0;
    for (start_range(cutter, start, end); !cutter->finished;) {
        episc_cut_piece(cutter, piece);
        episc_clean_piece(piece, cutter->layout.split);
        episc_split_text(cutter->layout, piece->text, piece->size, count_id, &count);
    }
    return count;
}

static void start_run_in(episc_supply *supply, episc_piece *piece) {
    episc_cutter *cutter = &supply->cutter;
    const uint64_t wanted = episc_run_in(supply->job->set);
    const uint64_t end = supply->range_start;
    uint64_t start = end;
    for (uint64_t back = 8 * wanted; start > 0 && count_ids(cutter, piece, start, end) < wanted;
         back *= 4)
        start = first_cut_from(cutter, end - episc_min(back, end));
    start_range(cutter, start, end);
    supply->in_run_in = true;
}

/* Samples, since no shard reads all of the file. */
static uint64_t digest_file(uint64_t digest, const episc_source *source) {
    char block[BLOCK];
    const uint64_t last = source->size - episc_min(source->size, BLOCK);
    for (uint64_t i = 0; i <= DIGEST_BLOCKS; i++)
        digest = episc_hash_bytes(digest, block,
                                  episc_read_at(source, last * i / DIGEST_BLOCKS, block, BLOCK));
    return episc_mix(digest, source->size);
}

static void open_input(episc_supply *supply, episc_piece *piece) {
    const episc_job *job = supply->job;
    episc_cutter *cutter = &supply->cutter;
    *cutter =
        episc_new_cutter(job->open(job, supply->next_source++), job->layout, supply->capacity);
    if (episc_is_timed_stream(cutter->source))
        episc_fail(job->memory,
                   "%s is an event stream with times, which this set does not use; give 'episc "
                   "events' this set's .ep file",
                   cutter->source->name);
    cutter->eager = job->options.list_windows;
    supply->by_range = job->options.save && cutter->source->is_file;
    supply->digest = episc_mix(supply->digest, 2u * cutter->layout.split + cutter->layout.per_line);
    if (!supply->by_range)
        return;
    supply->digest = digest_file(supply->digest, cutter->source);
    supply->range_start = shard_start(cutter, job->options.shard, job->options.shards);
    supply->range_end = shard_start(cutter, job->options.shard + 1, job->options.shards);
    if (cutter->layout.split == EPISC_EVENT_STREAM)
        episc_check_stream_file(cutter);
    start_run_in(supply, piece);
}

static void finish_range(episc_supply *supply, episc_piece_role *role) {
    episc_cutter *cutter = &supply->cutter;
    if (supply->in_run_in) {
        supply->in_run_in = false;
        start_range(cutter, supply->range_start, supply->range_end);
        return;
    }
    role->last = true;
    episc_close_source(cutter->source);

    cutter->source = NULL;
}

bool episc_supply_piece(episc_supply *supply, episc_piece *piece, episc_piece_role *role) {
    const episc_job *job = supply->job;
    episc_cutter *cutter = &supply->cutter;
    const bool first = !cutter->source;
    if (first && supply->next_source == job->path_count)
        return false;
    if (first)
        open_input(supply, piece);
    episc_cut_piece(cutter, piece);
    const bool counted = supply->by_range
                             ? !supply->in_run_in
                             : supply->dealt++ % job->options.shards == job->options.shard;
    *role = (episc_piece_role){cutter->source->name, cutter->layout, false, counted};
    if (job->options.save && !supply->by_range)
        supply->digest = episc_hash_bytes(supply->digest, piece->raw, piece->size);
    supply->bytes += piece->size;
    if (cutter->finished)
        finish_range(supply, role);
    return true;
}
