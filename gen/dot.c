#include "gen/dot.h"

#include <inttypes.h>

enum { LONGEST_LABEL = 120, MOST_MEMBERS = 8 };

#define LISTED_STYLE ", fillcolor=\"#ffd76a\", color=\"#8a6400\", penwidth=2"

typedef struct {
    FILE *out;
    const program *built;
    const listed_episode **listed; /* by state of M */
    text_buffer text;
} dot_printer;

const machine *machine_to_draw(const program *built, drawn_machine which) {
    return which == DRAW_M ? &built->all->m : which == DRAW_SM ? &built->all->sm : &built->all->co;
}

/* Graphviz reads backslashes and HTML entities even in a plain label. */
static void print_label_text(FILE *out, const char *text) {
    size_t i = 0;
    for (; text[i] && (i < LONGEST_LABEL || ((uint8_t)text[i] & 0xC0) == 0x80); i++) {
        if (text[i] == '&')
            fputs("&amp;", out);
        else
            fprintf(out, text[i] == '"' || text[i] == '\\' ? "\\%c" : "%c", text[i]);
    }
    fputs(text[i] ? "…" : "", out);
}

static void print_episode(dot_printer *printer, uint32_t state) {
    episode order;
    unpack_episode(interner_key(&printer->built->all->m.states, state), &order);
    clear_buffer(&printer->text);
    append_episode(&printer->text, &order, printer->built->source->spellings);
    print_label_text(printer->out, state == 0 ? "∅" : buffer_text(&printer->text).bytes);
}

static void print_members(dot_printer *printer, uint32_t state, const char *separator) {
    const id_span members = interner_ids(&printer->built->all->sm.states, state);
    for (size_t i = 0; i < members.count && i < MOST_MEMBERS; i++) {
        fputs(i > 0 ? separator : "", printer->out);
        print_episode(printer, members.items[i]);
    }
    if (members.count > MOST_MEMBERS)
        fprintf(printer->out, "%s%zu more", separator, members.count - MOST_MEMBERS);
}

/* Ends the label too, and adds the style. */
static void print_episode_state(dot_printer *printer, uint32_t state) {
    const listed_episode *listed = printer->listed[state];
    if (listed && listed->name) {
        print_label_text(printer->out, listed->name);
        fputs(" =\\n", printer->out);
    }
    print_episode(printer, state);
    fputs(listed ? "\"" LISTED_STYLE : "\"", printer->out);
}

static void print_sm_state(dot_printer *printer, uint32_t state) {
    const id_span members = interner_ids(&printer->built->all->sm.states, state);
    if (members.count == 1) {
        print_episode_state(printer, members.items[0]);
        return;
    }
    print_members(printer, state, "\\nor  ");
    fputs("\", fillcolor=\"#e3eefc\"", printer->out);
}

static void print_co_state(dot_printer *printer, uint32_t state) {
    const co_key key = co_key_of(printer->built->all, state);
    if (key.kind == CO_START) {
        fputs("start\", shape=circle, style=filled, fillcolor=\"#333333\", fontcolor=white",
              printer->out);
    } else if (key.kind == CO_BOTH) {
        print_episode_state(printer, key.first);
        fputs(", shape=ellipse, peripheries=2", printer->out);
    } else {
        print_members(printer, key.first, "  or  ");
        fputs("\\n―\\n", printer->out);
        print_members(printer, key.second, "  or  ");
        fputs("\", style=filled, fillcolor=\"#e3eefc\"", printer->out);
    }
}

static void print_edges(const dot_printer *printer, const machine *graph, uint32_t state) {
    FILE *out = printer->out;
    const edge_span edges = edges_into(graph, state);
    for (size_t i = 0; i < edges.count; i++) {
        fprintf(out, "    s%" PRIu32 " -> s%" PRIu32 " [label=\"", edges.items[i].source, state);
        print_label_text(out, printer->built->source->spellings[edges.items[i].symbol]);
        fputs("\"];\n", out);
    }
    if (graph->rest.items[state] != state)
        fprintf(out,
                "    s%" PRIu32 " -> s%" PRIu32
                " [label=\"%s\", style=dashed, color=\"#b3402a\", fontcolor=\"#b3402a\"];\n",
                graph->rest.items[state], state, edges.count ? "any other" : "any symbol");
}

void print_dot(FILE *out, const program *built, drawn_machine which) {
    static const char *const captions[] = {
        "M. Listed episodes are yellow.",
        "sm(M). Listed episodes are yellow, and sets of episodes blue.",
        "co(M). A box: the events cover its upper episode, and all but the first cover its "
        "lower.\\n"
        "A ring: both all but the first and all but the last cover its episode. Listed ones are "
        "yellow."};
    pool *scratch = pool_new();
    const machine *graph = machine_to_draw(built, which);
    dot_printer printer = {
        out,
        built,
        POOL_ARRAY(scratch, const listed_episode *, count_states(&built->all->m)),
        {.memory = scratch}};
    for (size_t i = built->source->episodes.count; i-- > 0;)
        printer.listed[built->state_of[i]] = &built->source->episodes.items[i];
    fprintf(out,
            "digraph episc {\n    graph [rankdir=LR, pad=0.2, fontname=Helvetica, fontsize=11, "
            "label=\"\\n%s\"];\n"
            "    node [shape=box, style=\"rounded,filled\", fillcolor=white, color=\"#666666\", "
            "fontname=Helvetica, fontsize=12];\n"
            "    edge [color=\"#666666\", arrowsize=0.7, fontname=Helvetica, fontsize=11];\n",
            captions[which]);
    for (uint32_t state = 0; state < count_states(graph); state++) {
        fprintf(out, "    s%" PRIu32 " [label=\"", state);
        (which == DRAW_M    ? print_episode_state
         : which == DRAW_SM ? print_sm_state
                            : print_co_state)(&printer, state);
        fputs("];\n", out);
        print_edges(&printer, graph, state);
    }
    fputs("}\n", out);
    pool_free(scratch);
}
