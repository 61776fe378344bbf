#include "input/read/row_pieces.h"

#include "base/relay.h"
#include "input/read/forked_rows.h"

/* A fork counts lines from here, so that it takes none for the file's first. */
enum { FORK_LINE = 1 };

/* A fork has a context of its own, so that its failure stops nothing else. */
typedef struct {
    pool *memory; /* in the reader's context */
    episc_context context;
    pool *own;
    const row_format *steps;
    reading how;
    reader in;
    row_collector *rows;
    void *format;
    uint64_t state;
    row_numbering numbers;
} row_fork;

typedef struct {
    episc_piece piece;
    bool is_last;
    row_fork *fork; /* or NULL */
    bool is_read;   /* by the fork, which ended as it began */
} row_piece;

typedef struct {
    reader *in;
    const row_format *steps;
    void *format;
    row_piece pieces[EPISC_RELAY_SLOTS];
} row_relay;

static void end_fork(void *object) {
    row_fork *fork = object;
    if (fork->own)
        episc_pool_free(fork->own);
    episc_end_context(&fork->context);
}

typedef struct {
    row_fork *fork;
    const row_relay *all;
    const row_collector *rows;
} fork_order;

static void copy_reader(void *argument) {
    const fork_order *order = argument;
    const reader *in = order->all->in;
    row_fork *fork = order->fork;
    fork->how = *in->how;
    fork->how.memory = fork->own;
    fork->how.feed = NULL;
    fork->in = (reader){.memory = fork->own,
                        .how = &fork->how,
                        .name = in->name,
                        .log = new_log(fork->own),
                        .cutter = {.source = in->cutter.source}};
    fork->rows = fork_rows(order->rows, &fork->in);
    fork->format = fork->steps->fork(order->all->format, fork->rows);
}

/* Returns NULL if the reader cannot be forked now. */
static row_fork *new_fork(const row_relay *all) {
    uint64_t state = 0;
    const row_collector *rows = all->steps->rows_at_rest(all->format, &state);
    if (!rows || !can_fork_rows(rows))
        return NULL;
    pool *memory = episc_pool_new(all->in->memory);
    row_fork *fork = POOL_ARRAY(memory, row_fork, 1);
    *fork = (row_fork){
        .memory = memory, .steps = all->steps, .state = state, .numbers = {.memory = memory}};
    episc_start_context(&fork->context, NULL);
    fork->own = episc_root_pool(&fork->context);
    episc_defer(memory, end_fork, fork);
    if (!fork->own || !episc_try(&fork->context, copy_reader, &(fork_order){fork, all, rows}))
        episc_fail_memory(memory);
    return fork;
}

static bool take_rows(void *context, size_t slot) {
    row_relay *all = context;
    row_piece *own = &all->pieces[slot];
    const bool has_piece = episc_take_piece(&all->in->cutter, &own->piece);
    own->is_last = all->in->cutter.finished;
    return has_piece;
}

static void take_lines(reader *in, const row_format *steps, void *format) {
    for (fragment part; cut_fragment(in, &part);)
        steps->take(format, part);
}

static void run_fork(void *argument) {
    row_fork *fork = argument;
    take_lines(&fork->in, fork->steps, fork->format);
}

/* A reader's rows, if it is in the state in which the fork was made; else NULL. */
static row_collector *rows_as_forked(const row_fork *fork, const reader *in, const void *format) {
    uint64_t state = 0;
    row_collector *rows = fork->steps->rows_at_rest(format, &state);
    return !in->line_open && state == fork->state ? rows : NULL;
}

static void prepare_rows(void *context, size_t slot) {
    row_relay *all = context;
    row_piece *own = &all->pieces[slot];
    row_fork *fork = own->fork;
    clean_chunk(all->in, &own->piece);
    if (!fork)
        return;
    fork->in.rest = (episc_text){own->piece.text, own->piece.size};
    fork->in.line = FORK_LINE;
    own->is_read =
        episc_try(&fork->context, run_fork, fork) && rows_as_forked(fork, &fork->in, fork->format);
}

/* Returns false if the fork has guessed wrong. */
static bool adopt_rows(const row_relay *all, row_fork *fork) {
    reader *in = all->in;
    row_collector *rows = rows_as_forked(fork, in, all->format);
    if (!rows)
        return false;
    const uint64_t lines_before = in->line - FORK_LINE;
    join_rows(rows, fork->rows, &fork->numbers, lines_before);
    all->steps->join(all->format, fork->format, lines_before);
    in->line = lines_before + fork->in.line;
    return true;
}

static void finish_piece(void *context, size_t slot, bool is_prepared) {
    row_relay *all = context;
    row_piece *own = &all->pieces[slot];
    if (!is_prepared)
        clean_chunk(all->in, &own->piece);
    start_chunk(all->in, &own->piece, own->is_last);
    const bool is_adopted = own->is_read && adopt_rows(all, own->fork);
    if (!is_adopted)
        take_lines(all->in, all->steps, all->format);
    if (own->fork && (!is_adopted || has_many_names(own->fork->rows))) {
        episc_pool_free(own->fork->memory);
        own->fork = NULL;
    }
    own->is_read = false;
    own->fork = own->fork || !is_prepared ? own->fork : new_fork(all);
    if (!own->is_last)
        drain_log(all->in->log);
}

void read_row_pieces(reader *in, const row_format *steps, void *format) {
    const reading *how = in->how;
    if (how->threads < 2 || how->live->is_live || !episc_is_stored(in->cutter.source)) {
        for (fragment part; next_fragment(in, &part);)
            steps->take(format, part);
        return;
    }
    row_relay *all = POOL_ARRAY(in->memory, row_relay, 1);
    *all = (row_relay){.in = in, .steps = steps, .format = format};
    episc_run_relay(in->memory, how->threads,
                    &(episc_relay){take_rows, prepare_rows, finish_piece, all});
}
