#include "job/windows.h"

#include <inttypes.h>

enum { WIDEST_EPISODE = 64 };

typedef struct {
    const episc_set *set;
    episc_record record;
    size_t width;
} window_list;

static void put_window(episc_record *record, const char *episode, const episc_window *window) {
    episc_put_text(record, "episode", episode);
    episc_put_count(record, "sequence", window->sequence);
    episc_put_count(record, "start", window->start);
    episc_put_count(record, "end", window->end);
    episc_end_row(record);
}

static void print_window(void *context, const episc_window *window) {
    window_list *list = context;
    const char *episode = list->set->episodes[window->episode].text;
    if (list->record.format != EPISC_TABLE) {
        put_window(&list->record, episode, window);
        return;
    }
    episc_print_padded(list->record.out, episode, list->width);
    fprintf(list->record.out, " %9" PRIu64 " %11" PRIu64 " %11" PRIu64 "\n", window->sequence,
            window->start, window->end);
}

static void print_heading(window_list *list) {
    episc_record *record = &list->record;
    if (record->format == EPISC_JSON) {
        fprintf(record->out, "{\"window\": %" PRIu32 ", \"windows\": [", list->set->window);
    } else if (record->format == EPISC_TABLE) {
        for (uint32_t episode = 0; episode < list->set->episode_count; episode++) {
            const size_t width = episc_display_width(list->set->episodes[episode].text);
            list->width = width > list->width && width <= WIDEST_EPISODE ? width : list->width;
        }
        fprintf(record->out, "%-*s %9s %11s %11s\n", (int)list->width, "episode", "sequence",
                "start", "end");
    } else {
        record->header = true;
        put_window(record, NULL, &(episc_window){0});
    }
}

void episc_list_windows(const episc_job *job, episc_scan *scan) {
    window_list list = {
        job->set, {.out = job->options.out, .format = job->options.format}, sizeof "episode" - 1};
    print_heading(&list);
    job->scan(job, scan, print_window, &list);
    if (job->options.format == EPISC_JSON)
        fputs("]}\n", job->options.out);
}
