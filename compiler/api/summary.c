/* The entry points that make and write a summary. */
#include "report/summary.h"
#include "analysis/tasks/summarize.h"
#include "api/call.h"

enum { DEFAULT_WIDTH = 100, NARROWEST = 60 };

typedef struct {
    const episc_data *data;
    const episc_options *options;
    const episc_summary_options *search;
    const episc_summary *summary;
    const episc_summary_style *style;
    FILE *out;
} summary_call;

static void *summarize(pool *memory, const void *arguments) {
    const summary_call *call = arguments;
    keep_result(memory, call->data->log);
    const episc_summary summary = summarize_data(memory, call->data, call->options, call->search);
    episc_summary *result = new_result(memory, &summary, sizeof summary);
    result->catalog = part_of_result(result, summary.catalog, sizeof(catalog));
    return result;
}

episc_outcome episc_summarize(episc_context *context, const episc_data *data,
                              const episc_options *options, const episc_summary_options *search,
                              const episc_summary **summary) {
    return run_call(context, summarize,
                    &(summary_call){.data = or_defaults(data),
                                    .options = or_defaults(options),
                                    .search = or_defaults(search)},
                    summary);
}

static void *write_summary(pool *memory, const void *arguments) {
    const summary_call *call = arguments;
    const episc_summary_style *style = call->style;
    if (style->format == EPISC_TABLE)
        print_summary_table(
            call->out, call->summary,
            (table_style){style->width ? (size_t)episc_max(style->width, NARROWEST) : DEFAULT_WIDTH,
                          style->colour, style->all});
    else if (style->format == EPISC_HTML)
        print_summary_page(call->out, call->summary);
    else
        print_summary_records(call->out, call->summary, style->format);
    episc_flush(memory, call->out);
    return NULL;
}

episc_outcome episc_write_summary(episc_context *context, const episc_summary *summary,
                                  const episc_summary_style *style, FILE *out) {
    return run_call(context, write_summary,
                    &(summary_call){.summary = summary, .style = or_defaults(style), .out = out},
                    NULL);
}
