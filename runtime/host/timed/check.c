#include "host/timed/check.h"

#include <inttypes.h>

#include "host/events/order.h"
#include "host/job/misfit.h"
#include "host/job/print.h"
#include "host/job/windows.h"
#include "host/timed/checking.h"
#include "host/timed/state.h"
#include "host/timed/watcher.h"

typedef struct {
    episc_sink sink;
    episc_checking *checking;
    episc_record record;
    episc_state_file *state; /* or NULL */
    uint64_t exceptions;
} exception_printer;

static void print_sentence(const exception_printer *printer, const episc_told_exception *told) {
    const episc_job *job = printer->checking->job;
    const episc_exception *exception = &told->exception;
    const episc_rule *rule = &job->timed->rules->rules[exception->rule];
    FILE *out = printer->record.out;
    episc_key_buffer key;
    if (told->form->has_times)
        fprintf(out, "%s  ", episc_time_digits(exception->time, told->form->clock).text);
    if (exception->name.size > 0)
        fprintf(out, "%s %s: ", job->timed->rules->key_names[rule->key],
                episc_shown_key(&key, exception->name, EPISC_TABLE));
    fputs(told->reason, out);
    if (episc_line_of(exception->line) > 0)
        fprintf(out, " (line %" PRIu64 "%s%s)", episc_line_of(exception->line),
                job->path_count > 1 ? " of " : "",
                job->path_count > 1 ? job->paths[episc_file_of(exception->line)] : "");
    fprintf(out, rule->name ? "  [%s]\n" : "\n", rule->name);
}

static void put_exception(exception_printer *printer, const episc_told_exception *told) {
    const episc_job *job = printer->checking->job;
    const episc_exception *exception = &told->exception;
    const episc_rule *rule = &job->timed->rules->rules[exception->rule];
    episc_record *record = &printer->record;
    episc_key_buffer key;
    episc_put_text(record, "name", rule->name);
    episc_put_text(record, "key", episc_shown_key(&key, exception->name, record->format));
    episc_put_literal(
        record, "time",
        told->form->has_times
            ? episc_decimal_digits(episc_written_time(exception->time, told->form->clock),
                                   told->form->clock.unit)
                  .text
            : NULL);
    episc_put_count(record, "line", episc_line_of(exception->line));
    episc_put_text(record, "by",
                   exception->name.size ? job->timed->rules->key_names[rule->key] : NULL);
    episc_put_text(record, "expectation", rule->text);
    episc_put_text(record, "reason", told->reason);
    episc_put_text(record, "file",
                   job->path_count > 1 ? job->paths[episc_file_of(exception->line)] : NULL);
    episc_end_row(record);
}

static void print_exception(void *context, const episc_told_exception *told) {
    exception_printer *printer = context;
    printer->exceptions++;
    if (printer->record.format == EPISC_TABLE)
        print_sentence(printer, told);
    else
        put_exception(printer, told);
}

static void save_checking(const exception_printer *printer) {
    episc_begin_saving(printer->state);
    episc_save_names(printer->state, &printer->checking->long_names);
    episc_save_checker(printer->state, printer->checking->checker);
    episc_finish_saving(printer->state);
}

static void restore_checking(const exception_printer *printer) {
    episc_restore_names(printer->state, &printer->checking->long_names);
    episc_reserve_waits(printer->checking, episc_saved_keys(printer->state));
    episc_restore_checker(printer->state, printer->checking->checker);
    printer->checking->form.clock = episc_saved_clock(printer->state);
}

static void take_checked(episc_sink *sink, const episc_event *event) {
    episc_sink *inner = &((exception_printer *)sink)->checking->sink;
    inner->take(inner, event);
}

static void pause_checked(episc_sink *sink, episc_pause pause) {
    const exception_printer *printer = (exception_printer *)sink;
    episc_checking *checking = printer->checking;
    checking->sink.pause(&checking->sink, pause);
    episc_flush_live(checking->job->memory, checking->job->options.out, pause.is_quiet);
    if (printer->state && episc_is_save_due(printer->state, checking->events + printer->exceptions))
        save_checking(printer);
}

static void end_checked(episc_sink *sink) {
    episc_sink *inner = &((exception_printer *)sink)->checking->sink;
    inner->end(inner);
}

static void note_exceptions(const exception_printer *printer) {
    const episc_checking *checking = printer->checking;
    const episc_job *job = checking->job;
    uint64_t undecided = 0;
    for (uint32_t i = 0; i < job->timed->rules->rule_count; i++)
        undecided += episc_checker_count(checking->checker, i).undecided;
    if (checking->events > 0 && !printer->state)
        episc_note_unseen(job->memory, job->set, checking->occurrences);
    if (undecided > 0)
        episc_note(job->memory, "%s case%s undecided, as the log starts or ends within the limit",
                   episc_grouped_digits(undecided).text, undecided == 1 ? " is" : "s are");
    episc_note(job->memory, "%s exception%s in %s event%s",
               printer->exceptions ? episc_grouped_digits(printer->exceptions).text : "no",
               episc_plural(printer->exceptions), episc_grouped_digits(checking->events).text,
               episc_plural(checking->events));
}

uint64_t episc_check_job(const episc_job *job, const char *state) {
    if (!job->timed || !job->timed->rules || job->timed->rules->rule_count == 0)
        episc_fail(job->memory,
                   "%s has no expectations to check; add a line such as 'expect reply after query "
                   "within 2s'",
                   job->set->source);
    exception_printer printer = {.sink = {take_checked, pause_checked, end_checked},
                                 .checking = episc_new_checking(job),
                                 .record = {.out = job->options.out,
                                            .format = job->options.format,
                                            .header = episc_needs_header(job),
                                            .in_lines = true}};
    episc_orderer *order = episc_new_orderer(job->memory, job->paths, job->live, &printer.sink);
    printer.checking->tell = print_exception;
    printer.checking->context = &printer;
    if (printer.record.header)
        put_exception(&printer, &(episc_told_exception){.form = &printer.checking->form});
    printer.state = state ? episc_open_state(job, state, "check", order) : NULL;
    if (printer.state && episc_has_saved_state(printer.state))
        restore_checking(&printer);
    job->feed(job, order);
    episc_flush(job->memory, job->options.out);
    if (printer.state)
        save_checking(&printer);
    note_exceptions(&printer);
    return printer.exceptions;
}
