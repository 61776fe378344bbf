/* The reports: records for programs, a table for people, and the list of windows. */
#ifndef EPISC_APP_REPORT_H
#define EPISC_APP_REPORT_H

#include "app/print.h"

typedef struct {
    const episc_job *job;
    const episc_scan *scan;
    const episc_result *results;
    uint32_t *order; /* strongest first */
    double *places;
    double *expected; /* room for one episode's expected lengths */
    uint32_t tested;  /* equivalent episodes count once */
    uint32_t significant;
    uint32_t leaders;
} episc_report;

episc_report episc_new_report(const episc_job *job, const episc_scan *scan,
                              const episc_result *results);
void episc_free_report(episc_report *report);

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

/* Two lines: what was scanned, and what was found or what to try. They hold no user's text. */
void episc_print_summary(FILE *out, const episc_report *report);

void episc_print_table(const episc_report *report);
void episc_print_report(const episc_job *job, const episc_scan *scan, const episc_result *results);

/* Scans, and prints each window as it closes. */
void episc_list_windows(const episc_job *job, episc_scan *scan);

#endif
