#include "gen/c_tables.h"
#include "gen/c_model.h"

#include <inttypes.h>

static void write_episodes(c_writer *writer, const episc_set *set) {
    write_code(
        writer,
        "\n/* The episodes, in the order of the source. episc_tables.h explains every field. */\n"
        "static const episc_episode $_episodes[] = {\n");
    for (uint32_t i = 0; i < set->episode_count; i++) {
        const episc_episode *listed = &set->episodes[i];
        fputs("    {.name = ", writer->out);
        write_string(writer, listed->name);
        fputs(", .text = ", writer->out);
        write_string(writer, listed->text);
        write_code(writer,
                   ", .nodes = %" PRIu32 ", .relations = %" PRIu32 ",\n     .state = %" PRIu32
                   ", .next_of_state = %" PRIu32 ", .hypothesis = %" PRIu32 "},\n",
                   listed->nodes, listed->relations, listed->state, listed->next_of_state,
                   listed->hypothesis);
    }
    end_table(writer, set->episode_count, "{NULL, NULL, 0, 0, 0, 0, 0}");
    const size_t labels = episc_at(set->first_label, set->episode_count);
    write_code(writer, "\n/* Episode e's labels run from first_label[e] up to first_label[e + 1].\n"
                       " * Each has a symbol id and a number of nodes. */\n");
    write_array(writer, "first_label", set->first_label, set->episode_count + 1);
    write_array(writer, "label_symbol", set->label_symbol, labels);
    write_array(writer, "label_nodes", set->label_nodes, labels);
}

