#include "core/syntax/limits.h"

#include <inttypes.h>

bool has_durations(const catalog *set, episc_limit window) {
    bool found =
        (window.kind != EPISC_NO_LIMIT || !set ? window : set->limit).kind == EPISC_IN_TIME;
    for (size_t i = 0; set && i < set->episodes.count; i++)
        found |= set->episodes.items[i].within.kind == EPISC_IN_TIME;
    for (size_t i = 0; set && i < set->rules.count; i++)
        found |= set->rules.items[i].within.kind == EPISC_IN_TIME;
    return found;
}

static const char *kind_name(episc_limit_kind kind) {
    return kind == EPISC_IN_TIME ? "a duration" : "a length in events";
}

static episc_limit_kind check_rule_kinds(const catalog *set, episc_limit_kind kind) {
    for (const listed_rule *rule = set->rules.items;
         rule < PAST(set->rules.items, set->rules.count); rule++) {
        kind = kind == EPISC_NO_LIMIT ? rule->within.kind : kind;
        if (rule->within.kind != EPISC_NO_LIMIT && rule->within.kind != kind)
            fail_at(set->memory, rule->where,
                    "this expectation's limit is %s, but another in the set is %s; give all limits "
                    "a unit such as s, or none",
                    kind_name(rule->within.kind), kind_name(kind));
    }
    return kind;
}

/* Returns the kind that all limits have. */
static episc_limit_kind check_kinds(const catalog *set, bool is_overridden) {
    episc_limit_kind kind = set->limit.kind;
    const char *first = is_overridden ? "--window" : "the window";
    for (size_t i = 0; i < set->episodes.count; i++) {
        const listed_episode *listed = &set->episodes.items[i];
        if (listed->within.kind == EPISC_NO_LIMIT && set->limit.kind == EPISC_NO_LIMIT &&
            kind != EPISC_NO_LIMIT)
            fail_at(
                set->memory, listed->where,
                "this episode has no limit; add 'within' and one, or a line such as 'window 10'");
        if (listed->within.kind == EPISC_NO_LIMIT && kind == EPISC_NO_LIMIT)
            break;
        if (kind == EPISC_NO_LIMIT) {
            kind = listed->within.kind;
            first = format_text(set->memory, "that on line %" PRIu32, listed->where.line);
        }
        if (listed->within.kind != EPISC_NO_LIMIT && listed->within.kind != kind)
            fail_at(set->memory, listed->where,
                    "this episode's limit is %s, but %s is %s; give all limits a unit such as s, "
                    "or none",
                    kind_name(listed->within.kind), first, kind_name(kind));
    }
    kind = kind != EPISC_NO_LIMIT || set->episodes.count == 0 ? check_rule_kinds(set, kind) : kind;
    if (kind == EPISC_NO_LIMIT && (set->episodes.count > 0 || set->rules.count == 0))
        fail_at(set->memory, (place){set->file, 0, 0, 1},
                "this set has no window; add a line such as 'window 10'");
    return kind;
}

static void settle_null(catalog *set, episc_null null) {
    if (set->in_time && null == EPISC_NULL_INDEPENDENT)
        episc_fail_usage(set->memory, "--null independent counts events, but the set's limits are "
                                      "durations; use --null slide, or limits in events");
    set->null = null != EPISC_NULL_UNSET ? null : set->null;
    if (set->in_time && set->null == EPISC_NULL_INDEPENDENT)
        fail_at(set->memory, set->null_statement,
                "the independent null counts events, but this set's limits are durations; write "
                "'null slide', or limits in events");
    bool has_own = false;
    for (const listed_episode *listed = set->episodes.items;
         listed < PAST(set->episodes.items, set->episodes.count); listed++) {
        has_own |= listed->null != EPISC_NULL_UNSET;
        if (listed->null != EPISC_NULL_UNSET && set->null == EPISC_NULL_INDEPENDENT &&
            null == EPISC_NULL_UNSET)
            fail_at(set->memory, listed->where,
                    "an episode has a null of its own only where the set's is slide or shuffle; "
                    "drop one of the two");
    }
    set->overrides_nulls = null != EPISC_NULL_UNSET;
    if (set->null == EPISC_NULL_UNSET)
        set->null = set->in_time || has_own || (set->rules.count > 0 && set->episodes.count == 0)
                        ? EPISC_NULL_SLIDE
                        : EPISC_NULL_INDEPENDENT;
}

static uint64_t default_tick(const catalog *set) {
    uint64_t tick = EPISC_SECOND;
    for (size_t i = 0; i < set->episodes.count; i++)
        while (limit_of(set, i) % tick != 0)
            tick /= 10;
    for (size_t i = 0; i < set->rules.count; i++)
        while (limit_of_rule(set, &set->rules.items[i]) % tick != 0 &&
               limit_of_rule(set, &set->rules.items[i]) != EPISC_NO_LIMIT_SET &&
               set->episodes.count == 0)
            tick /= 10;
    return tick;
}

void settle_limits(catalog *set, episc_limit window, episc_null null) {
    check_limit(set->memory, "window", window);
    if (window.kind != EPISC_NO_LIMIT)
        set->limit = window;
    set->in_time = check_kinds(set, window.kind != EPISC_NO_LIMIT) == EPISC_IN_TIME;
    settle_null(set, null);
    set->is_timed = true; /* for limit_of */
    uint64_t longest = set->episodes.count ? 0 : set->limit.size;
    bool has_own_limits = false;
    for (size_t i = 0; i < set->episodes.count; i++) {
        longest = episc_max(longest, limit_of(set, i));
        has_own_limits |= set->episodes.items[i].within.kind != EPISC_NO_LIMIT;
    }
    set->has_lengths = false;
    for (size_t i = 0; i < set->rules.count; i++)
        set->has_lengths |=
            !set->in_time && limit_of_rule(set, &set->rules.items[i]) != EPISC_NO_LIMIT_SET;
    set->window = set->in_time ? 1 : (uint32_t)episc_max(longest, 1);
    set->tick = !set->in_time ? 1 : set->tick ? set->tick : default_tick(set);
    set->is_timed = set->null != EPISC_NULL_INDEPENDENT || has_own_limits || set->has_rules;
}
