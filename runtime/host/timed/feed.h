/* Feeds a job's sources to a sink: raw lines, an event stream of any version, or plain text. */
#ifndef EPISC_TIMED_FEED_H
#define EPISC_TIMED_FEED_H
#include "host/events/order.h"
#include "host/job/job.h"

/* For episc_job.feed. It reads what the job's `open` gives. */
void episc_feed_sources(const episc_job *job, episc_orderer *order);

/* Runs the job's `feed` into a sink. */
void episc_feed_job(const episc_job *job, episc_sink *sink);

#endif
