#include "app/job.h"

#include "app/output.h"
#include "app/report.h"
#include "app/saved.h"
#include "stats/parallel.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_SHARDS = 1000000 };

const episc_flag *episc_thread_flags(void) {
    static const episc_flag flags[] = {
        {"threads", "N", "threads to use (all cores); results do not depend on it"},
        {"kernel", "auto|scalar|vector|avx2|avx512", "how to scan (auto); nor on this"},
        {NULL, NULL, NULL}};
    return flags;
}

const episc_flag *episc_report_flags(void) {
    static const episc_flag flags[] = {
        {"min-windows", "N", "test only episodes with at least N windows (20)"},
        {"alpha", "A", "the level that an adjusted P-value must meet (0.05)"},
        {"side", "short|two", "look for short windows, or for long ones too (short)"},
        {"adjust", "bh|by|holm|none", "how to adjust for many tests (bh)"},
        {"all", NULL, "put every episode in the table"},
        {"list-windows", NULL, "list each minimal window instead"},
        {"histogram", NULL, "show observed beside expected window lengths"},
        {NULL, NULL, NULL}};
    return flags;
}

const episc_flag *episc_shard_flags(void) {
    static const episc_flag flags[] = {
        {"save", "FILE", "save the counts instead of reporting them"},
        {"shard", "I/N", "scan only the I-th of N shares of the input, with --save"},
        {"merge", NULL, "the operands are saved counts: add them up"},
        {NULL, NULL, NULL}};
    return flags;
}

static uint64_t count_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint64_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint64_t)online : 1;
}

uint32_t episc_thread_count(const episc_arguments *arguments) {
    const uint64_t wanted = episc_number(arguments, "threads", count_cores(), 1, UINT16_MAX);
    return (uint32_t)episc_min(wanted, EPISC_MAX_THREADS);
}

episc_kernel episc_kernel_choice(const episc_arguments *arguments) {
    const episc_kernel kernel = (episc_kernel)episc_choice(arguments, "kernel", EPISC_AUTO);
    if (kernel > EPISC_VECTOR && kernel > episc_widest_kernel())
        episc_fail("this CPU cannot run --kernel %s; leave the choice to --kernel auto",
                   episc_value(arguments, "kernel"));
    return kernel;
}

static double parse_alpha(const char *text) {
    char *end = NULL;
    const double alpha = strtod(text, &end);
    if (*end || !(alpha > 0 && alpha <= 1))
        episc_fail_usage("--alpha takes a number above 0 and up to 1, not '%s'", text);
    return alpha;
}

static void parse_shard(episc_job *job, const char *text) {
    const char *slash = strchr(text, '/');
    if (!slash || !episc_parse_count(text, (size_t)(slash - text), &job->shard) ||
        !episc_parse_count(slash + 1, strlen(slash + 1), &job->shards) || job->shard < 1 ||
        job->shard > job->shards || job->shards > MOST_SHARDS)
        episc_fail_usage("--shard takes I/N with 1 <= I <= N <= %d, such as 2/8, not '%s'",
                         MOST_SHARDS, text);
    job->shard--;
}

static void refuse_clashes(const episc_arguments *arguments) {
    static const char *const clashes[][2] = {{"list-windows", "histogram"},
                                             {"list-windows", "save"},
                                             {"list-windows", "merge"},
                                             {"histogram", "save"},
                                             {"histogram", "merge"},
                                             {"shard", "merge"},
                                             {"save", "merge"},
                                             {"save", "output"}};
    for (size_t i = 0; i < EPISC_LENGTH(clashes); i++)
        if (episc_value(arguments, clashes[i][0]) && episc_value(arguments, clashes[i][1]))
            episc_fail_usage("--%s does not go with --%s", clashes[i][0], clashes[i][1]);
    if (episc_value(arguments, "shard") && !episc_value(arguments, "save"))
        episc_fail_usage("--shard needs --save FILE: one share alone makes no report");
}

