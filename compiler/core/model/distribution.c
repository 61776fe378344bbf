/* Episodes go in groups. A group has its own machines and denominator, shares the coverage of
 * common ancestors, and is one thread's task. The results are exact, so the grouping does not show
 * in them. */
#include "core/model/distribution.h"

#include "base/tasks.h"
#include "core/model/model.h"
#include "core/model/nearest.h"

#include <assert.h>
#include <pthread.h>

enum { SMALL_GROUP = 256, LARGEST_GROUP = 1024, GROUPS_PER_THREAD = 3, GROUP_BITS = 1 << 27 };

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
    mpq_t fraction;
    rounder scratch;
} group_work;

void find_denominator(const distribution_setup *setup, episc_text packed, mpz_ptr denominator) {
    episode order;
    unpack_episode(packed, &order);
    mpz_set_ui(denominator, 1);
    for (uint32_t node = 0; node < order.count; node++)
        mpz_lcm(denominator, denominator, mpq_denref(setup->probability[order.label[node]]));
}

/* a * b / denominator, in lowest terms. */
static const char *fraction_text(group_work *work, mpz_srcptr a, mpz_srcptr b,
                                 mpz_srcptr denominator) {
    mpq_ptr fraction = work->fraction;
    episc_context *context = episc_context_of(work->run->setup->memory);
    mpz_mul(mpq_numref(fraction), a, b);
    mpz_set(mpq_denref(fraction), denominator);
    mpq_canonicalize(fraction);
    const size_t size =
        mpz_sizeinbase(mpq_numref(fraction), 10) + mpz_sizeinbase(mpq_denref(fraction), 10) + 3;
    episc_lock(context, &work->run->memory_lock);
    char *text = episc_allocate(work->run->setup->memory, size, 1);
    episc_unlock(context, &work->run->memory_lock);
    check_room_for_gmp(work->run->setup->memory, 8 * (uint64_t)size);
    mpq_get_str(text, 10, fraction);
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
        fractions[EPISC_EXACT_WINDOW_PROBABILITY] =
            fraction_text(work, total, work->power, &work->power[window]);
    if (!expected->possible)
        return;
    expected->window_probability = nearest_ratio(&work->scratch, total, &work->power[window]);
    expected->mean = nearest_ratio(&work->scratch, &work->sums[1], total);
    if (fractions)
        fractions[EPISC_EXACT_MEAN] = fraction_text(work, &work->sums[1], work->power, total);
    for (uint32_t i = 0; i < window; i++) {
        mpz_srcptr scale = &work->power[window - 1 - i];
        request->distribution[i] = nearest_product(&work->scratch, &minimal[i], scale, total);
        if (fractions)
            fractions[EPISC_EXACT_DISTRIBUTION + i] =
                fraction_text(work, &minimal[i], scale, total);
    }
}

/* Returns each request's state of M. The caller has held every episode to its limits. */
static id_span add_requests(machines *all, const distribution_request *requests, size_t count) {
    uint32_t *states = POOL_ARRAY(all->memory, uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        episode order;
        unpack_episode(requests[i].packed, &order);
        allow_states(all, INT32_MAX, INT32_MAX);
        states[i] = add_to_all(all, &order);
        if (all->overflow)
            episc_fail_memory(all->memory);
    }
    return (id_span){states, count};
}

static coverage cover_states(pool *memory, const machine *graph, const id_vector *state_of,
                             id_span states, const exact_model *null) {
    uint32_t *wanted = POOL_ARRAY(memory, uint32_t, states.count);
    for (size_t i = 0; i < states.count; i++)
        wanted[i] = state_of->items[states.items[i]];
    return start_coverage(memory, graph, (id_span){wanted, states.count}, null);
}

/* A copy for reading only, which costs no allocation of its own. */
static void keep_number(pool *memory, mpz_ptr kept, mpz_srcptr number) {
    const size_t limbs = mpz_size(number);
    const void *copy = episc_pool_copy(memory, mpz_limbs_read(number), limbs * sizeof(mp_limb_t));
    mpz_roinit_n(kept, copy, (mp_size_t)limbs);
}

/* For so many numbers as long as D^K, in every thread, and as much again for their growth. */
static void check_room(const distribution_setup *setup, mpz_srcptr denominator, uint64_t numbers) {
    const uint64_t bytes = setup->window * mpz_sizeinbase(denominator, 2) / 8 + 32;
    check_room_for_gmp(setup->memory, 2 * numbers * bytes * setup->threads);
}

/* Equation 1: a window is minimal if it covers the episode, and neither of its two parts that are
 * one event shorter does. Returns K numbers for each request. */
