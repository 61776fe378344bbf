/* Deals candidates into batches of one shape, and gives each batch only the events near its
 * candidates' rarest symbols. */
#include "analysis/mine/support.h"

#include "analysis/mine/batch.h"
#include "base/tasks.h"
#include "scan/scanner.h"

#include <assert.h>
#include <stdatomic.h>
#include <string.h>

/* The end of a sequence is a step too, with a symbol that no label has. */
enum { MOST_LOCAL_SYMBOLS = 254, END_SYMBOL = 255 };

typedef struct {
    uint32_t shape;
    uint32_t anchor; /* the rarest label */
    uint32_t candidate;
    const uint32_t *labels; /* by the shape's nodes */
} labelling;

typedef struct {
    const log_index *index;
    episc_kernel kernel;
    VECTOR(prefix_lattice) lattices; /* by shape */
    labelling *sorted;
    id_vector first_of_batch;
    uint32_t *supports;
    atomic_size_t next;
} support_count;

static int compare_labellings(const void *left, const void *right) {
    const labelling *a = left;
    const labelling *b = right;
    if (a->shape != b->shape)
        return COMPARE(a->shape, b->shape);
    return a->anchor != b->anchor ? COMPARE(a->anchor, b->anchor)
                                  : COMPARE(a->candidate, b->candidate);
}

static void sort_by_shape(pool *memory, support_count *work, const episc_text *episodes,
                          size_t count) {
    interner shapes = {.memory = memory};
    for (uint32_t i = 0; i < count; i++) {
        episode order;
        shape_node shape[EPISC_MAX_NODES];
        uint32_t labels[EPISC_MAX_NODES];
        unpack_episode(episodes[i], &order);
        strip_labels(&order, shape, labels);
        labelling *entry = &work->sorted[i];
        *entry = (labelling){episc_intern(&shapes, shape, order.count * sizeof *shape),
                             order.label[0], i,
                             (const uint32_t *)(void *)episc_pool_copy(
                                 memory, labels, order.count * sizeof *labels)};
        for (uint32_t node = 1; node < order.count; node++)
            if (positions_of(work->index, order.label[node]).count <
                positions_of(work->index, entry->anchor).count)
                entry->anchor = order.label[node];
        if (entry->shape >= work->lattices.count)
            PUSH(memory, work->lattices, build_lattice(memory, shape, order.count));
    }
    episc_sort(work->sorted, count, sizeof *work->sorted, compare_labellings);
}

static void form_batches(pool *memory, support_count *work, size_t count) {
    const uint32_t lanes = lanes_in_batch(work->kernel, work->index->options->window);
    uint32_t *batch_of_symbol = POOL_ARRAY(memory, uint32_t, work->index->symbols);
    for (uint32_t i = 0, size = 0, symbols = 0; i < count; i++, size++) {
        const labelling *entry = &work->sorted[i];
        const uint32_t nodes = work->lattices.items[entry->shape].nodes;
        if (i == 0 || size == lanes || entry[-1].shape != entry->shape ||
            symbols + nodes > MOST_LOCAL_SYMBOLS) {
            PUSH(memory, work->first_of_batch, i);
            size = symbols = 0;
        }
        for (uint32_t node = 0; node < nodes; node++) {
            symbols += batch_of_symbol[entry->labels[node]] != work->first_of_batch.count;
            batch_of_symbol[entry->labels[node]] = (uint32_t)work->first_of_batch.count;
        }
    }
    PUSH(memory, work->first_of_batch, (uint32_t)count);
}

typedef struct {
    const support_count *work;
    lane_batch batch;
    uint8_t *local;    /* by id + 1, which wraps for the end of a sequence; 0 if it is no step */
    uint64_t *anchors; /* a bit for each position */
    bool is_first_run;
    uint32_t skew; /* added to positions, to keep stretches apart; only differences count */
    uint32_t positions[RUN_STEPS + 1]; /* by step */
} batch_worker;

/* Skipped events only lengthen a gap, and the end of a sequence makes it a whole window. */
static void run_steps(batch_worker *worker) {
    lane_batch *batch = &worker->batch;
    const uint32_t window = batch->window;
    for (size_t step = 0; step < RUN_STEPS; step++) {
        const uint32_t gap = worker->positions[step + 1] - worker->positions[step];
        const uint32_t ends = batch->symbols[step] == END_SYMBOL;
        worker->batch.gaps[step] = (uint16_t)((ends | (gap > window)) ? window : gap);
    }
    run_batch(batch, worker->work->kernel, worker->is_first_run);
    worker->is_first_run = false;
}

/* Adds the batch's events in a range. The newest step waits, as its gap is known only from the
 * next. */
static void add_steps(batch_worker *worker, uint32_t from, uint32_t to) {
    lane_batch *batch = &worker->batch;
    const uint32_t *ids = worker->work->index->data->ids.items;
    const uint8_t *local = worker->local;
    const uint32_t skew = worker->skew;
    size_t steps = batch->steps;
    for (uint32_t at = from; at < to; at++) {
        const uint8_t symbol = local[ids[at] + 1];
        batch->symbols[steps] = symbol;
        worker->positions[steps] = at + skew;
        steps += symbol != 0;
        if (__builtin_expect(steps > RUN_STEPS, 0)) {
            batch->steps = RUN_STEPS;
            run_steps(worker);
            batch->symbols[0] = batch->symbols[RUN_STEPS];
            worker->positions[0] = worker->positions[RUN_STEPS];
            steps = 1;
        }
    }
    batch->steps = (uint32_t)steps;
}

