#include "analysis/summary/causes.h"

#include <math.h>
#include <string.h>

#include "analysis/summary/tuning.h"

enum {
    KEY_RATE,
    KEY_ACTIVITY,
    OWN_ACTIVITY,
    SLOW_TERMS,
    SCALES = 3,
    NEAR_CROWD = SCALES, /* the terms of a cause after its kernels */
    SLOW_CROWD,
    CAUSE_TERMS,
    FIT_ROUNDS = 30,
    REFIT_ROUNDS = 6,
    MOST_FITTED = 20000
};

/* How far back a cause on any key counts, in its scales, and how far for its general level. */
static const double CROWD_WIDTHS[] = {1.5, 30};

typedef struct {
    uint32_t term;
    float value;
} term_value;

/* The effect's own kernels come first after the slow terms, and then those of each cause. */
typedef struct {
    pool *memory;
    const axis *timeline;
    uint32_t sequences; /* those that are fitted: the first so many */
    size_t terms;
    double *integral;
    VECTOR(term_value) values;
    id_vector ends; /* by event of the effect */
} rate_model;

/* The part of a kernel that lies before the sequence's end. */
static double mass_inside(const axis *timeline, uint32_t sequence, uint32_t event, double scale) {
    const double left =
        (double)(timeline->sequences[sequence + 1].start - timeline->place[event]) / scale;
    return left > FORGOTTEN ? 1 : -expm1(-left);
}

recent_activity measure_activity(pool *memory, const axis *timeline) {
    recent_activity activity = {
        4 * (double)episc_max((uint64_t)reach_of(timeline, timeline->rungs - 1), 1), 0,
        POOL_ARRAY(memory, float, timeline->count), gather_crowd(memory, timeline)};
    for (uint32_t sequence = 0; sequence < timeline->sequence_count; sequence++) {
        double sum = 0;
        for (uint32_t event = timeline->sequences[sequence].first, tied = 0;
             event < timeline->sequences[sequence + 1].first; event++, tied++) {
            if (tied > 0 && timeline->place[event] > timeline->place[event - 1]) {
                sum = (sum + tied) *
                      exp((double)(timeline->place[event - 1] - timeline->place[event]) /
                          activity.scale);
                tied = 0;
            }
            activity.before[event] = (float)(sum / activity.scale);
            activity.integral += mass_inside(timeline, sequence, event, activity.scale);
        }
    }
    return activity;
}

/* One kernel, summed over one label's events, as the effect's events go by. */
typedef struct {
    id_span events;
    size_t next;
    double scale;
    double sum;
    int64_t place;
    uint32_t crowd_label; /* if it is over all keys, and then a box; else 0 */
} running_kernel;

static double kernel_at(const axis *timeline, running_kernel *kernel, uint32_t first_event,
                        int64_t place) {
    if (kernel->next > 0 && kernel->events.items[kernel->next - 1] < first_event)
        kernel->sum = 0;
    for (; kernel->next < kernel->events.count &&
           timeline->place[kernel->events.items[kernel->next]] < place;
         kernel->next++) {
        const uint32_t event = kernel->events.items[kernel->next];
        if (event < first_event ||
            (double)(place - timeline->place[event]) > FORGOTTEN * kernel->scale) {
            kernel->sum = 0;
            continue;
        }
        kernel->sum =
            1 + (kernel->sum > 0
                     ? kernel->sum *
                           exp((double)(kernel->place - timeline->place[event]) / kernel->scale)
                     : 0);
        kernel->place = timeline->place[event];
    }
    const double age = (double)(place - kernel->place) / kernel->scale;
    return kernel->sum > 0 && age <= FORGOTTEN ? kernel->sum * exp(-age) / kernel->scale : 0;
}

static double kernel_integral(const rate_model *fit, const running_kernel *kernel) {
    double integral = 0;
    uint32_t sequence = 0;
    for (size_t i = 0; i < kernel->events.count &&
                       (sequence = sequence_of(fit->timeline, kernel->events.items[i], sequence)) <
                           fit->sequences;
         i++)
        integral += mass_inside(fit->timeline, sequence, kernel->events.items[i], kernel->scale);
    return integral;
}

static void add_value(rate_model *fit, size_t term, double value) {
    if (value > 0)
        PUSH(fit->memory, fit->values, (term_value){(uint32_t)term, (float)value});
}