static void note_unchosen_format(const episc_arguments *arguments, const char *formats) {
    const char *path = episc_value(arguments, "output");
    const char *extension = path ? strrchr(path, '.') : NULL;
    if (extension && !episc_value(arguments, "format") &&
        episc_find_choice(formats, extension + 1) > EPISC_TABLE)
        episc_note("%s will hold a plain table; add --format %s to match its name", path,
                   extension + 1);
}

episc_job episc_new_job(const episc_arguments *arguments, const char *formats) {
    refuse_clashes(arguments);
    note_unchosen_format(arguments, formats);
    const char *alpha = episc_value(arguments, "alpha");
    episc_job job = {.threads = episc_thread_count(arguments),
                     .kernel = episc_kernel_choice(arguments),
                     .shards = 1,
                     .merge = episc_value(arguments, "merge") != NULL,
                     .test = {episc_number(arguments, "min-windows", 0, 0, UINT64_MAX),
                              alpha ? parse_alpha(alpha) : EPISC_DEFAULT_ALPHA,
                              (episc_side)episc_choice(arguments, "side", EPISC_SHORT),
                              (episc_adjustment)episc_choice(arguments, "adjust", EPISC_BH)},
                     .format = (episc_format)episc_choice(arguments, "format", EPISC_TABLE),
                     .all = episc_value(arguments, "all") != NULL,
                     .list_windows = episc_value(arguments, "list-windows") != NULL,
                     .histogram = episc_value(arguments, "histogram") != NULL};
    if (episc_value(arguments, "shard"))
        parse_shard(&job, episc_value(arguments, "shard"));
    if (episc_value(arguments, "save"))
        job.save = episc_open_output(episc_value(arguments, "save"));
    else
        job.out = episc_open_output(episc_value(arguments, "output"));
    return job;
}

void episc_set_job(episc_job *job, const episc_set *set, const episc_arguments *arguments) {
    static const char *const standard_input[] = {"-"};
    job->set = set;
    job->layout = (episc_layout){set->split, set->per_line};
    if (!episc_value(arguments, "min-windows"))
        job->test.min_windows = set->min_windows;
    job->paths = arguments->operand_count ? arguments->operands : standard_input;
    job->source_count = job->path_count = arguments->operand_count ? arguments->operand_count : 1;
}

typedef struct {
    uint64_t *counts;
    size_t window;
} length_counter;

static void count_length(void *context, const episc_window *window) {
    const length_counter *counter = context;
    counter->counts[window->episode * counter->window + (window->end - window->start)]++;
}

void episc_gather(const episc_job *job, episc_scan *scan) {
    const episc_set *set = job->set;
    *scan = (episc_scan){0};
    if (!episc_tally_init(&scan->tally, set))
        episc_fail_memory();
    if (job->merge) {
        episc_merge_saved(job, &scan->tally);
    } else if (job->list_windows) {
        episc_list_windows(job, scan);
    } else if (job->histogram) {
        scan->histogram =
            episc_allocate((size_t)set->episode_count * set->window, sizeof(uint64_t));
        length_counter counter = {scan->histogram, set->window};
        episc_scan_input(job, scan, count_length, &counter);
    } else {
        episc_scan_input(job, scan, NULL, NULL);
    }
}

episc_result *episc_judge(const episc_job *job, const episc_scan *scan) {
    episc_result *results = episc_allocate(job->set->episode_count, sizeof *results);
    if (!episc_test_tally(&scan->tally, &job->test, job->threads, results))
        episc_fail_memory();
    episc_clear_progress();
    episc_note_misfit(job, scan, results);
    return results;
}

void episc_free_scan(episc_scan *scan) {
    episc_tally_free(&scan->tally);
    free(scan->histogram);
}

void episc_run_job(const episc_job *job) {
    episc_scan scan;
    episc_gather(job, &scan);
    if (job->save) {
        episc_save_counts(job, &scan);
    } else if (job->list_windows) {
        episc_note_misfit(job, &scan, NULL);
    } else {
        episc_result *results = episc_judge(job, &scan);
        episc_print_report(job, &scan, results);
        free(results);
    }
    episc_free_scan(&scan);
}
