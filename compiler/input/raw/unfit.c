#include "input/raw/unfit.h"

#include "base/tasks.h"
#include "host/events/raw.h"

enum { SAMPLED_RUNS = 12, LONGEST_SAMPLED = 1000 };

typedef struct {
    episc_texts texts;
    pool **memory; /* these two are by worker */
    episc_line_reader **readers;
    text_vector *unfit; /* by text */
} unfit_search;

static void find_unfit(void *context, size_t worker, size_t index) {
    const unfit_search *search = context;
    text_vector unfit = {0};
    episc_line line;
    for (episc_text rest = search->texts.items[index]; rest.size > 0;) {
        const episc_text next = episc_cut_line(&rest);
        if (episc_split_line(search->readers[worker], next, &line) == EPISC_NO_LAYOUT)
            PUSH(search->memory[worker], unfit, next);
    }
    search->unfit[index] = unfit;
}

/* Such a line fits only after its heading, so one reader must see all lines. */
static bool has_lines_below(const episc_line_set *set) {
    bool found = false;
    for (uint32_t i = 0; i < set->layout_count; i++)
        found |= set->layouts[i].role == EPISC_BELOW;
    return found;
}

static episc_text as_sampled(pool *memory, episc_text line) {
    while (episc_is_space(line.bytes[line.size - 1]))
        line.size--;
    return copy_text(memory,
                     (episc_text){line.bytes, (size_t)episc_min(line.size, LONGEST_SAMPLED)});
}

static text_vector sample_runs(pool *memory, const text_vector *unfit, size_t texts) {
    text_vector sample = {0};
    size_t count = 0;
    for (size_t i = 0; i < texts; i++)
        count += unfit[i].count;
    const size_t stride = (size_t)episc_max(count / SAMPLED_RUNS, LINES_IN_A_RUN);
    for (size_t i = 0, number = 0; i < texts; i++)
        for (size_t j = 0; j < unfit[i].count; j++, number++)
            if (number % stride < LINES_IN_A_RUN || number + 1 == count)
                PUSH(memory, sample, as_sampled(memory, unfit[i].items[j]));
    return sample;
}

text_vector sample_unfit(pool *memory, episc_texts texts, const episc_line_set *set,
                         uint32_t threads) {
    pool *scratch = episc_pool_new(memory);
    threads = has_lines_below(set) ? 1 : (uint32_t)episc_max(episc_min(threads, texts.count), 1);
    unfit_search search = {texts, POOL_ARRAY(scratch, pool *, threads),
                           POOL_ARRAY(scratch, episc_line_reader *, threads),
                           POOL_ARRAY(scratch, text_vector, texts.count)};
    for (uint32_t worker = 0; worker < threads; worker++) {
        search.memory[worker] = episc_pool_new(scratch);
        search.readers[worker] = episc_new_line_reader(scratch, set);
    }
    episc_share_tasks(scratch, threads, texts.count, find_unfit, &search);
    const text_vector sample = sample_runs(memory, search.unfit, texts.count);
    episc_pool_free(scratch);
    return sample;
}
