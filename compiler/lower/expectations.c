#include "lower/expectations.h"

#include "lower/narrow.h"
#include "machine/window.h"
#include "model/distribution.h"
#include "model/nearest.h"
#include "stats/variance.h"

#include <inttypes.h>
#include <math.h>

/* Per unit of the size limit: doubles that one variance may hold, and steps that it may take. */
enum { DOUBLES_PER_SIZE = 8, STEPS_PER_SIZE = 512, MOST_LENGTHS = 1 << 27 };

/* Only the variance reads probabilities as doubles, and below this they no longer move it. */
static const double RAREST = 1e-300;

typedef struct {
    pool *memory;
    pool *scratch;
    program *built;
    const compile_options *options;
    distribution_setup setup;
    episc_expectation *expectations;
    interner shape_keys;
    VECTOR(episc_shape) shapes;
    id_vector steps;
    rounder rounding;
    mpq_t other;
} model_lowering;

static void clear_lowering(void *object) {
    model_lowering *state = object;
    clear_rounder(&state->rounding);
    mpq_clear(state->other);
}

static double to_double(model_lowering *state, mpq_srcptr probability) {
    const double nearest =
        nearest_ratio(&state->rounding, mpq_numref(probability), mpq_denref(probability));
    return mpq_sgn(probability) ? fmax(nearest, RAREST) : 0;
}

static const double *lower_probabilities(model_lowering *state) {
    const catalog *source = state->built->source;
    const uint32_t count = interner_count(&source->symbols);
    mpq_srcptr *exact = POOL_ARRAY(state->scratch, mpq_srcptr, count);
    double *nearest = POOL_ARRAY(state->memory, double, count);
    for (uint32_t id = 1; id < count; id++) {
        exact[id] = probability_in_model(source->model, interner_key(&source->symbols, id));
        nearest[id] = to_double(state, exact[id]);
    }
    state->setup = (distribution_setup){state->built->all, exact, source->window,
                                        state->options->threads, state->memory};
    return nearest;
}

static void check_variance_size(const model_lowering *state, uint32_t index) {
    const uint64_t states =
        state->options->max_states ? state->options->max_states : DEFAULT_MAX_STATES;
    const uint64_t limit = episc_min(SIZE_PER_STATE * states, UINT32_MAX);
    const uint32_t window = state->setup.window;
    const episc_model partial = {.shapes = state->shapes.items, .steps = {state->steps.items, 4}};
    episc_overlap overlap;
    const bool fits =
        episc_overlap_build(&overlap, &partial, (uint32_t)state->shapes.count - 1, window, limit) &&
        episc_paths_size(&overlap, window) <= DOUBLES_PER_SIZE * limit &&
        episc_overlap_work(&overlap, window) <= STEPS_PER_SIZE * limit;
    const bool out_of_memory = overlap.out_of_memory;
    episc_overlap_free(&overlap);
    if (out_of_memory)
        episc_fail_memory(state->memory);
    if (!fits)
        fail_too_large(state->memory, state->built->source, index, "the variance's product machine",
                       "give it fewer nodes or more order, lower the window", state->options);
}

static void check_arithmetic_size(model_lowering *state, uint32_t index) {
    const uint64_t window = state->setup.window;
    mpz_ptr denominator = mpq_numref(state->other);
    find_denominator(&state->setup, state->built->state_of[index], denominator);
    const uint64_t bits = mpz_sizeinbase(denominator, 2);
    if (window * window * bits > MOST_EXACT_BITS)
        fail_at(state->memory, state->built->source->episodes.items[index].where,
                "the exact arithmetic for episode %.300s is too long, as its probabilities have a "
                "denominator of %" PRIu64 " bits; round them, or lower the window to %.0f",
                state->built->set.episodes[index].text, bits,
                floor(sqrt((double)MOST_EXACT_BITS / (double)bits)));
}

static void prepare_episode(model_lowering *state, uint32_t index) {
    episc_expectation *expected = &state->expectations[index];
    episode order;
    episode shape;
    label_list labels;
    packed_episode key;
    unpack_episode(state->built->source->episodes.items[index].packed, &order);
    find_shape(&order, &labels, &shape);
    pack_episode(&shape, &key);
    state->setup.window = (uint32_t)limit_of(state->built->source, index);
    key.words[0] |= state->setup.window << 8; /* A label is small, and a shape has one limit. */
    expected->shape = episc_intern(&state->shape_keys, key.words, key.size);
    if (expected->shape == state->shapes.count) {
        const uint32_t first_step = (uint32_t)state->steps.count;
        const uint32_t states =
            append_window_machine(state->built->all, state->built->state_of[index], &labels,
                                  state->scratch, &state->steps);
        PUSH(state->memory, state->shapes, (episc_shape){states, labels.count, first_step});
        check_variance_size(state, index);
    }
    check_arithmetic_size(state, index);
    mpq_set_ui(state->other, 1, 1);
    for (uint32_t label = 0; label < labels.count; label++)
        mpq_sub(state->other, state->other, state->setup.probability[labels.symbol[label]]);
    expected->other_probability = to_double(state, state->other);
}

