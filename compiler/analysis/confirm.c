#include "analysis/confirm.h"

#include <math.h>

#include "analysis/summary/tuning.h"
#include "analysis/test.h"

prepared_set prepare_for_log(pool *memory, const catalog *set, const event_log *log,
                             const episc_options *call, episc_null null) {
    episc_options *options = POOL_ARRAY(memory, episc_options, 1);
    options->effort = call->effort;
    options->null = null;
    return prepare_set(memory, set, options, &(episc_data){.log = log});
}

episc_verdict test_quietly(pool *memory, const catalog *set, const event_log *log,
                           const episc_options *call, double alpha, episc_null null) {
    episc_context_of(memory)->is_quiet = true;
    const prepared_set prepared = prepare_for_log(memory, set, log, call, null);
    const episc_verdict verdict = test_prepared(&prepared, &(episc_data){.log = log},
                                                &(episc_job_options){.test.alpha = alpha}, NULL);
    episc_context_of(memory)->is_quiet = false;
    return verdict;
}

/* The search weighs a pair with its labels' bursts set aside, and the tester with them, which
 * dilutes its lift. So a finding that is significant may lower the set's bar, by a quarter at most.
 */
static bool lowers_lift(catalog *set, const episc_summary *summary,
                        const episc_slide_result *slide) {
    if (!(slide->log_q <= log(summary->alpha) &&
          slide->lift >= fmax(LIFT_SHARE * summary->min_lift, 1)))
        return false;
    set->min_lift =
        fmin(set->min_lift > 0 ? set->min_lift : EPISC_DEFAULT_LIFT, floor(10 * slide->lift) / 10);
    return true;
}

/* Tests all, as the others bear on each one's q, and confirms those that wait. Returns how many
 * still do. */
static size_t try_null(catalog *set, const event_log *log, const episc_options *call,
                       const episc_summary *summary, episc_finding *findings, episc_null null) {
    pool *scratch = episc_pool_new(set->memory);
    const episc_verdict tested = test_quietly(scratch, set, log, call, summary->alpha, null);
    size_t left = 0;
    for (size_t i = 0; i < set->episodes.count; i++) {
        episc_finding *found = &findings[i];
        if (found->caveat == EPISC_UNCONFIRMED_CAVEAT &&
            (tested.results[i].significant || lowers_lift(set, summary, &tested.slides[i]))) {
            found->caveat = EPISC_NO_CAVEAT;
            found->is_shuffled = null == EPISC_NULL_SHUFFLE;
        }
        left += found->caveat == EPISC_UNCONFIRMED_CAVEAT;
    }
    episc_pool_free(scratch);
    return left;
}

void confirm_findings(catalog *set, const event_log *log, const episc_options *call,
                      const episc_summary *summary, episc_finding *findings) {
    for (size_t i = 0; i < set->episodes.count; i++)
        findings[i].caveat =
            findings[i].caveat == EPISC_NO_CAVEAT ? EPISC_UNCONFIRMED_CAVEAT : findings[i].caveat;
    if (set->episodes.count > 0 &&
        try_null(set, log, call, summary, findings, EPISC_NULL_SLIDE) > 0)
        try_null(set, log, call, summary, findings, EPISC_NULL_SHUFFLE);
    for (size_t i = 0; i < set->episodes.count; i++) {
        set->episodes.items[i].null =
            findings[i].is_shuffled ? EPISC_NULL_SHUFFLE : EPISC_NULL_UNSET;
        set->has_rules |= findings[i].is_shuffled || set->min_lift > 0;
    }
}
