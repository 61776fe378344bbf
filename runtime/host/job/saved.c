#include "host/job/saved.h"

#include "host/io/encoding.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAVED_VERSION = 1,
    TIMED_SAVED_VERSION = 2,
    RULES_SAVED_VERSION = 3,
    WORDS_AT_A_TIME = 4096
};

enum {
    MAGIC_WORD,
    VERSION_WORD,
    SET_WORD,
    INPUT_WORD,
    NAME_WORD,
    SHARD_WORD,
    SHARDS_WORD,
    SIZE_WORD,
    HEADER_WORDS
};

/* Counts do not depend on the model, so it stays out: they can be tested against another. */
static uint64_t digest_set(const episc_job *job) {
    const episc_set *set = job->set;
    uint64_t digest = set->window ^ job->timed_digest;
    for (uint32_t id = 1; id <= set->symbols.count; id++)
        digest = episc_hash_bytes(digest, set->symbols.text[id].bytes, set->symbols.text[id].size);
    for (uint32_t episode = 0; episode < set->episode_count; episode++) {
        const char *text = set->episodes[episode].text;
        digest = episc_hash_bytes(digest, text, strlen(text));
    }
    return digest;
}

/* Folders stay out, since they differ from one machine to the next. */
static uint64_t digest_names(const episc_job *job) {
    uint64_t digest = 0;
    for (size_t i = 0; i < job->path_count; i++) {
        const char *slash = strrchr(job->paths[i], '/');
        const char *name = slash ? slash + 1 : job->paths[i];
        digest = episc_hash_bytes(digest, name, strlen(name));
    }
    return digest;
}

static uint64_t write_words(FILE *out, const uint64_t *words, size_t count, uint64_t checksum) {
    for (size_t i = 0; i < count; i++) {
        for (int shift = 0; shift < 64; shift += 8)
            putc((int)(words[i] >> shift & 0xFF), out);
        checksum = episc_mix(checksum, words[i]);
    }
    return checksum;
}

void episc_save_counts(const episc_job *job, const episc_scan *scan) {
    const uint64_t header[HEADER_WORDS] = {[MAGIC_WORD] = episc_load_word(EPISC_SAVED_MAGIC),
                                           [VERSION_WORD] = job->report_rules ? RULES_SAVED_VERSION
                                                            : job->timed      ? TIMED_SAVED_VERSION
                                                                              : SAVED_VERSION,
                                           [SET_WORD] = digest_set(job),
                                           [INPUT_WORD] = scan->input_digest,
                                           [NAME_WORD] = digest_names(job),
                                           [SHARD_WORD] = job->options.shard + 1,
                                           [SHARDS_WORD] = job->options.shards,
                                           [SIZE_WORD] = scan->tally.size};
    uint64_t checksum = write_words(job->options.save, header, HEADER_WORDS, 0);
    checksum = write_words(job->options.save, scan->tally.words, scan->tally.size, checksum);
    if (job->timed) {
        checksum = write_words(job->options.save, &(uint64_t){scan->entries.count}, 1, checksum);
        checksum =
            write_words(job->options.save, scan->entries.items, scan->entries.count, checksum);
    }
    write_words(job->options.save, &checksum, 1, 0);
}

/* Adds the next words to `sums`. */
static uint64_t read_words(episc_source *source, uint64_t *sums, size_t count, uint64_t checksum) {
    char bytes[4096];
    while (count > 0) {
        const size_t size = (size_t)episc_min(8 * count, sizeof bytes);
        for (size_t done = 0, got; done < size; done += got)
            if ((got = episc_read(source, bytes + done, size - done)) == 0)
                episc_fail(source->memory, "%s is cut short; save that part again", source->name);
        for (size_t at = 0; at < size; at += 8, count--) {
            *sums++ += episc_load_word(bytes + at);
            checksum = episc_mix(checksum, episc_load_word(bytes + at));
        }
    }
    return checksum;
}

/* A little at a time, so that a damaged count asks for no more memory than the file has words. */
static uint64_t read_entries(pool *memory, episc_source *source, word_vector *entries,
                             uint64_t checksum) {
    uint64_t left = 0;
    checksum = read_words(source, &left, 1, checksum);
    for (size_t count; (count = (size_t)episc_min(left, WORDS_AT_A_TIME)) > 0; left -= count) {
        RESERVE(memory, *entries, count);
        checksum =
            read_words(source, memset(entries->items + entries->count, 0, count * sizeof(uint64_t)),
                       count, checksum);
        entries->count += count;
    }
    return checksum;
}

