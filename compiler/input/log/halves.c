#include "input/log/halves.h"

enum { ENOUGH_SEQUENCES = 20 };

bool splits_by_sequence(const event_log *log) {
    return log->sequences >= ENOUGH_SEQUENCES;
}

void split_log(pool *memory, const event_log *log, event_log *train, event_log *test) {
    *train = (event_log){.memory = memory,
                         .symbols = log->symbols,
                         .key_names = log->key_names,
                         .clock = log->clock,
                         .is_half = true};
    *test = *train;
    test->keeps_lines = log->keeps_lines;
    for (size_t start = 0, sequence = 0, file = 0; start < log->ids.count; sequence++) {
        for (; file < log->files.count && log->files.items[file].first <= start; file++)
            start_log_file(test, log->files.items[file].name);
        const size_t end = sequence_end(log, start);
        const size_t cut = !splits_by_sequence(log) ? start + (end - start) / 2
                           : sequence % 2           ? start
                                                    : end;
        for (size_t i = start; i < cut; i++)
            add_row(train, (log_row){.id = log->ids.items[i]});
        for (size_t i = cut; i < end; i++)
            add_row(test, row_at(log, i));
        end_log_sequence(train);
        end_log_sequence(test);
        start = end + 1;
    }
}
