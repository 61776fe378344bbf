/* A tested scan, with what every form of its report needs. */
#ifndef EPISC_JOB_REPORT_H
#define EPISC_JOB_REPORT_H

#include "job/job.h"
#include "job/print.h"

typedef struct {
    const episc_job *job;
    const episc_scan *scan;
    const episc_result *results;
    uint32_t *order; /* strongest first */
    double *places;
    double *expected;                        /* room for one episode's expected lengths */
    const struct episc_slide_result *slides; /* by episode, under the slide test */
    uint32_t tested;                         /* equivalent episodes count once */
    uint32_t significant;
    uint32_t leaders;
} episc_report;

episc_report *episc_new_report(const episc_job *job, const episc_scan *scan,
                               const episc_result *results);

/* By length - 1. They last until the next call. */
const double *episc_lengths_by_chance(const episc_report *report, uint32_t episode);

const char *episc_status_name(episc_status status);

enum { EPISC_MOST_BINS = 40 };

typedef struct {
    char lengths[24]; /* "7", or "7-9" */
    double observed;
    double expected; /* or NaN */
} episc_length_bin;

typedef struct {
    size_t count;
    double tallest;
    episc_length_bin items[EPISC_MOST_BINS];
} episc_length_bins;

/* An episode's histogram, coarse enough to draw. `observed` is by length - 1. */
episc_length_bins episc_bin_lengths(const episc_report *report, uint32_t episode,
                                    const uint64_t *observed);

#endif
