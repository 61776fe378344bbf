#include "host/cli/options.h"

#include "host/cli/output.h"

#include <stdlib.h>
#include <string.h>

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
        {"min-windows", "N", "test only episodes with at least N windows (20; slide: 1)"},
        {"alpha", "A", "the level that an adjusted P-value must meet (0.05)"},
        {"side", "short|two", "look for short windows, or for long ones too (short)"},
        {"adjust", "bh|by|holm|none", "how to adjust for many tests (bh)"},
        {"all", NULL, "put every episode in the table"},
        {"list-windows", NULL, "list each minimal window instead"},
        {"disjoint", NULL, "list only windows that do not overlap, from the left"},
        {"tail", "normal|saddlepoint",
         "how the paper's test turns lengths into P (as in the .ep file)"},
        {"histogram", NULL, "show observed beside expected window lengths"},
        {NULL, NULL, NULL}};
    return flags;
}

const episc_flag *episc_null_flags(void) {
    static const episc_flag flags[] = {
        {"null", "independent|slide|shuffle", "what chance means (as in the .ep file)"},
        {"min-lift", "X", "under slide: how many times chance a count must be (2)"},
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

episc_effort episc_effort_of(const episc_arguments *arguments) {
    return (episc_effort){(uint32_t)episc_number(arguments, "threads", 0, 1, UINT16_MAX),
                          (episc_kernel)episc_choice(arguments, "kernel", EPISC_AUTO)};
}

double episc_alpha_of(const episc_arguments *arguments) {
    const char *text = episc_value(arguments, "alpha");
    char *end = NULL;
    const double alpha = text ? strtod(text, &end) : 0;
    if (text && (*end || !(alpha > 0 && alpha <= 1)))
        episc_die_usage("--alpha takes a number above 0 and up to 1, not '%s'", text);
    return alpha;
}

double episc_lift_of(const episc_arguments *arguments) {
    const char *text = episc_value(arguments, "min-lift");
    char *end = NULL;
    const double lift = text ? strtod(text, &end) : 0;
    if (text && (*end || !(lift >= 0 && lift < 1e300)))
        episc_die_usage("--min-lift takes a number of 0 or more, not '%s'", text);
    return text && lift == 0 ? -1 : lift;
}

static void parse_shard(episc_job_options *job, const char *text) {
    const char *slash = strchr(text, '/');
    if (!slash || !episc_parse_count(text, (size_t)(slash - text), &job->shard) ||
        !episc_parse_count(slash + 1, strlen(slash + 1), &job->shards) || job->shard < 1 ||
        job->shard > job->shards || job->shards > MOST_SHARDS)
        episc_die_usage("--shard takes I/N with 1 <= I <= N <= %d, such as 2/8, not '%s'",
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
            episc_die_usage("--%s does not go with --%s", clashes[i][0], clashes[i][1]);
    if (episc_value(arguments, "disjoint") && !episc_value(arguments, "list-windows") &&
        !episc_value(arguments, "watch"))
        episc_die_usage(
            "--disjoint goes with --list-windows, as the tests count all minimal windows");
    if (episc_value(arguments, "shard") && !episc_value(arguments, "save"))
        episc_die_usage("--shard needs --save FILE: one share alone makes no report");
}

episc_format episc_format_of(const episc_arguments *arguments, const char *formats) {
    const char *path = episc_value(arguments, "output");
    const char *extension = path ? strrchr(path, '.') : NULL;
    if (!extension || episc_value(arguments, "format") ||
        episc_find_choice(EPISC_FORMATS_WITH_HTML, extension + 1) <= EPISC_TABLE)
        return (episc_format)episc_choice(arguments, "format", EPISC_TABLE);
    char note[EPISC_LONGEST_MESSAGE];
    snprintf(note, sizeof note,
             episc_find_choice(formats, extension + 1) < 0
                 ? "%s will hold a plain table, as only episc itself has --format %s"
                 : "%s will hold a plain table; add --format %s to match its name",
             path, extension + 1);
    episc_show_message(NULL, EPISC_NOTE, note);
    return EPISC_TABLE;
}

episc_job_options episc_job_options_of(const episc_arguments *arguments, const char *formats) {
    refuse_clashes(arguments);
    episc_job_options job = {
        .test = {episc_number(arguments, "min-windows", 0, 0, UINT64_MAX),
                 episc_alpha_of(arguments),
                 (episc_side)episc_choice(arguments, "side", EPISC_SHORT),
                 (episc_adjustment)episc_choice(arguments, "adjust", EPISC_BH)},
        .has_min_windows = episc_value(arguments, "min-windows") != NULL,
        .null = (episc_null)(1 + episc_choice(arguments, "null", -1)),
        .min_lift = episc_lift_of(arguments),
        .merge = episc_value(arguments, "merge") != NULL,
        .format = episc_format_of(arguments, formats),
        .all = episc_value(arguments, "all") != NULL,
        .list_windows = episc_value(arguments, "list-windows") != NULL,
        .histogram = episc_value(arguments, "histogram") != NULL,
        .disjoint = episc_value(arguments, "disjoint") != NULL,
        .tail = (episc_tail)(1 + episc_choice(arguments, "tail", -1))};
    if (episc_value(arguments, "shard"))
        parse_shard(&job, episc_value(arguments, "shard"));
    if (episc_value(arguments, "save"))
        job.save = episc_open_output(episc_value(arguments, "save"));
    else if (episc_value(arguments, "follow") || episc_value(arguments, "state"))
        job.out = episc_open_live_output(episc_value(arguments, "output"));
    else
        job.out = episc_open_output(episc_value(arguments, "output"));
    job.colour = job.out && episc_wants_colour(job.out);
    return job;
}
