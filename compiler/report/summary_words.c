#include "report/summary_words.h"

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

sentence describe_data_size(const episc_summary *summary) {
    sentence words;
    const episc_clock clock = clock_of_summary(summary);
    const int size =
        snprintf(words.text, sizeof words.text, "%s event%s of %s kind%s in %s sequence%s",
                 episc_grouped_digits(summary->events).text, episc_plural(summary->events),
                 episc_grouped_digits(summary->labels).text, episc_plural(summary->labels),
                 episc_grouped_digits(summary->sequences).text, episc_plural(summary->sequences));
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
    if (count > 0)
        snprintf(words.text, sizeof words.text, "%s finding%s explain%s %.*f%% of the events.",
                 episc_grouped_digits(count).text, episc_plural(count), count == 1 ? "s" : "",
                 summary->explained < 0.0095, 100 * summary->explained);
    else if (summary->labels < 2)
        snprintf(words.text, sizeof words.text,
                 "Nothing beats chance, as an episode needs two kinds of event. Check --input and "
                 "--event.");
    else if (summary->events == summary->sequences)
        snprintf(words.text, sizeof words.text,
                 "Nothing beats chance, as no sequence has two events. Check --key or --per-line.");
    else
        snprintf(words.text, sizeof words.text,
                 "%s. Every pair of labels was tried, in either order and in none, up to %s%s "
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

sentence describe_figures(const episc_summary *summary, const episc_finding *found) {
    sentence words;
    int size = snprintf(
        words.text, sizeof words.text, "%s times, against %s by chance; takes %s, rarely over %s",
        episc_grouped_digits(found->occurrences).text, chance_digits(found->by_chance).text,
        span_digits(summary, found->typical_span).text, span_digits(summary, found->within).text);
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

const char *caveat_words(episc_caveat caveat) {
    if (caveat == EPISC_CLOCK_CAVEAT)
        return "It keeps a regular beat, so its parts may only share a schedule.";
    return caveat == EPISC_ONE_KEY_CAVEAT
               ? "Most of it is on one key, so it may be a quirk of that one."
               : NULL;
}
