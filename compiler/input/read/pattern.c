#include "input/read/pattern.h"

#include "build_options.h"

#if HAVE_PCRE2
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MOST_STEPS = 10000000 };

struct line_pattern {
    pcre2_code *code;
    pcre2_match_data *found;
    pcre2_match_context *limits;
    VECTOR(episc_text) names;
    id_vector groups; /* by name */
};

static void free_pattern(void *context) {
    line_pattern *pattern = context;
    pcre2_match_context_free(pattern->limits);
    pcre2_match_data_free(pattern->found);
    pcre2_code_free(pattern->code);
}

static const char *describe_error(pool *memory, int error) {
    PCRE2_UCHAR words[200] = "";
    pcre2_get_error_message(error, words, sizeof words);
    return format_text(memory, "%s", (const char *)words);
}

/* Each entry of the table is a group's number in two bytes, and then its name. */
static void list_groups(pool *memory, line_pattern *pattern) {
    uint32_t count = 0;
    uint32_t size = 0;
    PCRE2_SPTR entry = NULL;
    pcre2_pattern_info(pattern->code, PCRE2_INFO_NAMECOUNT, &count);
    pcre2_pattern_info(pattern->code, PCRE2_INFO_NAMEENTRYSIZE, &size);
    pcre2_pattern_info(pattern->code, PCRE2_INFO_NAMETABLE, &entry);
    for (uint32_t i = 0; i < count; i++, entry += size) {
        PUSH(memory, pattern->groups, (uint32_t)entry[0] << 8 | entry[1]);
        PUSH(memory, pattern->names, text_of((const char *)entry + 2));
    }
}

line_pattern *compile_pattern(pool *memory, const char *source) {
    line_pattern *pattern = POOL_ARRAY(memory, line_pattern, 1);
    episc_defer(memory, free_pattern, pattern);
    int error = 0;
    PCRE2_SIZE offset = 0;
    pattern->code =
        pcre2_compile((PCRE2_SPTR)source, PCRE2_ZERO_TERMINATED,
                      PCRE2_UTF | PCRE2_UCP | PCRE2_MATCH_INVALID_UTF, &error, &offset, NULL);
    if (!pattern->code)
        episc_fail_usage(memory, "--pattern is wrong at byte %zu: %s", (size_t)offset,
                         describe_error(memory, error));
    pcre2_jit_compile(pattern->code,
                      PCRE2_JIT_COMPLETE); /* If it cannot, matching is only slower. */
    pattern->found = pcre2_match_data_create_from_pattern(pattern->code, NULL);
    pattern->limits = pcre2_match_context_create(NULL);
    if (!pattern->found || !pattern->limits)
        episc_fail_memory(memory);
    pcre2_set_match_limit(pattern->limits, MOST_STEPS);
    list_groups(memory, pattern);
    return pattern;
}

text_span names_of_groups(const line_pattern *pattern) {
    return (text_span){pattern->names.items, pattern->names.count};
}

static int run_pattern(line_pattern *pattern, episc_text line, uint32_t flags) {
    return pcre2_match(pattern->code, (PCRE2_SPTR)line.bytes, line.size, 0, flags, pattern->found,
                       pattern->limits);
}

bool match_pattern(line_pattern *pattern, const reader *in, episc_text line, episc_text *values) {
    int status = run_pattern(pattern, line, 0);
    status =
        status == PCRE2_ERROR_JIT_STACKLIMIT ? run_pattern(pattern, line, PCRE2_NO_JIT) : status;
    if (status == PCRE2_ERROR_NOMATCH)
        return false;
    if (status < 0)
        fail_line(in, in->line, "--pattern gave up on this line (%s); make it backtrack less",
                  describe_error(in->memory, status));
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(pattern->found);
    for (size_t i = 0; i < pattern->names.count; i++) {
        const PCRE2_SIZE *own = ends + 2 * (size_t)pattern->groups.items[i];
        values[i] = own[0] == PCRE2_UNSET ? text_of("")
                                          : (episc_text){line.bytes + own[0], own[1] - own[0]};
    }
    /* With (?J), groups share a name, and stand side by side in the table. The first that is set
     * counts. */
    for (size_t i = pattern->names.count; i-- > 1;)
        if (values[i - 1].size == 0 &&
            compare_texts(pattern->names.items[i - 1], pattern->names.items[i]) == 0)
            values[i - 1] = values[i];
    return true;
}
#else
line_pattern *compile_pattern(pool *memory, const char *source) {
    (void)source;
    fail_unsupported(memory, "--pattern", "libpcre2-dev");
}

text_span names_of_groups(const line_pattern *pattern) {
    (void)pattern;
    return (text_span){NULL, 0};
}

bool match_pattern(line_pattern *pattern, const reader *in, episc_text line, episc_text *values) {
    (void)pattern;
    (void)in;
    (void)line;
    values[0] = text_of("");
    return false;
}
#endif
