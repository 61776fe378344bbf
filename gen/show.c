#include "gen/show.h"

#include <inttypes.h>
#include <math.h>

static bool is_possible(const program *built, uint32_t index) {
    return built->set.model && built->set.model->expectations[index].possible;
}

/* The double for one of the values that `fractions` holds, or NaN. */
static double value_of(const program *built, uint32_t index, size_t which) {
    if (!is_possible(built, index))
        return built->set.model && which == EXACT_WINDOW_PROBABILITY ? 0 : NAN;
    const episc_expectation *expected = &built->set.model->expectations[index];
    if (which < EXACT_DISTRIBUTION)
        return which == EXACT_MEAN ? expected->mean : expected->window_probability;
    return built->set.model->distributions[(size_t)expected->distribution * built->set.window +
                                           which - EXACT_DISTRIBUTION];
}

static void put_value(episc_record *record, const char *name, const program *built, uint32_t index,
                      size_t which) {
    if (record->header)
        episc_begin_field(record, name);
    else if (built->fractions)
        episc_put_text(record, name, fractions_of(built, index)[which]);
    else
        episc_put_real(record, name, value_of(built, index, which));
}

static void put_json_distribution(episc_record *record, const program *built, uint32_t index) {
    episc_put_literal(record, "distribution", is_possible(built, index) ? "[" : NULL);
    for (size_t i = 0; is_possible(built, index) && i < built->set.window; i++) {
        if (built->fractions)
            fprintf(record->out, "\"%s\"", fractions_of(built, index)[EXACT_DISTRIBUTION + i]);
        else
            fputs(episc_exact_digits(value_of(built, index, EXACT_DISTRIBUTION + i)).text,
                  record->out);
        fputs(i + 1 < built->set.window ? ", " : "]", record->out);
    }
}

static void put_episode(episc_record *record, const program *built, uint32_t index) {
    const episc_episode *listed =
        record->header ? &(episc_episode){0} : &built->set.episodes[index];
    const episc_expectation *expected = !record->header && is_possible(built, index)
                                            ? &built->set.model->expectations[index]
                                            : NULL;
    episc_put_text(record, "name", listed->name);
    episc_put_text(record, "episode", listed->text);
    put_value(record, "window_probability", built, index, EXACT_WINDOW_PROBABILITY);
    put_value(record, "expected_mean", built, index, EXACT_MEAN);
    episc_put_real(record, "variance", expected ? expected->variance : NAN);
    episc_put_real(record, "fit_variance", expected ? expected->fit_variance : NAN);
    if (record->format == EPISC_JSON)
        put_json_distribution(record, built, index);
    for (size_t i = 0; record->format != EPISC_JSON && i < built->set.window; i++) {
        char name[32];
        snprintf(name, sizeof name, "p_%zu", i + 1);
        put_value(record, name, built, index, EXACT_DISTRIBUTION + i);
    }
    episc_end_row(record);
}

static void print_value(FILE *out, const char *name, const program *built, uint32_t index,
                        size_t which) {
    fprintf(out, "    %-20s%.6g", name, value_of(built, index, which));
    if (built->fractions)
        fprintf(out, " = %s", fractions_of(built, index)[which]);
    putc('\n', out);
}

static void print_episode(FILE *out, const program *built, uint32_t index) {
    const episc_episode *listed = &built->set.episodes[index];
    fprintf(out, "\n%s%s%s\n", listed->name ? listed->name : "", listed->name ? " = " : "",
            listed->text);
    if (!is_possible(built, index)) {
        fputs(built->set.model ? "    impossible under the model\n"
                               : "    no model; write one, or add --train\n",
              out);
        return;
    }
    const episc_expectation *expected = &built->set.model->expectations[index];
    print_value(out, "window probability", built, index, EXACT_WINDOW_PROBABILITY);
    print_value(out, "mean length", built, index, EXACT_MEAN);
    fprintf(out, "    %-20s%.6g\n", "variance", expected->variance);
    if (built->set.model->training_events > 0)
        fprintf(out, "    %-20s%.6g\n", "fit variance", expected->fit_variance);
    for (uint32_t length = listed->nodes;
         length <= (expected->second_length ? built->set.window : listed->nodes); length++) {
        char name[32];
        snprintf(name, sizeof name, "P(length %" PRIu32 ")", length);
        print_value(out, name, built, index, EXACT_DISTRIBUTION + length - 1);
    }
}

void print_show(FILE *out, const program *built, episc_format format) {
    const machines *all = built->all;
    episc_record record = {
        .out = out, .format = format, .header = format == EPISC_TSV || format == EPISC_CSV};
    if (record.header)
        put_episode(&record, built, 0);
    else
        fprintf(out,
                format == EPISC_JSON
                    ? "{\"window\": %" PRIu32 ", \"machines\": {\"m\": %" PRIu32
                      ", \"sm\": %" PRIu32 ", \"co\": %" PRIu32 "}, \"episodes\": ["
                    : "Windows of up to %" PRIu32 " events. States: M %" PRIu32 ", sm(M) %" PRIu32
                      ", co(M) %" PRIu32 ".\n",
                built->set.window, count_states(&all->m), count_states(&all->sm),
                count_states(&all->co));
    for (uint32_t i = 0; i < built->set.episode_count; i++) {
        if (format == EPISC_TABLE)
            print_episode(out, built, i);
        else
            put_episode(&record, built, i);
    }
    fputs(format == EPISC_JSON ? "]}\n" : "", out);
}
