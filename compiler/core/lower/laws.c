/* note [Shared laws]
 * Chance treats two episodes alike when they have one shape and their labels have the same
 * probabilities, in turn. They then share a row of `distributions` and a variance. */
#include "core/lower/laws.h"

#include "core/lower/narrow.h"
#include "core/lower/shapes.h"
#include "core/model/distribution.h"
#include "core/model/nearest.h"
#include "core/syntax/steps.h"
#include "test/independent/variance.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_LENGTHS = 1 << 27 };

/* Only the variance reads probabilities as doubles, and below this they no longer move it. */
static const double RAREST = 1e-300;

typedef struct {
    pool *memory;
    pool *scratch;
    program *built;
    const compile_options *options;
    distribution_setup setup;
    episc_expectation *expectations;
    shape_table shapes;
    uint32_t *odds_of; /* by symbol: a number that equally likely symbols share */
    interner laws;
    VECTOR(distribution_request) requests; /* by law */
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

static uint32_t number_integer(interner *integers, mpz_srcptr integer) {
    return episc_intern(integers, mpz_limbs_read(integer), mpz_size(integer) * sizeof(mp_limb_t));
}

static void clear_fraction(void *fraction) {
    mpq_clear(fraction);
}

/* A step's is the sum of its symbols'. One that only an expectation has may be missing. */
static mpq_srcptr probability_of_label(model_lowering *state, episc_text label) {
    const model *null = state->built->source->model;
    if (probability_in_model(null, label))
        return probability_in_model(null, label);
    const episc_texts symbols = step_of_label(state->scratch, label).symbols;
    mpq_ptr sum = episc_allocate(state->memory, 1, sizeof(mpq_t));
    mpq_init(sum);
    episc_defer(state->memory, clear_fraction, sum);
    for (size_t i = 0; i < symbols.count; i++)
        if (probability_in_model(null, symbols.items[i]))
            mpq_add(sum, sum, probability_in_model(null, symbols.items[i]));
    return sum;
}

static const double *lower_probabilities(model_lowering *state) {
    const catalog *source = state->built->source;
    const uint32_t count = interner_count(&source->symbols);
    mpq_srcptr *exact = POOL_ARRAY(state->scratch, mpq_srcptr, count);
    double *nearest = POOL_ARRAY(state->memory, double, count);
    interner integers = {.memory = state->scratch};
    interner fractions = {.memory = state->scratch};
    state->odds_of = POOL_ARRAY(state->scratch, uint32_t, count);
    for (uint32_t id = 1; id < count; id++) {
        exact[id] = probability_of_label(state, interner_key(&source->symbols, id));
        nearest[id] = to_double(state, exact[id]);
        const uint32_t parts[] = {number_integer(&integers, mpq_numref(exact[id])),
                                  number_integer(&integers, mpq_denref(exact[id]))};
        state->odds_of[id] = episc_intern(&fractions, parts, sizeof parts);
    }
    state->setup =
        (distribution_setup){exact, source->window, state->options->threads, state->memory};
    return nearest;
}

static void check_arithmetic_size(model_lowering *state, uint32_t index) {
    const uint64_t window = limit_of(state->built->source, index);
    mpz_ptr denominator = mpq_numref(state->other);
    find_denominator(&state->setup, state->built->source->episodes.items[index].packed,
                     denominator);
    const uint64_t bits = mpz_sizeinbase(denominator, 2);
    if (window * window * bits > MOST_EXACT_BITS)
        fail_at(state->memory, state->built->source->episodes.items[index].where,
                "the exact arithmetic for episode %.300s is too long, as its probabilities have a "
                "denominator of %" PRIu64 " bits; round them, or lower the window to %.0f",
                state->built->set.episodes[index].text, bits,
                floor(sqrt((double)MOST_EXACT_BITS / (double)bits)));
}

static double other_probability(model_lowering *state, const label_list *labels) {
    mpq_set_ui(state->other, 1, 1);
    for (uint32_t label = 0; label < labels->count; label++)
        mpq_sub(state->other, state->other, state->setup.probability[labels->symbol[label]]);
    return to_double(state, state->other);
}

/* Gives an episode its row. The first of a law asks for the rest. */
static void find_law(model_lowering *state, uint32_t index) {
    const catalog *source = state->built->source;
    episc_expectation *expected = &state->expectations[index];
    label_list labels;
    uint32_t key[1 + EPISC_MAX_NODES];
    key[0] = expected->shape = shape_of_episode(&state->shapes, index, &labels);
    for (uint32_t label = 0; label < labels.count; label++)
        key[1 + label] = state->odds_of[labels.symbol[label]];
    expected->distribution = episc_intern(&state->laws, key, (1 + labels.count) * sizeof *key);
    if (expected->distribution < state->requests.count)
        return;
    check_arithmetic_size(state, index);
    expected->other_probability = other_probability(state, &labels);
    PUSH(state->scratch, state->requests,
         (distribution_request){.packed = source->episodes.items[index].packed,
                                .expected = expected,
                                .window = (uint32_t)limit_of(source, index)});
}

static void find_laws(model_lowering *state) {
    const episc_set *set = &state->built->set;
    if ((size_t)set->episode_count * set->window > MOST_LENGTHS)
        episc_fail(state->memory,
                   "episodes times window may be at most %d; split the set, or lower the window",
                   MOST_LENGTHS);
    state->laws.memory = episc_pool_new(state->scratch);
    for (uint32_t i = 0; i < set->episode_count; i++) {
        if (set->episodes[i].hypothesis == i)
            find_law(state, i);
        else
            state->expectations[i] = state->expectations[set->episodes[i].hypothesis];
    }
    episc_pool_free(state->laws.memory);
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
    const size_t rows = state->requests.count;
    const size_t fractions = fractions_per_episode(built);
    double *distributions = POOL_ARRAY(state->memory, double, rows * built->set.window);
    if (state->options->exact)
        built->fractions = POOL_ARRAY(state->memory, const char *, rows *fractions);
    for (size_t row = 0; row < rows; row++) {
        state->requests.items[row].distribution = distributions + row * built->set.window;
        if (built->fractions)
            state->requests.items[row].fractions = built->fractions + row * fractions;
    }
    answer_by_limit(state, state->requests.items, rows);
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
    uint32_t *first_of_row = POOL_ARRAY(state->scratch, uint32_t, state->requests.count);
    for (uint32_t i = 0, rows = 0; i < set->episode_count; i++) {
        episc_expectation *expected = &state->expectations[i];
        if (expected->distribution == rows)
            first_of_row[rows++] = i;
        *expected = state->expectations[first_of_row[expected->distribution]];
        expected->variance = spreads[i].variance;
        expected->fit_variance = spreads[i].fit_variance;
    }
}

void lower_model(pool *memory, program *built, const compile_options *options) {
    model_lowering *state = POOL_ARRAY(memory, model_lowering, 1);
    *state = (model_lowering){
        .memory = memory, .scratch = episc_pool_new(memory), .built = built, .options = options};
    state->shapes = (shape_table){.memory = memory,
                                  .source = built->source,
                                  .options = options,
                                  .keys = {.memory = state->scratch}};
    state->expectations = POOL_ARRAY(memory, episc_expectation, built->set.episode_count);
    init_rounder(&state->rounding);
    mpq_init(state->other);
    episc_defer(memory, clear_lowering, state);

    episc_model *tables = POOL_ARRAY(memory, episc_model, 1);
    tables->training_events = (double)built->source->model->training_events;
    tables->probability = lower_probabilities(state);
    find_laws(state);
    tables->distributions = lower_distributions(state);
    tables->expectations = state->expectations;
    tables->shape_count = (uint32_t)state->shapes.shapes.count;
    tables->shapes = state->shapes.shapes.items;
    tables->steps = narrow_array(memory, state->shapes.steps.items, state->shapes.steps.count, 0);
    built->set.model = tables;
    lower_variances(state);
    episc_pool_free(state->scratch);
}
