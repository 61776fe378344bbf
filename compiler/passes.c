#include "passes.h"

#include "core/lower/kernels.h"
#include "core/lower/laws.h"
#include "core/lower/rules.h"
#include "core/lower/set.h"
#include "core/lower/timed.h"

/* A test needs only M, and that only until it has its tables. Distributions build their own
 * machines, a few episodes at a time. */
static program *start_program(pool *memory, pool *for_machines, const catalog *source,
                              const compile_options *options, bool has_model) {
    program *built = POOL_ARRAY(memory, program, 1);
    if (source->null == EPISC_NULL_INDEPENDENT || has_model)
        *built = *build_machines(for_machines, source, options,
                                 options->is_for_scanner ? ALL_MACHINES : ONLY_M);
    built->source = source;
    return built;
}

static void drop_machines(pool *for_machines, program *built) {
    episc_pool_free(for_machines);
    built->all = NULL;
    built->state_of = built->number_of = NULL;
    built->kind_of = NULL;
}

/* The passes, in order. core/syntax has parsed the set, and gen prints what comes out. */
program *compile_catalog(pool *memory, const catalog *source, const compile_options *options) {
    const bool has_model =
        source->model && !source->in_time &&
        (source->null == EPISC_NULL_INDEPENDENT || (options->is_for_scanner && !source->has_rules));
    pool *for_machines = episc_pool_new(memory);

    check_catalog(source, has_model);
    program *built =
        start_program(memory, for_machines, source, options, has_model); /* M, sm(M), co(M) */
    lower_set(memory, built); /* episodes, labels, symbols' hash */
    if (source->is_timed)
        lower_timed(memory, built, options); /* a start for each node */
    else
        built->set.machine = lower_machine(
            memory, built, (episc_episode *)built->set.episodes); /* M, for the kernels */
    if (source->is_timed)
        lower_rules(memory, built, options); /* steps, keys and expectations */
    built->lines = options->lines;           /* from lower/lines.c */
    if (!options->is_for_scanner)
        drop_machines(for_machines, built);
    if (has_model)
        lower_model(memory, built, options); /* exact distributions, variances */
    return built;
}