static int compare_requests(const void *left, const void *right) {
    const distribution_request *a = left;
    const distribution_request *b = right;
    return a->window != b->window ? COMPARE(a->window, b->window)
                                  : COMPARE(a->distribution, b->distribution);
}

static void answer_by_limit(model_lowering *state, distribution_request *requests, size_t count) {
    if (state->built->limits)
        episc_sort(requests, count, sizeof *requests, compare_requests);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && requests[end].window == requests[first].window)
            end++;
        state->setup.window = requests[first].window;
        find_distributions(&state->setup, requests + first, end - first);
    }
    for (size_t i = 0; state->built->fractions && i < count; i++)
        for (size_t length = requests[i].window;
             requests[i].expected->possible && length < state->built->set.window; length++)
            requests[i].fractions[EPISC_EXACT_DISTRIBUTION + length] = "0";
}

static const double *lower_distributions(model_lowering *state) {
    program *built = state->built;
    const size_t window = built->set.window;
    const size_t episodes = built->set.episode_count;
    if (episodes * window > MOST_LENGTHS)
        episc_fail(state->memory,
                   "episodes times window may be at most %d; split the set, or lower the window",
                   MOST_LENGTHS);
    double *distributions = POOL_ARRAY(state->memory, double, episodes *window);
    distribution_request *requests = POOL_ARRAY(state->scratch, distribution_request, episodes);
    const size_t fractions = fractions_per_episode(built);
    if (state->options->exact)
        built->fractions = POOL_ARRAY(state->memory, const char *, episodes *fractions);
    for (uint32_t i = 0; i < episodes; i++) {
        if (built->set.episodes[i].hypothesis != i)
            continue;
        prepare_episode(state, i);
        const uint32_t row = state->expectations[i].distribution = built->distribution_count++;
        requests[row] = (distribution_request){
            built->state_of[i], &state->expectations[i], distributions + row * window,
            built->fractions ? built->fractions + row * fractions : NULL, state->setup.window};
    }
    answer_by_limit(state, requests, built->distribution_count);
    return distributions;
}

static void lower_variances(model_lowering *state) {
    const episc_set *set = &state->built->set;
    episc_spread *spreads = POOL_ARRAY(state->scratch, episc_spread, set->episode_count);
    episc_progress(state->memory, "computing variances");
    episc_context *context = episc_context_of(state->memory);
    const episc_crew crew = {state->options->threads, &context->stopping};
    const bool done = episc_spread_all(
        &(episc_spread_request){set, NULL, set->window, crew, state->built->limits}, spreads);
    episc_check(context);
    if (!done)
        episc_fail_memory(state->memory);
    for (uint32_t i = 0; i < set->episode_count; i++) {
        state->expectations[i] = state->expectations[set->episodes[i].hypothesis];
        state->expectations[i].variance = spreads[i].variance;
        state->expectations[i].fit_variance = spreads[i].fit_variance;
    }
}

void lower_model(pool *memory, program *built, const compile_options *options) {
    model_lowering *state = POOL_ARRAY(memory, model_lowering, 1);
    *state = (model_lowering){
        .memory = memory, .scratch = episc_pool_new(memory), .built = built, .options = options};
    state->shape_keys.memory = state->scratch;
    state->expectations = POOL_ARRAY(memory, episc_expectation, built->set.episode_count);
    init_rounder(&state->rounding);
    mpq_init(state->other);
    episc_defer(memory, clear_lowering, state);

    episc_model *tables = POOL_ARRAY(memory, episc_model, 1);
    tables->training_events = (double)built->source->model->training_events;
    tables->probability = lower_probabilities(state);
    tables->distributions = lower_distributions(state);
    tables->expectations = state->expectations;
    tables->shape_count = (uint32_t)state->shapes.count;
    tables->shapes = state->shapes.items;
    tables->steps = narrow_array(memory, state->steps.items, state->steps.count, 0);
    built->set.model = tables;
    lower_variances(state);
    episc_pool_free(state->scratch);
}
