/* Saved counts. docs/formats.md gives the layout, which every later release must still read. */
#ifndef EPISC_JOB_SAVED_H
#define EPISC_JOB_SAVED_H

#include "host/job/job.h"

/* Which share of which input a saved file covers. */
typedef struct {
    const char *path;
    uint64_t input_digest;
    uint64_t name_digest;
    uint64_t shard;
    uint64_t shards;
    uint64_t checksum;
    uint64_t events;
} episc_part;

void episc_save_counts(const episc_job *job, const episc_scan *scan);

/* Adds one saved file to a scan. Fails if it is damaged, or of another set. */
episc_part episc_add_saved(const episc_job *job, episc_source *source, episc_scan *scan);

/* Adds up the job's operands. Fails if a part is missing or repeated. */
void episc_merge_saved(const episc_job *job, episc_scan *scan);

#endif
