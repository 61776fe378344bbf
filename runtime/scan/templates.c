/* note [No place is tried twice]
 * A wildcard takes as little as it can, and more if what follows does not fit, which could take
 * exponential time. But a branch is entered at rising places, and from any place inside a stretch
 * that it has tried, it would try the same ends again. So each remembers how far it got, and the
 * work is at most the branches times the message's length. Places are counted through all
 * messages, which spares clearing that memory. */
#include "scan/templates.h"

#include "scan/blanks.h"

static void follow_branch(episc_matcher *matcher, const episc_branch *branch, const char *at,
                          uint32_t depth);

/* A wildcard runs on over blanks into a word with a digit: a list, or a date and its time. */
static const char *next_value(const char *at, const char *end) {
    const char *word = episc_skip_blanks(at, end);
    for (at = word; at < end && !episc_is_blank(*at); at++)
        if (episc_is_digit(*at))
            return word;
    return NULL;
}

/* After a mark such as = or (, a value may be missing. */
EPISC_INLINE bool may_be_empty(const episc_matcher *matcher, const char *at) {
    return at > matcher->start && !episc_is_blank(at[-1]) && !episc_is_letter(at[-1]) &&
           !episc_is_digit(at[-1]);
}

EPISC_INLINE bool can_stop(const episc_branch *branch, const char *at, const char *end) {
    return at == end || (branch->stops >> (*at & 63) & 1);
}

static void try_wildcard(episc_matcher *matcher, const episc_branch *branch, const char *start,
                         uint32_t depth) {
    const char *end = matcher->end;
    uint64_t *reached = &matcher->reached[branch - matcher->set->branches];
    const bool is_word = branch->kind == EPISC_WORD;
    if (matcher->base + (uint64_t)(start - matcher->start) < *reached)
        return;
    const char *at = is_word || branch->children ? start : end;
    for (bool is_try = !is_word || (can_stop(branch, at, end) && may_be_empty(matcher, at));;
         is_try = true) {
        if (is_try) {
            matcher->trail[depth] = (episc_text){start, (size_t)(at - start)};
            follow_branch(matcher, branch, at, depth + 1);
            if (matcher->best <= branch->best)
                return;
        }
        const char *next = is_word && at < end && episc_is_blank(*at)
                               ? (at > start ? next_value(at, end) : NULL)
                               : at;
        if (!next || next == end)
            break;
        const uint64_t stops = branch->stops;
        for (at = next + 1; at < end && !(stops >> (*at & 63) & 1);)
            at++;
    }
    *reached = matcher->base + (uint64_t)(at - matcher->start);
}

EPISC_INLINE const episc_branch *fixed_child(const episc_line_set *set, const episc_branch *branch,
                                             char next) {
    const uint64_t ones = UINT64_MAX / 255;
    const uint64_t wanted = ones * (uint8_t)(next == '\t' ? ' ' : next);
    for (uint32_t first = 0; first < branch->fixed_children; first += 8) {
        const uint64_t other =
            episc_load_word(set->initials + branch->first_child + first) ^ wanted;
        const uint64_t zeros = (other - ones) & ~other & ones << 7;
        const uint32_t child = first + (zeros ? (uint32_t)__builtin_ctzll(zeros) / 8 : 0);
        if (zeros)
            return child < branch->fixed_children ? &set->branches[branch->first_child + child]
                                                  : NULL;
    }
    return NULL;
}

static void follow_branch(episc_matcher *matcher, const episc_branch *branch, const char *at,
                          uint32_t depth) {
    const episc_line_set *set = matcher->set;
    const char *end = matcher->end;
    /* Where only fixed text can follow, there is nothing to come back to. */
    while (at < end && branch->children == branch->fixed_children) {
        branch = branch->children == 1 ? &set->branches[branch->first_child]
                                       : fixed_child(set, branch, *at);
        at = branch && branch->best < matcher->best
                 ? episc_take_fixed((episc_text){set->bytes + branch->text, branch->size}, at, end)
                 : NULL;
        if (!at)
            return;
    }
    if (at == end && branch->ends - 1 < matcher->best) {
        matcher->best = branch->ends - 1;
        matcher->value_count = depth;
        for (uint32_t i = 0; i < depth; i++)
            matcher->values[i] = matcher->trail[i];
    }
    const episc_branch *fixed = fixed_child(set, branch, (char)(at < end ? *at : ' '));
    const char *after =
        fixed && fixed->best < matcher->best
            ? episc_take_fixed((episc_text){set->bytes + fixed->text, fixed->size}, at, end)
            : NULL;
    if (after)
        follow_branch(matcher, fixed, after, depth);
    for (uint32_t i = branch->fixed_children; i < branch->children; i++)
        if (set->branches[branch->first_child + i].best < matcher->best)
            try_wildcard(matcher, &set->branches[branch->first_child + i], at, depth);
}

uint32_t episc_match_template(episc_matcher *matcher, episc_text message) {
    matcher->start = message.bytes;
    matcher->end = message.bytes + message.size;
    matcher->best = EPISC_NO_TEMPLATE;
    matcher->value_count = 0;
    follow_branch(matcher, matcher->set->branches, message.bytes, 0);
    matcher->base += message.size + 1;
    return matcher->best;
}
