/* Feeds data of any format to a sink, as the events of a set. */
#ifndef EPISC_ANALYSIS_FEED_H
#define EPISC_ANALYSIS_FEED_H
#include "host/events/order.h"
#include "host/job/job.h"
#include "input/read/input.h"

typedef struct {
    data_files *files;
    const episc_set *set; /* or NULL */
    bool interleaves;     /* keys come side by side, and not one after another */
    bool has_texts;
} data_feed;

void feed_data(const data_feed *feed, episc_orderer *order);

/* For episc_job.feed, where the job's `context` is a data_feed. */
void feed_job_with_data(const episc_job *job, episc_orderer *order);

#endif