static void tabulate_terms(rate_model *fit, const recent_activity *activity, id_span events,
                           running_kernel *kernels) {
    const axis *timeline = fit->timeline;
    for (size_t first = 0, end = 0, sequence = 0; first < events.count && first < MOST_FITTED;
         first = end) {
        sequence = sequence_of(timeline, events.items[first], (uint32_t)sequence);
        const axis_sequence *own = &timeline->sequences[sequence];
        while (end < events.count && events.items[end] < own[1].first)
            end++;
        for (size_t i = first; i < end; i++) {
            add_value(fit, KEY_RATE, (double)(end - first) / (double)(own->ticks * timeline->unit));
            add_value(fit, KEY_ACTIVITY, activity->before[events.items[i]]);
            for (size_t term = OWN_ACTIVITY; term < fit->terms; term++)
                add_value(fit, term,
                          kernels[term].crowd_label
                              ? crowd_rate(&activity->everywhere, kernels[term].crowd_label,
                                           events.items[i], kernels[term].scale)
                              : kernel_at(timeline, &kernels[term], own->first,
                                          timeline->place[events.items[i]]));
            PUSH(fit->memory, fit->ends, (uint32_t)fit->values.count);
        }
        fit->sequences = end < events.count ? (uint32_t)sequence + 1 : timeline->sequence_count;
    }
    fit->integral[KEY_RATE] = (double)fit->ends.count;
    const double share = (double)timeline->sequences[fit->sequences].first / timeline->count;
    fit->integral[KEY_ACTIVITY] = activity->integral * share;
    for (size_t term = OWN_ACTIVITY; term < fit->terms; term++)
        fit->integral[term] = kernels[term].crowd_label
                                  ? activity->everywhere.audience[kernels[term].crowd_label] * share
                                  : kernel_integral(fit, &kernels[term]);
}

static double rate_at(const rate_model *fit, const double *weights, size_t event) {
    double rate = 1e-300;
    for (size_t i = event ? fit->ends.items[event - 1] : 0; i < fit->ends.items[event]; i++)
        rate += weights[fit->values.items[i].term] * fit->values.items[i].value;
    return rate;
}

/* Returns the log-likelihood after these rounds. */
static double fit_weights(const rate_model *fit, double *weights, double *shares, int rounds) {
    for (int round = 0; round < rounds; round++) {
        memset(shares, 0, fit->terms * sizeof *shares);
        for (size_t event = 0, i = 0; event < fit->ends.count; event++)
            for (const double inverse = 1 / rate_at(fit, weights, event);
                 i < fit->ends.items[event]; i++)
                shares[fit->values.items[i].term] += fit->values.items[i].value * inverse;
        for (size_t term = 0; term < fit->terms; term++)
            weights[term] *= shares[term] / fmax(fit->integral[term], 1e-9);
    }
    double likelihood = 0;
    for (size_t event = 0; event < fit->ends.count; event++)
        likelihood += log(rate_at(fit, weights, event));
    for (size_t term = 0; term < fit->terms; term++)
        likelihood -= weights[term] * fit->integral[term];
    return likelihood;
}

static running_kernel *start_kernels(const rate_model *fit, const recent_activity *activity,
                                     uint32_t effect, const possible_cause *causes, size_t count) {
    running_kernel *kernels = POOL_ARRAY(fit->memory, running_kernel, fit->terms);
    kernels[OWN_ACTIVITY] = (running_kernel){.events = events_of_label(fit->timeline, effect),
                                             .scale = activity->scale};
    double own_scale = 1;
    for (size_t i = 0; i < count; i++)
        own_scale *= pow(causes[i].scale, 1 / (double)count);
    for (size_t i = 0; i <= count; i++) {
        const possible_cause cause = i ? causes[i - 1] : (possible_cause){effect, own_scale, 0};
        running_kernel *own = kernels + SLOW_TERMS + CAUSE_TERMS * i;
        for (size_t scale = 0; scale < SCALES; scale++)
            own[scale] = (running_kernel){.events = events_of_label(fit->timeline, cause.label),
                                          .scale = cause.scale * pow(3, (double)scale - 1)};
        for (size_t term = NEAR_CROWD; term < CAUSE_TERMS && activity->everywhere.instants; term++)
            own[term] =
                (running_kernel){.scale = fmax(cause.scale, 1) * CROWD_WIDTHS[term - NEAR_CROWD],
                                 .crowd_label = cause.label};
    }
    return kernels;
}

void weigh_causes(pool *memory, const axis *timeline, const recent_activity *activity,
                  uint32_t effect, possible_cause *causes, size_t count) {
    rate_model fit = {.memory = episc_pool_new(memory),
                      .timeline = timeline,
                      .terms = SLOW_TERMS + CAUSE_TERMS * (count + 1)};
    double *weights = POOL_ARRAY(fit.memory, double, 4 * fit.terms);
    double *without = weights + fit.terms;
    double *shares = without + fit.terms;
    fit.integral = shares + fit.terms;
    tabulate_terms(&fit, activity, events_of_label(timeline, effect),
                   start_kernels(&fit, activity, effect, causes, count));
    for (size_t term = 0; term < fit.terms; term++)
        weights[term] = (double)fit.ends.count / (double)fit.terms / fmax(fit.integral[term], 1);
    const double best = fit_weights(&fit, weights, shares, FIT_ROUNDS);
    for (size_t i = 0; i < count; i++) {
        double *dropped = (double *)memcpy(without, weights, fit.terms * sizeof *weights) +
                          SLOW_TERMS + CAUSE_TERMS * (i + 1);
        double explained = 0;
        for (size_t scale = 0; scale < SLOW_CROWD; scale++) {
            explained += dropped[scale] * fit.integral[dropped - without + (ptrdiff_t)scale];
            dropped[scale] = 0;
        }
        causes[i].worth = explained < FEWEST_EXPLAINED
                              ? 0
                              : best - fit_weights(&fit, without, shares, REFIT_ROUNDS);
    }
    episc_pool_free(fit.memory);
}