episc_part episc_add_saved(const episc_job *job, episc_source *source, episc_scan *scan) {
    episc_tally *tally = &scan->tally;
    const size_t head_size = (size_t)episc_min(episc_peek(source, 8).size, 8);
    if (!episc_starts_with(source, EPISC_SAVED_MAGIC, head_size))
        episc_fail(source->memory, "%s does not hold saved counts; --merge takes what --save wrote",
                   source->name);
    uint64_t header[HEADER_WORDS] = {0};
    uint64_t checksum = read_words(source, header, HEADER_WORDS, 0);
    if (header[VERSION_WORD] < SAVED_VERSION || header[VERSION_WORD] > RULES_SAVED_VERSION)
        episc_fail(source->memory,
                   "%s has format version %" PRIu64
                   ", and this program reads up to version %d; upgrade "
                   "episc and regenerate the scanner",
                   source->name, header[VERSION_WORD], RULES_SAVED_VERSION);
    if (header[SET_WORD] != digest_set(job) || header[SIZE_WORD] != tally->size)
        episc_fail(source->memory,
                   "%s was saved for another episode set or window, or another null", source->name);
    const uint64_t events_before = episc_tally_events(tally);
    checksum = read_words(source, tally->words, tally->size, checksum);
    if (job->timed)
        checksum = read_entries(job->memory, source, &scan->entries, checksum);
    uint64_t stated = 0;
    char extra;
    read_words(source, &stated, 1, 0);
    if (stated != checksum || episc_read(source, &extra, 1) > 0 ||
        header[SHARD_WORD] - 1 >= header[SHARDS_WORD])
        episc_fail(source->memory, "%s is damaged; save that part again", source->name);
    return (episc_part){source->name,
                        header[INPUT_WORD],
                        header[NAME_WORD],
                        header[SHARD_WORD],
                        header[SHARDS_WORD],
                        checksum,
                        episc_tally_events(tally) - events_before};
}

static int compare_parts(const void *left, const void *right) {
    const episc_part *a = left;
    const episc_part *b = right;
    const uint64_t keys[][2] = {{a->input_digest, b->input_digest},
                                {a->shards, b->shards},
                                {a->shard, b->shard},
                                {a->name_digest, b->name_digest},
                                {a->checksum, b->checksum}};
    for (size_t i = 0; i < EPISC_LENGTH(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return strcmp(a->path, b->path);
}

/* For parts with one input digest. Files that differ only in name are different inputs. */
static void refuse_repeats(const pool *memory, const episc_part *parts, size_t count) {
    for (size_t i = 1; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            const bool same = parts[i].checksum == parts[j].checksum;
            const bool recut =
                parts[i].name_digest == parts[j].name_digest && parts[i].shards != parts[j].shards;
            if ((same && (parts[i].events > 0 || parts[i].shards > 1)) ||
                (recut && parts[i].events > 0))
                episc_fail(memory, "%s repeats input that %s already counts", parts[i].path,
                           parts[j].path);
        }
    }
}

/* For parts with one input digest and one number of shards: each must come equally often. */
static void refuse_gaps(const pool *memory, const episc_part *parts, size_t count) {
    size_t most = 0;
    for (size_t i = 0, run = 0; i < count; i++) {
        run = i > 0 && parts[i].shard == parts[i - 1].shard ? run + 1 : 1;
        most = (size_t)episc_max(most, run);
    }
    for (size_t i = 0; i / most < parts->shards; i++)
        if (i == count || parts[i].shard != i / most + 1)
            episc_fail(memory,
                       "part %zu of %" PRIu64 " is missing from the input of %s; all parts must "
                       "scan the same data, read the same way",
                       i / most + 1, parts->shards, parts->path);
}

static size_t group_size(const episc_part *parts, size_t count, bool same_shards) {
    size_t size = 1;
    while (size < count && parts[size].input_digest == parts->input_digest &&
           (!same_shards || parts[size].shards == parts->shards))
        size++;
    return size;
}

void episc_merge_saved(const episc_job *job, episc_scan *scan) {
    const size_t count = job->path_count;
    episc_part *parts = POOL_ARRAY(job->memory, episc_part, count);
    for (size_t i = 0; i < count; i++) {
        episc_source *source = episc_open_file(job->memory, job->paths[i]);
        parts[i] = episc_add_saved(job, source, scan);
        episc_close_source(source);
    }
    qsort(parts, count, sizeof *parts, compare_parts);
    for (size_t i = 0; i < count; i += group_size(parts + i, count - i, false))
        refuse_repeats(job->memory, parts + i, group_size(parts + i, count - i, false));
    for (size_t i = 0; i < count; i += group_size(parts + i, count - i, true))
        refuse_gaps(job->memory, parts + i, group_size(parts + i, count - i, true));
}