/* A window holds its candidate's anchor, so it lies within K - 1 events of one. The stretches are
 * kept a whole window apart: what lies between them is not looked at. */
static void add_steps_near_anchors(batch_worker *worker) {
    const uint32_t size = (uint32_t)worker->work->index->data->ids.count;
    const uint32_t reach = worker->batch.window - 1;
    uint32_t done = 0;
    for (uint32_t word = 0; word <= size / 64; word++) {
        for (uint64_t *bits = &worker->anchors[word]; *bits; *bits &= *bits - 1) {
            const uint32_t at = 64 * word + (uint32_t)__builtin_ctzll(*bits);
            const uint32_t from = at - (uint32_t)episc_min(reach, at - episc_min(done, at));
            worker->skew += from > done ? worker->batch.window : 0;
            const uint32_t to = (uint32_t)episc_min(at + reach + 1, size);
            add_steps(worker, (uint32_t)episc_max(from, done), to);
            done = to;
        }
    }
}

static void scan_for_batch(batch_worker *worker, const labelling *entries, size_t count) {
    const log_index *index = worker->work->index;
    uint64_t occurrences = 0;
    for (size_t i = 0; i < count; i++)
        if (i == 0 || entries[i].anchor != entries[i - 1].anchor)
            occurrences += positions_of(index, entries[i].anchor).count;
    if (occurrences * index->options->window >= index->data->ids.count) {
        add_steps(worker, 0, (uint32_t)index->data->ids.count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const id_span places = positions_of(index, entries[i].anchor);
        for (size_t j = 0;
             (i == 0 || entries[i].anchor != entries[i - 1].anchor) && j < places.count; j++)
            worker->anchors[places.items[j] / 64] |= (uint64_t)1 << places.items[j] % 64;
    }
    add_steps_near_anchors(worker);
}

static void count_batch(batch_worker *worker, const labelling *entries, size_t count) {
    lane_batch *batch = &worker->batch;
    batch->lattice = &worker->work->lattices.items[entries->shape];
    memset(batch->labels, 0, sizeof batch->labels);
    memset(batch->supports, 0, sizeof batch->supports);
    uint8_t symbols = 0;
    for (size_t lane = 0; lane < count; lane++) {
        for (uint32_t node = 0; node < batch->lattice->nodes; node++) {
            uint8_t *local = &worker->local[entries[lane].labels[node] + 1];
            assert(*local || symbols < MOST_LOCAL_SYMBOLS);
            batch->labels[node][lane] = *local = *local ? *local : ++symbols;
        }
    }
    batch->steps = 0;
    worker->is_first_run = true;
    scan_for_batch(worker, entries, count);
    run_steps(worker);
    for (size_t lane = 0; lane < count; lane++) {
        worker->work->supports[entries[lane].candidate] = batch->supports[lane];
        for (uint32_t node = 0; node < batch->lattice->nodes; node++)
            worker->local[entries[lane].labels[node] + 1] = 0;
    }
}

static void batch_task(void *context, size_t number) {
    (void)number;
    support_count *work = context;
    pool *scratch = episc_pool_new(work->index->memory);
    size_t size = 0;
    for (size_t shape = 0; shape < work->lattices.count; shape++)
        size = (size_t)episc_max(size, batch_workspace_size(&work->lattices.items[shape]));
    char *space = episc_allocate(scratch, size + EPISC_WIDEST_VECTOR, 1);
    batch_worker worker = {
        .work = work,
        .local = POOL_ARRAY(scratch, uint8_t, work->index->symbols + 1),
        .anchors = POOL_ARRAY(scratch, uint64_t, work->index->data->ids.count / 64 + 1)};
    worker.local[0] = END_SYMBOL;
    worker.batch.window = work->index->options->window;
    worker.batch.workspace = space + (-(uintptr_t)space & (EPISC_WIDEST_VECTOR - 1));
    const uint32_t *first = work->first_of_batch.items;
    for (size_t i; (i = atomic_fetch_add(&work->next, 1)) + 1 < work->first_of_batch.count;) {
        episc_progress(scratch, "mining episodes of %u nodes",
                       (unsigned)work->lattices.items->nodes);
        count_batch(&worker, work->sorted + first[i], first[i + 1] - first[i]);
    }
    episc_pool_free(scratch);
}

void count_supports(const log_index *index, const episc_text *episodes, size_t count,
                    uint32_t *supports) {
    const mine_options *options = index->options;
    pool *memory = episc_pool_new(index->memory);
    support_count work = {
        .index = index,
        .kernel = (episc_kernel)episc_max(episc_allowed_kernel(options->kernel), EPISC_VECTOR),
        .sorted = POOL_ARRAY(memory, labelling, count)};
    work.supports = supports;
    sort_by_shape(memory, &work, episodes, count);
    form_batches(memory, &work, count);
    episc_run_tasks(memory, options->threads,
                    episc_min(options->threads, work.first_of_batch.count - 1), batch_task, &work);
    episc_pool_free(memory);
}
