/* One run of scan, test and report. A scanner and `episc test` both come through here, which is
 * why they print the same bytes. */
#ifndef EPISC_APP_JOB_H
#define EPISC_APP_JOB_H

#include "app/flags.h"
#include "app/pieces.h"
#include "stats/test.h"

typedef enum { EPISC_TABLE, EPISC_TSV, EPISC_CSV, EPISC_JSON, EPISC_HTML } episc_format;

/* The choices of --format, in that order. Only episc itself writes HTML. */
#define EPISC_FORMATS "table|tsv|csv|json"
#define EPISC_FORMATS_WITH_HTML EPISC_FORMATS "|html"

enum { EPISC_SAMPLE_SIZE = 4096 };

typedef struct episc_job episc_job;

struct episc_job {
    const episc_set *set;
    const char *const *paths;
    size_t path_count;
    size_t source_count; /* what `open` gives; one source may stand for all paths */
    episc_source *(*open)(const episc_job *job, size_t index);
    void *context; /* for `open` */
    episc_layout layout;

    uint32_t threads;
    episc_kernel kernel;
    uint64_t shard; /* from 0 */
    uint64_t shards;
    bool merge;

    episc_test_options test;
    episc_format format;
    bool all;
    bool list_windows;
    bool histogram;
    FILE *out;
    FILE *save;
};

/* What a scan leaves. */
typedef struct {
    episc_tally tally;
    uint64_t *histogram;   /* by episode and length - 1, if the job asks for it */
    uint64_t input_digest; /* if the job saves: the same in each shard of one input */
    size_t sample_size;    /* the first text read, to explain a scan that finds nothing */
    char sample[EPISC_SAMPLE_SIZE];
    episc_layout sample_layout;
} episc_scan;

const episc_flag *episc_thread_flags(void);
const episc_flag *episc_report_flags(void);
const episc_flag *episc_shard_flags(void);

uint32_t episc_thread_count(const episc_arguments *arguments);
episc_kernel episc_kernel_choice(const episc_arguments *arguments);

/* Reads the flags above, and opens the outputs. `formats` are what --format offers. */
episc_job episc_new_job(const episc_arguments *arguments, const char *formats);

/* Gives the job its set, whose min-windows and layout hold unless the flags say otherwise. */
void episc_set_job(episc_job *job, const episc_set *set, const episc_arguments *arguments);

/* Scans or merges, then saves or reports. The caller commits the outputs. */
void episc_run_job(const episc_job *job);

/* The two halves of that. Free the scan with episc_free_scan, and the results with free. */
void episc_gather(const episc_job *job, episc_scan *scan);
episc_result *episc_judge(const episc_job *job, const episc_scan *scan);
void episc_free_scan(episc_scan *scan);

/* Scans the job's input into scan->tally. A callback confines it to one thread. */
void episc_scan_input(const episc_job *job, episc_scan *scan, episc_window_callback *callback,
                      void *context);

/* Says where the data is plainly not what the model describes. */
void episc_note_misfit(const episc_job *job, const episc_scan *scan, const episc_result *results);

#endif
