#include "host/job/windows.h"

#include <inttypes.h>
#include <string.h>

enum { WIDEST_EPISODE = 64 };

const char *episc_shown_key(episc_key_buffer *buffer, episc_text key, episc_format format) {
    size_t size = (size_t)episc_min(key.size, sizeof buffer->text - 1);
    while (size < key.size && size > 0 && ((uint8_t)key.bytes[size] & 0xC0) == 0x80)
        size--;
    for (size_t i = 0; i < size; i++)
        buffer->text[i] = (char)(key.bytes[i] == '\0' ? '+' : key.bytes[i]);
    buffer->text[size] = '\0';
    for (char *at = buffer->text; format != EPISC_JSON && at < buffer->text + size;) {
        const episc_char next = episc_decode(at, (size_t)(buffer->text + size - at));
        memset(at, ' ', episc_is_unprintable(next.code) ? next.size : 0);
        at += next.size;
    }
    return key.size ? buffer->text : NULL;
}

static void put_position(episc_record *record, const char *name, uint64_t position) {
    if (position > 0)
        episc_put_count(record, name, position);
    else
        episc_put_literal(record, name, NULL);
}

static void put_time(episc_record *record, const char *name, const episc_window_place *where,
                     int64_t time) {
    episc_put_literal(
        record, name,
        where->has_times
            ? episc_decimal_digits(episc_written_time(time, where->clock), where->clock.unit).text
            : NULL);
}

void episc_put_window(episc_window_list *list, const episc_window *window,
                      const episc_window_place *where) {
    episc_record *record = &list->record;
    const episc_episode *episode =
        record->header ? &(episc_episode){0} : &list->set->episodes[window->episode];
    const bool is_json = record->format == EPISC_JSON;
    episc_key_buffer key;
    episc_put_text(record, "episode", episode->text);
    put_position(record, "sequence", window->sequence);
    put_position(record, "start", window->start);
    put_position(record, "end", window->end);
    if (is_json || list->has_names)
        episc_put_text(record, "name", episode->name);
    if (is_json ? where->key.size > 0 : list->has_keys)
        episc_put_text(record, "key", episc_shown_key(&key, where->key, record->format));
    if (is_json ? where->has_times : list->has_times) {
        put_time(record, "start_time", where, where->start_time);
        put_time(record, "end_time", where, where->end_time);
    }
    episc_end_row(record);
}

typedef struct {
    episc_window_list list;
    const episc_window_place *where;
    size_t width;
    episc_window *last; /* by episode, if the list drops windows that overlap */
} window_table;

static void print_window(void *context, const episc_window *window) {
    window_table *table = context;
    const episc_window_place *where = table->where;
    FILE *out = table->list.record.out;
    episc_window *last = table->last ? &table->last[window->episode] : NULL;
    if (last && last->sequence == window->sequence && last->end >= window->start)
        return;
    if (last)
        *last = *window;
    if (table->list.record.format != EPISC_TABLE) {
        episc_put_window(&table->list, window, where);
        return;
    }
    const episc_episode *episode = &table->list.set->episodes[window->episode];
    episc_key_buffer key;
    episc_print_padded(out, episode->text, table->width);
    fprintf(out, " %9" PRIu64, window->sequence);
    if (window->start > 0)
        fprintf(out, " %11" PRIu64 " %11" PRIu64, window->start, window->end);
    if (where->has_times)
        fprintf(out, "  %s to %s", episc_time_digits(where->start_time, where->clock).text,
                episc_time_digits(where->end_time, where->clock).text);
    if (where->key.size > 0)
        fprintf(out, "  key %s", episc_shown_key(&key, where->key, EPISC_TABLE));
    fprintf(out, episode->name ? "  (%s)\n" : "\n", episode->name);
}

static void print_heading(window_table *table, bool in_time) {
    const episc_set *set = table->list.set;
    episc_record *record = &table->list.record;
    if (record->format == EPISC_JSON) {
        fprintf(record->out, in_time ? "{\"window\": null" : "{\"window\": %" PRIu32, set->window);
        fputs(", \"windows\": [", record->out);
    } else if (record->format == EPISC_TABLE) {
        for (uint32_t episode = 0; episode < set->episode_count; episode++) {
            const size_t width = episc_display_width(set->episodes[episode].text);
            table->width = width > table->width && width <= WIDEST_EPISODE ? width : table->width;
        }
        fprintf(record->out, in_time ? "%-*s %9s  when\n" : "%-*s %9s %11s %11s\n",
                (int)table->width, "episode", "sequence", "start", "end");
    } else {
        record->header = true;
        episc_put_window(&table->list, &(episc_window){0}, table->where);
    }
}

void episc_list_windows(const episc_job *job, episc_scan *scan) {
    bool has_names = job->timed != NULL;
    for (uint32_t episode = 0; episode < job->set->episode_count; episode++)
        has_names |= job->set->episodes[episode].name != NULL;
    const episc_window_list list = {job->set,
                                    {.out = job->options.out, .format = job->options.format},
                                    has_names,
                                    strstr(job->set->input, "--key") != NULL,
                                    job->in_time || strstr(job->set->input, "--time")};
    window_table table = {list, &scan->place, sizeof "episode" - 1,
                          job->options.disjoint && !job->timed
                              ? POOL_ARRAY(job->memory, episc_window, job->set->episode_count)
                              : NULL};
    print_heading(&table, job->in_time);
    job->scan(job, scan, print_window, &table);
    if (job->options.format == EPISC_JSON)
        fputs("]}\n", job->options.out);
}
