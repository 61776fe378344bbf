#include "report/summary_words.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

episc_digits span_digits(const episc_summary *summary, uint64_t span) {
    if (summary->in_time)
        return episc_rough_duration(span);
    episc_digits digits;
    snprintf(digits.text, sizeof digits.text, "%.26s event%s", episc_grouped_digits(span).text,
             episc_plural(span));
    return digits;
}

episc_digits chance_digits(double by_chance) {
    episc_digits digits = episc_grouped_digits((uint64_t)llround(by_chance));
    if (by_chance < 9.95)
        snprintf(digits.text, sizeof digits.text, "%.1f", by_chance);
    return digits;
}

/* Scripts read the number of symbols from "of 7 kinds", so those words stay. */
sentence describe_data_size(const episc_summary *summary) {
    sentence words;
    const episc_clock clock = clock_of_summary(summary);
    const uint64_t parts = summary->tasks ? summary->tasks : summary->sequences;
    const int size =
        snprintf(words.text, sizeof words.text, "%s event%s of %s kind%s in %s %s%s",
                 episc_grouped_digits(summary->events).text, episc_plural(summary->events),
                 episc_grouped_digits(summary->labels).text, episc_plural(summary->labels),
                 episc_grouped_digits(parts).text, summary->tasks ? "task" : "sequence",
                 episc_plural(parts));
    if (summary->in_time && clock.style != EPISC_NUMBERS)
        snprintf(words.text + size, sizeof words.text - (size_t)size, ", from %s to %s.",
                 episc_time_digits(summary->first_time / EPISC_SECOND * EPISC_SECOND, clock).text,
                 episc_time_digits(summary->last_time / EPISC_SECOND * EPISC_SECOND, clock).text);
    else
        snprintf(words.text + size, sizeof words.text - (size_t)size,
                 summary->in_time ? ", over %s." : ".",
                 episc_rough_duration((uint64_t)summary->last_time - (uint64_t)summary->first_time)
                     .text);
    return words;
}

sentence describe_outcome(const episc_summary *summary) {
    sentence words;
    const uint64_t count = summary->finding_count;
    if (count > 0 && summary->story_count == count)
        snprintf(words.text, sizeof words.text, "%s %s %.0f%% of the events. %.200s",
                 episc_grouped_digits(count).text,
                 count == 1 ? "story explains" : "stories explain", floor(100 * summary->explained),
                 describe_broken_tasks(summary).text);
    else if (count > 0)
        snprintf(words.text, sizeof words.text, "%s finding%s explain%s %.*f%% of the events.",
                 episc_grouped_digits(count).text, episc_plural(count), count == 1 ? "s" : "",
                 summary->explained < 0.0095, 100 * summary->explained);
    else if (summary->labels < 2)
        snprintf(
            words.text, sizeof words.text,
            "Nothing beats chance, as an episode needs two different symbols. Check --input and "
            "--event.");
    else if (summary->events == summary->sequences)
        snprintf(words.text, sizeof words.text,
                 "Nothing beats chance, as no sequence has two events. Check --key or --per-line.");
    else
        snprintf(words.text, sizeof words.text,
                 "%s. Every pair of symbols was tried, in either order and in none, up to %s%s "
                 "apart. None comes together %g times as often as chance would have it, at a "
                 "level of %g. --window tries longer delays.%s",
                 summary->link_count ? "No episode beats chance" : "Nothing beats chance",
                 (summary->searched_in_time ? episc_rough_duration
                                            : episc_grouped_digits)(summary->longest_delay)
                     .text,
                 summary->searched_in_time ? "" : " events", summary->min_lift, summary->alpha,
                 summary->link_count ? " The links below meet a lower bar." : "");
    return words;
}

