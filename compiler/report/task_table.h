/* A summary's keys, stories and broken tasks, for a terminal. */
#ifndef EPISC_REPORT_TASK_TABLE_H
#define EPISC_REPORT_TASK_TABLE_H
#include "report/screen.h"

void put_keys(screen_writer *page);
void put_stories(screen_writer *page);
void put_troubles(screen_writer *page);

#endif