static mpz_ptr find_minimal(pool *memory, const distribution_setup *setup, mpz_srcptr denominator,
                            const distribution_request *requests, size_t count) {
    machines *all = new_machines(memory);
    const id_span states = add_requests(all, requests, count);
    const exact_model null = {setup->probability, denominator};
    coverage whole = cover_states(memory, &all->sm, &all->sm_of, states, &null);
    coverage both = cover_states(memory, &all->co, &all->co_of, states, &null);
    mpz_ptr minimal = POOL_ARRAY(memory, __mpz_struct, count * setup->window);
    mpz_ptr twice = pool_numbers(memory, 2);
    mpz_mul_2exp(twice, denominator, 1);
    check_room(setup, denominator,
               count * setup->window / 2 + 2 * ((uint64_t)whole.count + both.count));
    reserve_coverage(&whole, setup->window * mpz_sizeinbase(denominator, 2));
    reserve_coverage(&both, setup->window * mpz_sizeinbase(denominator, 2));
    for (uint32_t length = 1; length <= setup->window; length++) {
        episc_check(episc_context_of(memory));
        advance_coverage(&whole);
        advance_coverage(&both);
        for (size_t i = 0; i < count; i++) {
            mpz_add(&twice[1], &whole.now[i], &both.now[i]);
            mpz_submul(&twice[1], &whole.next[i], twice);
            assert(mpz_sgn(&twice[1]) >= 0);
            keep_number(memory, &minimal[i * setup->window + length - 1], &twice[1]);
        }
    }
    return minimal;
}

static void clear_work(void *object) {
    group_work *work = object;
    clear_rounder(&work->scratch);
    mpq_clear(work->fraction);
}

static group_work *start_work(pool *memory, distribution_run *run) {
    const uint32_t window = run->setup->window;
    group_work *work = POOL_ARRAY(memory, group_work, 1);
    *work = (group_work){.run = run,
                         .window = window,
                         .power = pool_numbers(memory, window + 1),
                         .sums = pool_numbers(memory, 2)};
    init_rounder(&work->scratch);
    mpq_init(work->fraction);
    episc_defer(memory, clear_work, work);
    return work;
}

/* The last go first, as a mined set ends with its largest episodes. */
static void run_group(void *context, size_t task) {
    distribution_run *run = context;
    const size_t group = run->first_request.count - 2 - task;
    const distribution_setup *setup = run->setup;
    const uint32_t first = run->first_request.items[group];
    const size_t count = run->first_request.items[group + 1] - first;
    pool *memory = episc_pool_new(setup->memory);
    episc_progress(memory, "computing distributions: group %zu of %zu", task + 1,
                   run->first_request.count - 1);
    group_work *work = start_work(memory, run);
    mpz_ptr power = work->power;
    mpz_set_ui(&power[0], 1);
    mpz_set_ui(&power[1], 1);
    for (size_t i = 0; i < count; i++) {
        find_denominator(setup, run->requests[first + i].packed, work->sums);
        mpz_lcm(&power[1], &power[1], work->sums);
    }
    check_room(setup, &power[1], setup->window / 2);
    for (uint32_t exponent = 2; exponent <= setup->window; exponent++)
        mpz_mul(&power[exponent], &power[exponent - 1], &power[1]);
    mpz_srcptr minimal = find_minimal(memory, setup, &power[1], run->requests + first, count);
    for (size_t i = 0; i < count; i++)
        answer(work, minimal + i * setup->window, &run->requests[first + i]);
    episc_pool_free(memory);
}

/* A group ends when it is full, or its denominator would be much longer than a member's own. */
static void form_groups(distribution_run *run, size_t count, pool *memory) {
    const uint64_t window = run->setup->window;
    mpz_ptr own = pool_numbers(memory, 2);
    mpz_ptr common = own + 1;
    const uint64_t share = count / GROUPS_PER_THREAD / run->setup->threads;
    const uint64_t full = episc_min(episc_max(share, SMALL_GROUP), LARGEST_GROUP);
    for (uint32_t i = 0, size = 0; i < count; i++, size++) {
        find_denominator(run->setup, run->requests[i].packed, own);
        mpz_lcm(common, common, own);
        const uint64_t bits = mpz_sizeinbase(common, 2);
        if (i == 0 || size == full || bits > 2 * mpz_sizeinbase(own, 2) + 32 ||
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
    pool *memory = episc_pool_new(setup->memory);
    distribution_run run = {setup, requests, {0}, PTHREAD_MUTEX_INITIALIZER};
    form_groups(&run, count, memory);
    episc_run_tasks(memory, setup->threads, run.first_request.count - 1, run_group, &run);
    episc_pool_free(memory);
}
