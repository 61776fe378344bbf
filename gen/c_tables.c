/* Prints an episc_set as constant tables. Initializers are positional, for the sake of C++. */
#include "app/print.h"
#include "gen/c_writer.h"

#include <inttypes.h>

static void write_row_name(c_writer *writer, const char *text) {
    fputs("/* ", writer->out);
    write_remark(writer, text);
    fputs(" */\n", writer->out);
}

static void write_episodes(c_writer *writer, const episc_set *set) {
    write_code(
        writer,
        "\n/* The episodes, in the order of the source: name, text, nodes, relations, state of M,\n"
        " * 1 + the next episode with that state, and the first equivalent episode. */\n"
        "static const episc_episode $_episodes[] = {\n");
    for (uint32_t i = 0; i < set->episode_count; i++) {
        const episc_episode *listed = &set->episodes[i];
        fputs("    {", writer->out);
        write_string(writer, listed->name);
        fputs(", ", writer->out);
        write_string(writer, listed->text);
        write_code(writer, ", %" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32 "},\n",
                   listed->nodes, listed->relations, listed->state, listed->next_of_state,
                   listed->hypothesis);
    }
    end_table(writer, set->episode_count, "{NULL, NULL, 0, 0, 0, 0, 0}");
    const size_t labels = episc_at(set->first_label, set->episode_count);
    write_code(writer, "\n/* Episode e's labels run from first_label[e] up to first_label[e + 1]. "
                       "Each has a symbol id\n"
                       " * and a number of nodes. */\n");
    write_array(writer, "first_label", set->first_label, set->episode_count + 1);
    write_array(writer, "label_symbol", set->label_symbol, labels);
    write_array(writer, "label_nodes", set->label_nodes, labels);
}

static void write_symbols(c_writer *writer, const episc_symbols *symbols) {
    write_code(writer, "\n/* The symbols by id, with their sizes. Id 0 stands for all others. */\n"
                       "static const episc_text $_symbol_text[] = {\n");
    for (uint32_t id = 0; id <= symbols->count; id++) {
        fputs("    {", writer->out);
        write_literal(writer, symbols->text[id]);
        write_code(writer, ", %zu}, /* %" PRIu32 " */\n", symbols->text[id].size, id);
    }
    write_code(
        writer,
        "};\n\n/* The look-up, free of collisions. A word's hash picks a displacement; the two "
        "together pick\n"
        " * a slot; and the word is that slot's symbol if it matches the symbol's two keys. */\n");
    write_array(writer, "displacement", symbols->displacement, symbols->bucket_mask + 1);
    write_array(writer, "slot_symbol", symbols->slot_symbol, symbols->slot_mask + 1);
    write_code(writer, "static const uint64_t $_keys[] = {\n");
    for (size_t i = 0; i < 2 * ((size_t)symbols->count + 1); i++) {
        char digits[24];
        snprintf(digits, sizeof digits, "0x%016" PRIX64 "u", symbols->keys[i]);
        write_item(writer, digits);
    }
    end_table(writer, 1, "");
}

static void write_machine(c_writer *writer, const episc_machine *scan, uint32_t symbols) {
    const size_t moves = episc_at(scan->first_move, scan->letters + 1);
    const size_t edges = episc_at(scan->first_edge, scan->states);
    write_code(
        writer,
        "\n/* The machine M. State 0 is the empty episode. These give 1 + the episode, or 0, of "
        "each state\n"
        " * and of each symbol alone. The symbols of larger episodes have letters, from 1. */\n");
    write_array(writer, "state_episode", scan->state_episode, scan->states);
    write_array(writer, "symbol_episode", scan->symbol_episode, symbols + 1);
    write_array(writer, "symbol_letter", scan->symbol_letter, symbols + 1);
    write_code(writer, "\n/* For the plain loop. Letter l makes the moves from first_move[l] up to "
                       "first_move[l + 1].\n"
                       " * A move hands the source's latest start to the target. */\n");
    write_array(writer, "first_move", scan->first_move, scan->letters + 2);
    write_array(writer, "move_source", scan->move_source, moves);
    write_array(writer, "move_target", scan->move_target, moves);
    write_code(writer, "\n/* For the lane kernel. State v has the edges from first_edge[v] up to "
                       "first_edge[v + 1]. An\n"
                       " * edge reads a row of its source. Two edges of letter 0 read those of two "
                       "independent parts\n"
                       " * that make up the state. Nothing reads row 1. */\n");
    write_array(writer, "state_row", scan->state_row, scan->states);
    write_array(writer, "peak_row", scan->peak_row, scan->states);
    write_array(writer, "first_edge", scan->first_edge, scan->states + 1);
    write_array(writer, "edge_letter", scan->edge_letter, edges);
    write_array(writer, "edge_row", scan->edge_row, edges);
}

