#include "input/read/load.h"

#include "input/read/learning.h"
#include "input/read/raw_log.h"

/* Templates are learned from all the files at once, so until then these are held whole. A table's
 * reader may only find out that its events are messages. */
static void read_and_learn(data_files *files, event_log *log) {
    reading *how = files->how;
    event_log *whole = log->drain ? new_log(episc_pool_new(how->memory)) : log;
    whole->keeps_lines = log->keeps_lines;
    read_files(files, 0, files->count, whole);
    if (is_learning(how))
        learn_from_log(how, whole);
    if (whole != log) {
        append_log(log, whole);
        episc_pool_free(whole->memory);
    }
}

static bool may_learn(const reading *how) {
    const episc_input_options *options = &how->options;
    return is_learning(how) ||
           (options->format == EPISC_INPUT_JSONL && options->event.count == 0 && !how->symbols);
}

void read_data(data_files *files, event_log *log) {
    reading *how = files->how;
    if (files->log)
        append_log(log, files->log);
    else if (reads_by_layouts(how))
        read_raw_files(files, log);
    else if (may_learn(how) || !log->drain)
        read_and_learn(files, log);
    else
        read_files(files, 0, files->count, log);
    drain_log(log);
    log->input = files->how->options;
}

const event_log *load_log(data_files *files, bool keeps_lines) {
    if (files->log)
        return files->log;
    event_log *log = new_log(files->how->memory);
    log->keeps_lines = keeps_lines;
    read_data(files, log);
    return log;
}
