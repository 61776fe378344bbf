/* Episodes go in groups. A group shares the coverage of common ancestors, has its own denominator,
 * and is one thread's task. The results are exact, so the grouping does not show in them. */
#include "model/distribution.h"

#include "model/nearest.h"
#include "stats/parallel.h"

#include <pthread.h>

enum { LARGEST_GROUP = 256, GROUP_BITS = 1 << 27 };

typedef struct {
    const distribution_setup *setup;
    const distribution_request *requests;
    id_vector first_request; /* by group */
    pthread_mutex_t memory_lock;
} distribution_run;

typedef struct {
    distribution_run *run;
    uint32_t window;
    mpz_ptr power; /* D^0 to D^K */
    mpz_ptr sums;  /* the total and the weighted total of one episode, over D^K */
    rounder scratch;
} group_work;

void find_denominator(const distribution_setup *setup, uint32_t state, mpz_ptr denominator) {
    episode order;
    unpack_episode(interner_key(&setup->all->m.states, state), &order);
    mpz_set_ui(denominator, 1);
    for (uint32_t node = 0; node < order.count; node++)
        mpz_lcm(denominator, denominator, mpq_denref(setup->probability[order.label[node]]));
}

/* a * b / denominator, in lowest terms. */
static const char *fraction_text(group_work *work, mpz_srcptr a, mpz_srcptr b,
                                 mpz_srcptr denominator) {
    mpq_t fraction;
    mpq_init(fraction);
    mpz_mul(mpq_numref(fraction), a, b);
    mpz_set(mpq_denref(fraction), denominator);
    mpq_canonicalize(fraction);
    const size_t size =
        mpz_sizeinbase(mpq_numref(fraction), 10) + mpz_sizeinbase(mpq_denref(fraction), 10) + 3;
    pthread_mutex_lock(&work->run->memory_lock);
    char *text = pool_allocate(work->run->setup->memory, size, 1);
    pthread_mutex_unlock(&work->run->memory_lock);
    mpq_get_str(text, 10, fraction);
    mpq_clear(fraction);
    return text;
}

static void add_up(group_work *work, mpz_srcptr minimal, episc_expectation *expected) {
    mpz_ptr total = &work->sums[0];
    mpz_ptr weighted = &work->sums[1];
    mpz_set_ui(total, 0);
    mpz_set_ui(weighted, 0);
    for (uint32_t length = 1; length <= work->window; length++) {
        if (expected->possible && !expected->second_length && mpz_sgn(&minimal[length - 1]))
            expected->second_length = length;
        expected->possible |= mpz_sgn(&minimal[length - 1]) != 0;
        mpz_mul(total, total, &work->power[1]);
        mpz_add(total, total, &minimal[length - 1]);
        mpz_mul(weighted, weighted, &work->power[1]);
        mpz_addmul_ui(weighted, &minimal[length - 1], length);
    }
}

/* minimal[k - 1] is P_k times D^k. */
static void answer(group_work *work, mpz_srcptr minimal, const distribution_request *request) {
    const uint32_t window = work->window;
    mpz_srcptr total = &work->sums[0];
    episc_expectation *expected = request->expected;
    const char **fractions = request->fractions;
    add_up(work, minimal, expected);
    if (fractions)
        fractions[EXACT_WINDOW_PROBABILITY] =
            fraction_text(work, total, work->power, &work->power[window]);
    if (!expected->possible)
        return;
    expected->window_probability = nearest_ratio(&work->scratch, total, &work->power[window]);
    expected->mean = nearest_ratio(&work->scratch, &work->sums[1], total);
    if (fractions)
        fractions[EXACT_MEAN] = fraction_text(work, &work->sums[1], work->power, total);
    for (uint32_t i = 0; i < window; i++) {
        mpz_srcptr scale = &work->power[window - 1 - i];
        request->distribution[i] = nearest_product(&work->scratch, &minimal[i], scale, total);
        if (fractions)
            fractions[EXACT_DISTRIBUTION + i] = fraction_text(work, &minimal[i], scale, total);
    }
}