static void write_expectations(c_writer *writer, const episc_set *set) {
    write_code(writer, "\n/* What chance gives each episode in an endless sequence: its shape, "
                       "whether it is possible,\n"
                       " * its second shortest length, its row of distributions, the probability "
                       "of other symbols,\n"
                       " * the probability that a window ends at an event, the mean, the variance "
                       "and the fit variance. */\n"
                       "static const episc_expectation $_expectations[] = {\n");
    for (uint32_t i = 0; i < set->episode_count; i++) {
        const episc_expectation *expected = &set->model->expectations[i];
        write_code(writer,
                   "    {%" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %s, %s, %s, %s, %s}, ",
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

static void write_distributions(c_writer *writer, const episc_set *set) {
    write_code(writer,
               "\n/* The probability of each window length from 1 to %" PRIu32
               ": the doubles nearest to the exact values. */\n"
               "static const double $_distributions[] = {\n",
               set->window);
    const double *next = set->model->distributions;
    for (uint32_t i = 0; i < set->episode_count; i++) {
        if (set->episodes[i].hypothesis != i)
            continue;
        fputs("    ", writer->out);
        write_row_name(writer, set->episodes[i].text);
        for (uint32_t length = 1; length <= set->window; length++)
            write_real(writer, *next++);
        break_list(writer);
    }
    end_table(writer, set->episode_count, "0");
}

static void write_shapes(c_writer *writer, const episc_model *null) {
    write_code(writer, "\n/* The window machines, for the variance in short sequences. A shape has "
                       "states, labels and a\n"
                       " * first step. From state 2 on, each state has a row of steps: the next "
                       "state for each label,\n"
                       " * and for other symbols. State 0 rejects, and state 1 accepts. */\n"
                       "static const episc_shape $_shapes[] = {\n");
    size_t steps = 0;
    for (uint32_t i = 0; i < null->shape_count; i++) {
        const episc_shape *shape = &null->shapes[i];
        char item[48];
        snprintf(item, sizeof item, "{%" PRIu32 ", %" PRIu32 ", %" PRIu32 "}", shape->states,
                 shape->labels, shape->first_step);
        write_item(writer, item);
        steps += (size_t)(shape->states - EPISC_START) * (shape->labels + 1);
    }
    end_table(writer, null->shape_count, "{0, 0, 0}");
    write_array(writer, "steps", null->steps, steps);
}

static void write_model(c_writer *writer, const episc_set *set) {
    const episc_model *null = set->model;
    write_code(writer, "\n/* The model's probabilities, by symbol id. */\nstatic const double "
                       "$_probability[] = {\n");
    for (uint32_t id = 0; id <= set->symbols.count; id++)
        write_real(writer, null->probability[id]);
    end_table(writer, 1, "");
    write_expectations(writer, set);
    write_distributions(writer, set);
    write_shapes(writer, null);
    write_code(writer,
               "\nstatic const episc_model $_model = {\n    %s, /* training events */\n"
               "    $_probability, $_expectations, $_distributions,\n    %" PRIu32
               ", $_shapes, {$_steps, %" PRIu32 "},\n};\n",
               episc_exact_digits(null->training_events).text, null->shape_count,
               null->steps.width);
}

static void write_view(c_writer *writer, int indent, const char *name, episc_array array) {
    write_code(writer, "%*s{$_%s, %" PRIu32 "},\n", indent, "", name, array.width);
}

static void write_machine_fields(c_writer *writer, const episc_machine *scan) {
    write_code(writer, "    {\n        %" PRIu32 ", /* states */\n", scan->states);
    write_view(writer, 8, "state_episode", scan->state_episode);
    write_view(writer, 8, "symbol_episode", scan->symbol_episode);
    write_code(writer, "        %" PRIu32 ", /* letters */\n", scan->letters);
    write_view(writer, 8, "symbol_letter", scan->symbol_letter);
    write_code(writer, "        %" PRIu32 ", /* slots */\n", scan->slots);
    write_view(writer, 8, "first_move", scan->first_move);
    write_view(writer, 8, "move_source", scan->move_source);
    write_view(writer, 8, "move_target", scan->move_target);
    write_code(writer, "        %" PRIu32 ", /* rows */\n", scan->rows);
    write_view(writer, 8, "state_row", scan->state_row);
    write_view(writer, 8, "peak_row", scan->peak_row);
    write_view(writer, 8, "first_edge", scan->first_edge);
    write_view(writer, 8, "edge_letter", scan->edge_letter);
    write_view(writer, 8, "edge_row", scan->edge_row);
    write_code(writer, "    },\n");
}

static void write_set(c_writer *writer, const episc_set *set) {
    static const char *const splits[] = {"TOKENS", "LINES", "CHARS", "EVENT_STREAM"};
    write_code(writer,
               "\n/* Each table of integers goes with the size of its items. */\nconst episc_set "
               "$_set = {\n"
               "    %" PRIu32 ", /* table format */\n    %" PRIu32 ", /* window */\n    %" PRIu64
               "u, /* min-windows */\n"
               "    EPISC_%s,\n    %" PRIu32 ", /* per-line */\n    ",
               set->format, set->window, set->min_windows, splits[set->split], set->per_line);
    write_string(writer, set->source);
    write_code(writer, ",\n    \"%s\",\n    %" PRIu32 ", $_episodes,\n", set->input,
               set->episode_count);
    write_view(writer, 4, "first_label", set->first_label);
    write_view(writer, 4, "label_symbol", set->label_symbol);
    write_view(writer, 4, "label_nodes", set->label_nodes);
    write_code(writer,
               "    {\n        %" PRIu32 ", $_symbol_text, $_keys,\n        0x%016" PRIX64
               "u, %" PRIu32 ", %" PRIu32 ", /* the hash's seed, bucket mask and slot mask */\n",
               set->symbols.count, set->symbols.seed, set->symbols.bucket_mask,
               set->symbols.slot_mask);
    write_view(writer, 8, "displacement", set->symbols.displacement);
    write_view(writer, 8, "slot_symbol", set->symbols.slot_symbol);
    write_code(writer, "    },\n");
    write_machine_fields(writer, &set->machine);
    write_code(writer, "    %s,\n};\n", set->model ? "&$_model" : "NULL");
}

static void write_fractions(c_writer *writer, const program *built) {
    const episc_set *set = &built->set;
    write_code(writer, "\nconst char *const $_exact[][%zu] = {\n", fractions_per_episode(built));
    for (uint32_t i = 0; i < set->episode_count; i++) {
        fputs("    { ", writer->out);
        write_row_name(writer, set->episodes[i].text);
        for (size_t j = 0; j < fractions_per_episode(built); j++) {
            fputs("        ", writer->out);
            write_string(writer, fractions_of(built, i)[j]);
            fputs(",\n", writer->out);
        }
        fputs("    },\n", writer->out);
    }
    end_table(writer, set->episode_count, "{NULL}");
}

void write_tables(c_writer *writer, const program *built) {
    const episc_set *set = &built->set;
    write_episodes(writer, set);
    write_symbols(writer, &set->symbols);
    write_machine(writer, &set->machine, set->symbols.count);
    if (set->model)
        write_model(writer, set);
    if (built->fractions)
        write_fractions(writer, built);
    write_set(writer, set);
}