/* A coarse clock cannot time a quick episode. */
static sentence describe_span(const episc_summary *summary, const episc_finding *found) {
    sentence words;
    const uint64_t longest = episc_max(found->within, summary->tick);
    if (summary->in_time && found->within <= summary->tick)
        snprintf(words.text, sizeof words.text, "within %s",
                 longest == EPISC_SECOND ? "a second" : span_digits(summary, longest).text);
    else if (summary->in_time && found->typical_span == 0)
        snprintf(words.text, sizeof words.text, "mostly within %s, %s %s",
                 summary->tick == EPISC_SECOND ? "a second"
                                               : span_digits(summary, summary->tick).text,
                 found->turns ? "at most" : "rarely over", span_digits(summary, longest).text);
    else
        snprintf(words.text, sizeof words.text, "takes %s, %s %s",
                 span_digits(summary, found->typical_span).text,
                 found->turns ? "at most" : "rarely over", span_digits(summary, longest).text);
    return words;
}

sentence describe_figures(const episc_summary *summary, const episc_finding *found) {
    sentence words;
    if (found->turns) {
        snprintf(words.text, sizeof words.text, "%s tasks (%.0f%%); %.200s",
                 episc_grouped_digits(found->occurrences).text, 100 * found->share,
                 describe_span(summary, found).text);
        return words;
    }
    int size = snprintf(words.text, sizeof words.text, "%s times, against %s by chance; %.200s",
                        episc_grouped_digits(found->occurrences).text,
                        chance_digits(found->by_chance).text, describe_span(summary, found).text);
    if (summary->sequences > 1)
        size +=
            snprintf(words.text + size, sizeof words.text - (size_t)size, "; on %s %s%s",
                     episc_grouped_digits(found->keys).text,
                     found->examples[0].key.size ? "key" : "sequence", episc_plural(found->keys));
    if (found->variant_count > 0)
        snprintf(words.text + size, sizeof words.text - (size_t)size, "; %zu variant%s",
                 found->variant_count, episc_plural(found->variant_count));
    return words;
}

sentence describe_key(const episc_log_key *key) {
    sentence words;
    snprintf(words.text, sizeof words.text, "%s value%s in %s event%s.",
             episc_grouped_digits(key->values).text, episc_plural(key->values),
             episc_grouped_digits(key->events).text, episc_plural(key->events));
    return words;
}

const char *describe_lack_of_keys(const episc_summary *summary) {
    return summary->sought_keys && summary->key_count == 0 && summary->labels > 1
               ? "No id or column helps to tell the events apart, so they have no key; --key names "
                 "one."
               : NULL;
}

episc_digits repeat_digits(const episc_turn *turn) {
    episc_digits digits = {""};
    if (turn->most > turn->fewest)
        snprintf(digits.text, sizeof digits.text, "%" PRIu32 " to %" PRIu32 " times", turn->fewest,
                 turn->most);
    else if (turn->most > 1)
        snprintf(digits.text, sizeof digits.text, "%" PRIu32 " times", turn->most);
    return digits;
}

episc_digits delay_digits(const episc_summary *summary, const episc_turn *turn) {
    episc_digits digits = {""};
    if (summary->in_time && turn->typical_delay > 0)
        snprintf(digits.text, sizeof digits.text, "+%.26s",
                 episc_rough_duration(turn->typical_delay).text);
    return digits;
}

sentence describe_broken_tasks(const episc_summary *summary) {
    sentence words = {"No task went wrong."};
    if (summary->broken_tasks > 0)
        snprintf(words.text, sizeof words.text, "%s task%s went wrong, in %s way%s.",
                 episc_grouped_digits(summary->broken_tasks).text,
                 episc_plural(summary->broken_tasks),
                 episc_grouped_digits(summary->trouble_count).text,
                 episc_plural(summary->trouble_count));
    return words;
}

const char *caveat_words(episc_caveat caveat) {
    if (caveat == EPISC_UNCONFIRMED_CAVEAT)
        return "'episc test' does not confirm it on this data.";
    if (caveat == EPISC_CLOCK_CAVEAT)
        return "It keeps a regular beat, so its parts may only share a schedule.";
    return caveat == EPISC_ONE_KEY_CAVEAT
               ? "Most of it is on one key, so it may be a quirk of that one."
               : NULL;
}
