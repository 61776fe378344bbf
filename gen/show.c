#include "gen/show.h"

#include <inttypes.h>
#include <math.h>

#include "base/clock.h"
#include "episc_rules.h"

static bool is_possible(const set_view *view, uint32_t index) {
    return view->set->model && view->set->model->expectations[index].possible;
}

/* The double for one of the values that `fractions` holds, or NaN. */
static double value_of(const set_view *view, uint32_t index, size_t which) {
    if (!is_possible(view, index))
        return view->set->model && which == EPISC_EXACT_WINDOW_PROBABILITY ? 0 : NAN;
    const episc_expectation *expected = &view->set->model->expectations[index];
    if (which < EPISC_EXACT_DISTRIBUTION)
        return which == EPISC_EXACT_MEAN ? expected->mean : expected->window_probability;
    return view->set->model->distributions[(size_t)expected->distribution * view->set->window +
                                           which - EPISC_EXACT_DISTRIBUTION];
}

static void put_value(episc_record *record, const char *name, const set_view *view, uint32_t index,
                      size_t which) {
    if (record->header)
        episc_begin_field(record, name);
    else if (view->fractions)
        episc_put_text(record, name, fractions_of(view, index)[which]);
    else
        episc_put_real(record, name, value_of(view, index, which));
}

static void put_json_distribution(episc_record *record, const set_view *view, uint32_t index) {
    episc_put_literal(record, "distribution", is_possible(view, index) ? "[" : NULL);
    for (size_t i = 0; is_possible(view, index) && i < view->set->window; i++) {
        if (view->fractions)
            fprintf(record->out, "\"%s\"", fractions_of(view, index)[EPISC_EXACT_DISTRIBUTION + i]);
        else
            fputs(episc_exact_digits(value_of(view, index, EPISC_EXACT_DISTRIBUTION + i)).text,
                  record->out);
        fputs(i + 1 < view->set->window ? ", " : "]", record->out);
    }
}

static void put_episode(episc_record *record, const set_view *view, uint32_t index) {
    const episc_episode *listed =
        record->header ? &(episc_episode){0} : &view->set->episodes[index];
    const episc_expectation *expected =
        !record->header && is_possible(view, index) ? &view->set->model->expectations[index] : NULL;
    episc_put_text(record, "name", listed->name);
    episc_put_text(record, "episode", listed->text);
    put_value(record, "window_probability", view, index, EPISC_EXACT_WINDOW_PROBABILITY);
    put_value(record, "expected_mean", view, index, EPISC_EXACT_MEAN);
    episc_put_real(record, "variance", expected ? expected->variance : NAN);
    episc_put_real(record, "fit_variance", expected ? expected->fit_variance : NAN);
    if (record->format == EPISC_JSON)
        put_json_distribution(record, view, index);
    for (size_t i = 0; record->format != EPISC_JSON && i < view->set->window; i++) {
        char name[32];
        snprintf(name, sizeof name, "p_%zu", i + 1);
        put_value(record, name, view, index, EPISC_EXACT_DISTRIBUTION + i);
    }
    if (view->timed)
        episc_put_literal(
            record, "within",
            record->header
                ? NULL
                : episc_limit_number(view->timed->in_time, view->timed->limits[index]).text);
    episc_end_row(record);
}

static void print_value(FILE *out, const char *name, const set_view *view, uint32_t index,
                        size_t which) {
    fprintf(out, "    %-20s%.6g", name, value_of(view, index, which));
    if (view->fractions)
        fprintf(out, " = %s", fractions_of(view, index)[which]);
    putc('\n', out);
}

static void print_sliding(FILE *out, const episc_timed_set *timed, uint32_t index) {
    const uint64_t ticks = episc_max((timed->limits[index] + timed->tick - 1) / timed->tick, 1);
    if (timed->rules && timed->rules->shuffles[index])
        fputs("    shuffled in blocks that part where its events are more than the limit apart\n",
              out);
    else if (timed->episodes[index].cuts == 0)
        fputs("    counted, but not tested: it has a single symbol\n", out);
    else
        fprintf(out, "    %-20s%s%s\n    %-20s%" PRIu32 "\n", "slid in blocks of",
                episc_limit_digits(timed->in_time, EPISC_SHIFTS * ticks * timed->tick).text,
                timed->in_time ? "" : " events", "ways to cut it", timed->episodes[index].cuts);
}

