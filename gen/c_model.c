#include "gen/c_model.h"

#include <inttypes.h>
#include <string.h>

/* Nobody reads more numbers than this, and a compiler takes long over them. */
enum { MOST_DECIMALS = 1 << 14, PACKED_TABLE_FORMAT = 2, PACKED_PER_LINE = 5 };

static bool is_packed(const episc_set *set) {
    size_t rows = 0;
    for (uint32_t i = 0; set->model && i < set->episode_count; i++)
        rows += set->model->expectations[i].distribution == rows;
    return set->format > 0 && rows * set->window > MOST_DECIMALS; /* A timed set's format is 0. */
}

uint32_t table_format_of(const episc_set *set) {
    return set->tail ? EPISC_TABLE_FORMAT : is_packed(set) ? PACKED_TABLE_FORMAT : set->format;
}

static void write_row_name(c_writer *writer, const char *text) {
    fputs("/* ", writer->out);
    write_remark(writer, text);
    fputs(" */\n", writer->out);
}

static void write_expectations(c_writer *writer, const episc_set *set) {
    write_code(writer, "\n/* What chance gives each episode in an endless sequence. */\n"
                       "static const episc_expectation $_expectations[] = {\n");
    for (uint32_t i = 0; i < set->episode_count; i++) {
        const episc_expectation *expected = &set->model->expectations[i];
        write_code(writer,
                   "    {.shape = %" PRIu32 ", .possible = %" PRIu32 ", .second_length = %" PRIu32
                   ", .distribution = %" PRIu32
                   ",\n     .other_probability = %s, .window_probability = %s,\n     .mean = %s, "
                   ".variance = %s, .fit_variance = %s}, ",
                   expected->shape, expected->possible, expected->second_length,
                   expected->distribution, episc_exact_digits(expected->other_probability).text,
                   episc_exact_digits(expected->window_probability).text,
                   episc_exact_digits(expected->mean).text,
                   episc_exact_digits(expected->variance).text,
                   episc_exact_digits(expected->fit_variance).text);
        write_row_name(writer, set->episodes[i].text);
    }
    end_table(writer, set->episode_count, "{0, 0, 0, 0, 0, 0, 0, 0, 0}");
}

static void write_decimal_row(c_writer *writer, const double *row, size_t count) {
    for (size_t i = 0; i < count; i++)
        write_real(writer, row[i]);
    break_list(writer);
}

static void write_packed_row(c_writer *writer, const double *row, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char digits[] = "0000000000000000 ";
        uint64_t bits;
        memcpy(&bits, &row[i], sizeof bits);
        for (size_t place = 2 * sizeof bits; bits; bits >>= 4)
            digits[--place] = "0123456789ABCDEF"[bits & 15];
        if (i % PACKED_PER_LINE == 0)
            fputs(i > 0 ? "\"\n    \"" : "    \"", writer->out);
        fputs(digits, writer->out);
    }
    fputs("\",\n", writer->out);
}

static void write_distributions(c_writer *writer, const episc_set *set, bool packs) {
    write_code(
        writer,
        "\n/* The probability of each window length from 1 to %" PRIu32
        ": the doubles nearest to the exact values.\n"
        " * Episodes that chance treats alike share the row of the first.%s */\n"
        "static const %s $_distributions[] = {\n",
        set->window,
        packs ? " These are the doubles' bits;\n * `episc show --format json` prints their values."
              : "",
        packs ? "char *const" : "double");
    for (size_t i = 0, row = 0; i < set->episode_count; i++) {
        if (set->model->expectations[i].distribution != row)
            continue;
        fputs("    ", writer->out);
        write_row_name(writer, set->episodes[i].text);
        (packs ? write_packed_row : write_decimal_row)(
            writer, set->model->distributions + row++ * set->window, set->window);
    }
    end_table(writer, set->episode_count, "0");
}

static void write_shapes(c_writer *writer, const episc_model *null) {
    write_code(writer,
               "\n/* The window machines, for the variance in short sequences. A shape has\n"
               " * states, labels and a first step. From state 2 on, each state has a row\n"
               " * of steps: the next state for each label, and for other symbols.\n"
               " * State 0 rejects, and state 1 accepts. */\n"
               "static const episc_shape $_shapes[] = {\n");
    size_t steps = 0;
    for (uint32_t i = 0; i < null->shape_count; i++) {
        const episc_shape *shape = &null->shapes[i];
        char item[96];
        snprintf(item, sizeof item,
                 "{.states = %" PRIu32 ", .labels = %" PRIu32 ", .first_step = %" PRIu32 "}",
                 shape->states, shape->labels, shape->first_step);
        write_item(writer, item);
        steps += (size_t)(shape->states - EPISC_START) * (shape->labels + 1);
    }
    end_table(writer, null->shape_count, "{0, 0, 0}");
    write_array(writer, "steps", null->steps, steps);
}

const char *write_model(c_writer *writer, const episc_set *set) {
    const episc_model *null = set->model;
    const bool packs = is_packed(set);
    write_code(writer, "\n/* The model's probabilities, by symbol id. */\nstatic const double "
                       "$_probability[] = {\n");
    for (uint32_t id = 0; id <= set->symbols.count; id++)
        write_real(writer, null->probability[id]);
    end_table(writer, 1, "");
    write_expectations(writer, set);
    write_distributions(writer, set, packs);
    write_shapes(writer, null);
    write_code(writer,
               "\nstatic const %s\n    .training_events = %s,\n    .probability = $_probability,\n"
               "    .expectations = $_expectations,\n    .distributions = %s,\n",
               packs ? "episc_packed_model $_packed = {.model = {" : "episc_model $_model = {",
               episc_exact_digits(null->training_events).text, packs ? "NULL" : "$_distributions");
    write_number(writer, 4, "shape_count", null->shape_count);
    write_code(writer, "    .shapes = $_shapes,\n");
    write_view(writer, 4, "steps", null->steps);
    write_code(writer, "%s};\n", packs ? "}, .rows = $_distributions" : "");
    return packs ? "&$_packed.model" : "&$_model";
}

void write_fractions(c_writer *writer, const set_view *view) {
    const episc_set *set = view->set;
    write_code(writer, "\nconst char *const $_exact[][%zu] = {\n", fractions_in_row(view));
    for (uint32_t i = 0; i < set->episode_count; i++) {
        fputs("    { ", writer->out);
        write_row_name(writer, set->episodes[i].text);
        for (size_t j = 0; j < fractions_in_row(view); j++) {
            fputs("        ", writer->out);
            write_string(writer, fractions_of(view, i)[j]);
            fputs(",\n", writer->out);
        }
        fputs("    },\n", writer->out);
    }
    end_table(writer, set->episode_count, "{NULL}");
}
