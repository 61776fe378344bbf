/* A summary for programs. */
#include "host/job/windows.h"
#include "report/summary_words.h"

#include <inttypes.h>
#include <math.h>

static void put_span(episc_record *record, const char *name, const episc_summary *summary,
                     uint64_t span) {
    episc_put_literal(record, name,
                      episc_decimal_digits((int64_t)episc_min(span, INT64_MAX),
                                           summary->in_time ? EPISC_SECOND : 1)
                          .text);
}

static void put_symbol(episc_record *record, const char *name, episc_text symbol) {
    if (episc_begin_field(record, name))
        episc_print_json_text(record->out, symbol);
}

static episc_record open_list(episc_record *outer, const char *name) {
    episc_put_literal(outer, name, "[");
    return (episc_record){.out = outer->out, .format = EPISC_JSON};
}

static void put_example(episc_record *record, const episc_summary *summary,
                        const episc_example *example, uint32_t nodes) {
    episc_key_buffer key;
    episc_put_text(record, "key", episc_shown_key(&key, example->key, EPISC_JSON));
    episc_put_literal(
        record, "start_time",
        example->times ? episc_decimal_digits(example->times[0], summary->clock_unit).text : NULL);
    episc_put_literal(
        record, "end_time",
        example->times ? episc_decimal_digits(example->times[nodes - 1], summary->clock_unit).text
                       : NULL);
    episc_put_literal(record, "lines", example->lines ? "[" : NULL);
    for (uint32_t i = 0; example->lines && i < nodes; i++)
        fprintf(record->out, "%" PRIu32 "%s", example->lines[i], i + 1 < nodes ? ", " : "]");
    episc_end_row(record);
}

static void put_figures(episc_record *record, const episc_summary *summary,
                        const episc_finding *found) {
    episc_put_text(record, "episode", found->episode);
    put_span(record, "within", summary, found->within);
    put_span(record, "typical_span", summary, found->typical_span);
    episc_put_count(record, "occurrences", found->occurrences);
    episc_put_real(record, "by_chance", found->by_chance);
    episc_put_real(record, "log10_p", found->log10_p);
    episc_put_count(record, "keys", found->keys);
    episc_put_text(record, "caveat",
                   found->caveat == EPISC_UNCONFIRMED_CAVEAT ? "unconfirmed"
                   : found->caveat == EPISC_CLOCK_CAVEAT     ? "clock"
                   : found->caveat == EPISC_ONE_KEY_CAVEAT   ? "one_key"
                                                             : NULL);
}

static void put_findings(episc_record *outer, const char *name, const episc_summary *summary,
                         const episc_finding *findings, size_t count) {
    episc_record record = open_list(outer, name);
    for (size_t i = 0; i < count; i++) {
        put_figures(&record, summary, &findings[i]);
        episc_put_text(&record, "by", findings[i].by);
        episc_put_text(&record, "null", findings[i].is_shuffled ? "shuffle" : "slide");
        episc_put_real(&record, "share", findings[i].turns ? findings[i].share : NAN);
        put_findings(&record, "variants", summary, findings[i].variants, findings[i].variant_count);
        episc_record examples = open_list(&record, "examples");
        for (size_t j = 0; j < findings[i].example_count; j++)
            put_example(&examples, summary, &findings[i].examples[j], findings[i].node_count);
        putc(']', record.out);
        episc_end_row(&record);
    }
    putc(']', record.out);
}

static void put_links(episc_record *outer, const episc_summary *summary) {
    episc_record record = open_list(outer, "links");
    for (size_t i = 0; i < summary->link_count; i++) {
        const episc_link *link = &summary->links[i];
        put_symbol(&record, "from", link->from);
        put_symbol(&record, "to", link->to);
        put_span(&record, "within", summary, link->within);
        episc_put_count(&record, "occurrences", link->occurrences);
        episc_put_real(&record, "by_chance", link->by_chance);
        episc_put_real(&record, "log10_p", link->log10_p);
        episc_end_row(&record);
    }
    putc(']', record.out);
}

static void put_bursts(episc_record *outer, const episc_summary *summary) {
    episc_record record = open_list(outer, "bursts");
    for (size_t i = 0; i < summary->burst_count; i++) {
        put_symbol(&record, "symbol", summary->bursts[i].symbol);
        episc_put_count(&record, "bursts", summary->bursts[i].bursts);
        episc_put_count(&record, "typical_size", summary->bursts[i].typical_size);
        put_span(&record, "typical_span", summary, summary->bursts[i].typical_span);
        episc_end_row(&record);
    }
    putc(']', record.out);
}

static void put_keys(episc_record *outer, const episc_summary *summary) {
    episc_record record = open_list(outer, "keys");
    for (size_t i = 0; i < summary->key_count; i++) {
        episc_put_text(&record, "name", summary->keys[i].name);
        episc_put_count(&record, "values", summary->keys[i].values);
        episc_put_count(&record, "events", summary->keys[i].events);
        episc_end_row(&record);
    }
    putc(']', record.out);
}

static void put_exceptions(episc_record *outer, const episc_summary *summary) {
    static const char *const kinds[] = {"stopped", "lacking", "slow", "rare"};
    episc_record record = open_list(outer, "exceptions");
    episc_key_buffer key;
    for (const episc_breakage *trouble = summary->troubles;
         trouble < PAST(summary->troubles, summary->trouble_count); trouble++)
        for (const episc_broken_task *task = trouble->tasks;
             task < trouble->tasks + trouble->task_count; task++) {
            episc_put_text(&record, "by", trouble->by);
            episc_put_text(&record, "key", episc_shown_key(&key, task->key, EPISC_JSON));
            episc_put_literal(&record, "time",
                              summary->in_time
                                  ? episc_decimal_digits(task->time, summary->clock_unit).text
                                  : NULL);
            episc_put_literal(&record, "line",
                              task->line ? episc_decimal_digits(task->line, 1).text : NULL);
            episc_put_text(&record, "kind", kinds[trouble->kind]);
            episc_put_text(&record, "reason", trouble->reason);
            episc_end_row(&record);
        }
    putc(']', record.out);
}

static void put_row(episc_record *record, const episc_summary *summary, const episc_finding *found,
                    const char *leader) {
    put_figures(record, summary, found);
    episc_put_text(record, "variant_of", leader);
    episc_put_text(record, "by", found->by);
    episc_end_row(record);
}

void print_summary_records(FILE *out, const episc_summary *summary, episc_format format) {
    episc_record record = {
        .out = out, .format = format, .header = format != EPISC_JSON, .in_lines = true};
    if (format != EPISC_JSON) {
        put_row(&record, summary, &(episc_finding){0}, NULL);
        for (size_t i = 0; i < summary->finding_count; i++) {
            put_row(&record, summary, &summary->findings[i], NULL);
            for (size_t j = 0; j < summary->findings[i].variant_count; j++)
                put_row(&record, summary, &summary->findings[i].variants[j],
                        summary->findings[i].episode);
        }
        return;
    }
    episc_put_count(&record, "events", summary->events);
    episc_put_count(&record, "sequences", summary->sequences);
    episc_put_text(&record, "unit", summary->in_time ? "seconds" : "events");
    episc_put_real(&record, "explained", summary->explained);
    put_findings(&record, "findings", summary, summary->findings, summary->finding_count);
    put_links(&record, summary);
    put_bursts(&record, summary);
    put_keys(&record, summary);
    put_exceptions(&record, summary);
    episc_end_row(&record);
}