static void write_symbols(c_writer *writer, const episc_symbols *symbols) {
    write_code(writer, "\n/* The symbols by id, with their sizes. Id 0 stands for all others. */\n"
                       "static const episc_text $_symbol_text[] = {\n");
    for (uint32_t id = 0; id <= symbols->count; id++) {
        fputs("    {.bytes = ", writer->out);
        write_literal(writer, symbols->text[id]);
        write_code(writer, ", .size = %zu}, /* %" PRIu32 " */\n", symbols->text[id].size, id);
    }
    write_code(writer,
               "};\n\n/* The look-up, free of collisions. A word's hash picks a\n"
               " * displacement; the two together pick a slot; and the word is that slot's\n"
               " * symbol if it matches the symbol's two keys. */\n");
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

static void write_legend(c_writer *writer, const set_view *view) {
    write_code(writer,
               "\n/* The machine M has a state for each beginning of an episode. The tables below "
               "and the drawings\n * number them alike:\n *      0  nothing yet\n");
    for (uint32_t state = 1; state < view->legend_count; state++) {
        write_code(writer, " * %6" PRIu32 "  ", state);
        write_remark(writer, view->legend[state]);
        putc('\n', writer->out);
    }
    if (view->legend_count < view->states[0])
        write_code(writer, " * and %" PRIu32 " more, which --dot FILE names.\n",
                   view->states[0] - view->legend_count);
    write_code(writer, " */\n");
}

static void write_machine(c_writer *writer, const episc_machine *scan, uint32_t symbols) {
    const size_t moves = episc_at(scan->first_move, scan->letters + 1);
    const size_t edges = episc_at(scan->first_edge, scan->states);
    write_code(
        writer,
        "\n/* These give 1 + the episode, or 0, of each state\n"
        " * and of each symbol alone. The symbols of larger episodes have letters, from 1. */\n");
    write_array(writer, "state_episode", scan->state_episode, scan->states);
    write_array(writer, "symbol_episode", scan->symbol_episode, symbols + 1);
    write_array(writer, "symbol_letter", scan->symbol_letter, symbols + 1);
    write_code(writer,
               "\n/* For the plain loop. Letter l makes the moves from first_move[l] up to\n"
               " * first_move[l + 1]. A move hands its source's start to its target. */\n");
    write_array(writer, "first_move", scan->first_move, scan->letters + 2);
    write_array(writer, "move_source", scan->move_source, moves);
    write_array(writer, "move_target", scan->move_target, moves);
    write_code(writer, "\n/* For the lane kernel. State v has the edges from first_edge[v] up to\n"
                       " * first_edge[v + 1]. An edge reads a row of its source. Two edges of\n"
                       " * letter 0 read those of two independent parts that make up the state.\n"
                       " * Nothing reads row 1. */\n");
    write_array(writer, "state_row", scan->state_row, scan->states);
    write_array(writer, "peak_row", scan->peak_row, scan->states);
    write_array(writer, "first_edge", scan->first_edge, scan->states + 1);
    write_array(writer, "edge_letter", scan->edge_letter, edges);
    write_array(writer, "edge_row", scan->edge_row, edges);
}

static void write_machine_fields(c_writer *writer, const episc_machine *scan) {
    write_code(writer, "    .machine = {\n");
    write_number(writer, 8, "states", scan->states);
    write_view(writer, 8, "state_episode", scan->state_episode);
    write_view(writer, 8, "symbol_episode", scan->symbol_episode);
    write_number(writer, 8, "letters", scan->letters);
    write_view(writer, 8, "symbol_letter", scan->symbol_letter);
    write_number(writer, 8, "slots", scan->slots);
    write_view(writer, 8, "first_move", scan->first_move);
    write_view(writer, 8, "move_source", scan->move_source);
    write_view(writer, 8, "move_target", scan->move_target);
    write_number(writer, 8, "rows", scan->rows);
    write_view(writer, 8, "state_row", scan->state_row);
    write_view(writer, 8, "peak_row", scan->peak_row);
    write_view(writer, 8, "first_edge", scan->first_edge);
    write_view(writer, 8, "edge_letter", scan->edge_letter);
    write_view(writer, 8, "edge_row", scan->edge_row);
    write_code(writer, "    },\n");
}

static void write_symbol_fields(c_writer *writer, const episc_symbols *symbols) {
    write_code(writer, "    .symbols = {\n");
    write_number(writer, 8, "count", symbols->count);
    write_code(writer,
               "        .text = $_symbol_text,\n        .keys = $_keys,\n"
               "        .seed = 0x%016" PRIX64 "u,\n",
               symbols->seed);
    write_number(writer, 8, "bucket_mask", symbols->bucket_mask);
    write_number(writer, 8, "slot_mask", symbols->slot_mask);
    write_view(writer, 8, "displacement", symbols->displacement);
    write_view(writer, 8, "slot_symbol", symbols->slot_symbol);
    write_code(writer, "    },\n");
}

static void write_set(c_writer *writer, const episc_set *set, const char *model) {
    static const char *const splits[] = {"TOKENS", "LINES", "CHARS", "EVENT_STREAM"};
    write_code(writer, "\nconst episc_set $_set = {\n");
    write_number(writer, 4, "format", table_format_of(set));
    write_number(writer, 4, "window", set->window);
    write_number(writer, 4, "min_windows", set->min_windows);
    write_code(writer, "    .split = EPISC_%s,\n", splits[set->split]);
    write_number(writer, 4, "per_line", set->per_line);
    write_code(writer, "    .source = ");
    write_string(writer, set->source);
    write_code(writer, ",\n    .input = \"%s\",\n", set->input);
    write_number(writer, 4, "episode_count", set->episode_count);
    write_code(writer, "    .episodes = $_episodes,\n");
    write_view(writer, 4, "first_label", set->first_label);
    write_view(writer, 4, "label_symbol", set->label_symbol);
    write_view(writer, 4, "label_nodes", set->label_nodes);
    write_symbol_fields(writer, &set->symbols);
    if (set->machine.states > 0)
        write_machine_fields(writer, &set->machine);
    else /* C++ warns of a field that is left out. */
        write_code(
            writer,
            "    .machine = {0, {0, 0}, {0, 0}, 0, {0, 0}, 0, {0, 0}, {0, 0}, {0, 0},\n            "
            "    0, {0, 0}, {0, 0}, {0, 0}, {0, 0}, {0, 0}}, /* a timed set has none */\n");
    write_code(writer, "    .model = %s,\n%s};\n", model,
               set->tail ? "    .tail = episc_saddlepoint,\n" : "");
}

void write_tables(c_writer *writer, const set_view *view) {
    const episc_set *set = view->set;
    write_episodes(writer, set);
    write_symbols(writer, &set->symbols);
    if (!view->timed) {
        write_legend(writer, view);
        write_machine(writer, &set->machine, set->symbols.count);
    }
    const char *model = set->model ? write_model(writer, set) : "NULL";
    if (view->fractions)
        write_fractions(writer, view);
    write_set(writer, set, model);
}