static coverage cover_requests(pool *memory, const machine *graph, const id_vector *state_of,
                               const distribution_request *requests, size_t count,
                               const exact_model *null) {
    uint32_t *wanted = POOL_ARRAY(memory, uint32_t, count);
    for (size_t i = 0; i < count; i++)
        wanted[i] = state_of->items[requests[i].state];
    return start_coverage(memory, graph, (id_span){wanted, count}, null);
}

/* Equation 1: a window is minimal if it covers the episode, and neither of its two parts that are
 * one event shorter does. Returns K numbers for each request. */
static mpz_ptr find_minimal(pool *memory, const distribution_setup *setup, mpz_srcptr denominator,
                            const distribution_request *requests, size_t count) {
    const machines *all = setup->all;
    const exact_model null = {setup->probability, denominator};
    coverage whole = cover_requests(memory, &all->sm, &all->sm_of, requests, count, &null);
    coverage both = cover_requests(memory, &all->co, &all->co_of, requests, count, &null);
    mpz_ptr minimal = pool_numbers(memory, count * setup->window);
    mpz_ptr twice = pool_numbers(memory, 2);
    mpz_mul_2exp(twice, denominator, 1);
    for (uint32_t length = 1; length <= setup->window; length++) {
        advance_coverage(&whole);
        advance_coverage(&both);
        for (size_t i = 0; i < count; i++) {
            mpz_add(&twice[1], &whole.now[i], &both.now[i]);
            mpz_submul(&twice[1], &whole.next[i], twice);
            mpz_set(&minimal[i * setup->window + length - 1], &twice[1]);
        }
    }
    return minimal;
}

static void run_group(void *context, size_t group) {
    distribution_run *run = context;
    const distribution_setup *setup = run->setup;
    const uint32_t first = run->first_request.items[group];
    const size_t count = run->first_request.items[group + 1] - first;
    pool *memory = pool_new();
    group_work work = {.run = run,
                       .window = setup->window,
                       .power = pool_numbers(memory, setup->window + 1),
                       .sums = pool_numbers(memory, 2)};
    episc_progress("computing distributions: group %zu of %zu", group + 1,
                   run->first_request.count - 1);
    mpz_set_ui(&work.power[0], 1);
    mpz_set_ui(&work.power[1], 1);
    for (size_t i = 0; i < count; i++) {
        find_denominator(setup, run->requests[first + i].state, work.sums);
        mpz_lcm(&work.power[1], &work.power[1], work.sums);
    }
    for (uint32_t exponent = 2; exponent <= setup->window; exponent++)
        mpz_mul(&work.power[exponent], &work.power[exponent - 1], &work.power[1]);
    mpz_srcptr minimal = find_minimal(memory, setup, &work.power[1], run->requests + first, count);
    init_rounder(&work.scratch);
    for (size_t i = 0; i < count; i++)
        answer(&work, minimal + i * setup->window, &run->requests[first + i]);
    clear_rounder(&work.scratch);
    pool_free(memory);
}

/* A group ends when it is full, or its denominator would be much longer than a member's own. */
static void form_groups(distribution_run *run, size_t count, pool *memory) {
    const uint64_t window = run->setup->window;
    mpz_ptr own = pool_numbers(memory, 2);
    mpz_ptr common = own + 1;
    for (uint32_t i = 0, size = 0; i < count; i++, size++) {
        find_denominator(run->setup, run->requests[i].state, own);
        mpz_lcm(common, common, own);
        const uint64_t bits = mpz_sizeinbase(common, 2);
        if (i == 0 || size == LARGEST_GROUP || bits > 2 * mpz_sizeinbase(own, 2) + 32 ||
            size * window * window * bits > GROUP_BITS) {
            PUSH(memory, run->first_request, i);
            mpz_set(common, own);
            size = 0;
        }
    }
    PUSH(memory, run->first_request, (uint32_t)count);
}

void find_distributions(const distribution_setup *setup, const distribution_request *requests,
                        size_t count) {
    pool *memory = pool_new();
    distribution_run run = {setup, requests, {0}, PTHREAD_MUTEX_INITIALIZER};
    form_groups(&run, count, memory);
    episc_parallel(setup->threads, run.first_request.count - 1, run_group, &run);
    pool_free(memory);
}
