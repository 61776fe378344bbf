/* A summary's keys, stories and broken tasks, as parts of its HTML page. */
#ifndef EPISC_REPORT_TASK_PAGE_H
#define EPISC_REPORT_TASK_PAGE_H
#include "episc_summary.h"
#include <stdio.h>

void print_keys(FILE *out, const episc_summary *summary);

/* The stories as a tree, which forks where they part. */
void print_branches(FILE *out, const episc_summary *summary);

/* A story's steps. With a broken task, which may be NULL, those that it lacks are marked. */
void print_steps(FILE *out, const episc_summary *summary, const episc_finding *found,
                 const episc_broken_task *broken);

void print_troubles(FILE *out, const episc_summary *summary);

#endif