static void print_timed_heading(FILE *out, const episc_timed_set *timed, episc_format format) {
    if (format == EPISC_JSON)
        fprintf(
            out,
            "{\"window\": %s, \"machines\": null, \"unit\": \"%s\", \"tick\": %s, \"episodes\": [",
            timed->window == EPISC_NO_WINDOW
                ? "null"
                : episc_limit_number(timed->in_time, timed->window).text,
            timed->in_time ? "seconds" : "events",
            episc_limit_number(timed->in_time, timed->tick).text);
    else if (timed->in_time)
        fprintf(out,
                "Limits in time, with ticks of %s and ties %s. Chance comes from the data, by the "
                "slide test.\n",
                episc_limit_digits(timed->in_time, timed->tick).text,
                timed->ties_in_order ? "in the file's order" : "unordered");
    else
        fputs("Limits in events. Chance comes from the data, by the slide or shuffle test.\n", out);
}

static void print_episode(FILE *out, const set_view *view, uint32_t index) {
    const episc_episode *listed = &view->set->episodes[index];
    fprintf(out, "\n%s%s%s", listed->name ? listed->name : "", listed->name ? " = " : "",
            listed->text);
    fprintf(out, view->timed ? " within %s\n" : "\n",
            view->timed ? episc_limit_digits(view->timed->in_time, view->timed->limits[index]).text
                        : "");
    if (view->timed && view->timed->slides)
        print_sliding(out, view->timed, index);
    if (view->timed && view->timed->slides && !view->set->model)
        return;
    if (!is_possible(view, index)) {
        fputs(view->set->model ? "    impossible under the model\n"
                               : "    no model; write one, or add --train\n",
              out);
        return;
    }
    const episc_expectation *expected = &view->set->model->expectations[index];
    print_value(out, "window probability", view, index, EPISC_EXACT_WINDOW_PROBABILITY);
    print_value(out, "mean length", view, index, EPISC_EXACT_MEAN);
    fprintf(out, "    %-20s%.6g\n", "variance", expected->variance);
    if (view->set->model->training_events > 0)
        fprintf(out, "    %-20s%.6g\n", "fit variance", expected->fit_variance);
    for (uint32_t length = listed->nodes;
         length <= (expected->second_length
                        ? (view->timed ? view->timed->limits[index] : view->set->window)
                        : listed->nodes);
         length++) {
        char name[32];
        snprintf(name, sizeof name, "P(length %" PRIu32 ")", length);
        print_value(out, name, view, index, EPISC_EXACT_DISTRIBUTION + length - 1);
    }
}

static void print_rules(FILE *out, const episc_rules *rules, episc_format format) {
    episc_record record = {.out = out, .format = format};
    fputs(format == EPISC_JSON ? ", \"expectations\": [" : "\n", out);
    for (const episc_rule *rule = rules->rules; rule < rules->rules + rules->rule_count; rule++) {
        if (format == EPISC_TABLE) {
            fprintf(out, "expect %s%s%s\n", rule->name ? rule->name : "", rule->name ? " = " : "",
                    rule->text);
            continue;
        }
        episc_put_text(&record, "name", rule->name);
        episc_put_text(&record, "expectation", rule->text);
        episc_end_row(&record);
    }
    fputs(format == EPISC_JSON ? "]" : "", out);
}

void print_show(FILE *out, const set_view *view, episc_format format) {

    episc_record record = {
        .out = out, .format = format, .header = format == EPISC_TSV || format == EPISC_CSV};
    if (record.header)
        put_episode(&record, view, 0);
    else if (view->timed && view->states[0] == 0)
        print_timed_heading(out, view->timed, format);
    else
        fprintf(out,
                format == EPISC_JSON
                    ? "{\"window\": %" PRIu32 ", \"machines\": {\"m\": %" PRIu32
                      ", \"sm\": %" PRIu32 ", \"co\": %" PRIu32 "}, \"episodes\": ["
                    : "Windows of up to %" PRIu32 " events. States: M %" PRIu32 ", sm(M) %" PRIu32
                      ", co(M) %" PRIu32 ".\n",
                view->set->window, view->states[0], view->states[1], view->states[2]);
    for (uint32_t i = 0; i < view->set->episode_count; i++) {
        if (format == EPISC_TABLE)
            print_episode(out, view, i);
        else
            put_episode(&record, view, i);
    }
    fputs(format == EPISC_JSON ? "]" : "", out);
    if (view->timed && view->timed->rules && view->timed->rules->rule_count > 0 &&
        (format == EPISC_JSON || format == EPISC_TABLE))
        print_rules(out, view->timed->rules, format);
    fputs(format == EPISC_JSON ? "}\n" : "", out);
}
