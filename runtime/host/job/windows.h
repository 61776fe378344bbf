/* --list-windows */
#ifndef EPISC_JOB_WINDOWS_H
#define EPISC_JOB_WINDOWS_H

#include "host/job/report.h"

/* Scans, and prints each window as it closes. */
void episc_list_windows(const episc_job *job, episc_scan *scan);

typedef struct {
    const episc_set *set;
    episc_record record;
    bool has_names; /* these three choose the columns of TSV and CSV */
    bool has_keys;
    bool has_times;
} episc_window_list;

/* A place of 0 in the window is null. */
void episc_put_window(episc_window_list *list, const episc_window *window,
                      const episc_window_place *where);

typedef struct {
    char text[4096];
} episc_key_buffer;

/* With '+' between its columns, and safe in the format. NULL for an empty one. */
const char *episc_shown_key(episc_key_buffer *buffer, episc_text key, episc_format format);

#endif
