#include "lower/drawing.h"

#include <assert.h>
#include <inttypes.h>

enum { LONGEST_LABEL = 120, MOST_MEMBERS = 8, LONGEST_LEGEND = 2000 };

typedef struct {
    const program *whole;
    const program *part;
    const listed_episode **listed; /* by state of M */
    text_buffer label;
    text_buffer episode;
} artist;

static void append_brief(text_buffer *out, const char *text) {
    size_t size = 0;
    while (text[size] && (size < LONGEST_LABEL || ((uint8_t)text[size] & 0xC0) == 0x80))
        size++;
    append_bytes(out, text, size);
    append_string(out, text[size] ? "…" : "");
}

static void append_state(artist *pen, uint32_t state) {
    episode order;
    unpack_episode(interner_key(&pen->part->all->m.states, state), &order);
    clear_buffer(&pen->episode);
    append_episode(&pen->episode, &order, pen->part->source->spellings);
    append_brief(&pen->label, state == 0 ? "∅" : buffer_text(&pen->episode).bytes);
}

static void append_members(artist *pen, uint32_t state, const char *separator) {
    const id_span members = interner_ids(&pen->part->all->sm.states, state);
    for (size_t i = 0; i < members.count && i < MOST_MEMBERS; i++) {
        append_string(&pen->label, i > 0 ? separator : "");
        append_state(pen, members.items[i]);
    }
    if (members.count > MOST_MEMBERS)
        append_format(&pen->label, "%s%zu more", separator, members.count - MOST_MEMBERS);
}

static graph_node label_m_state(artist *pen, uint32_t state) {
    const listed_episode *listed = pen->listed[state];
    const episc_text key = interner_key(&pen->part->all->m.states, state);
    const uint32_t in_whole = episc_interner_find(&pen->whole->all->m.states, key.bytes, key.size);
    assert(in_whole != NOT_FOUND);
    append_format(&pen->label, "%" PRIu32 ": ", pen->whole->number_of[in_whole]);
    if (listed && listed->name) {
        append_brief(&pen->label, listed->name);
        append_string(&pen->label, " =\n");
    }
    append_state(pen, state);
    return (graph_node){.is_listed = listed != NULL};
}

static graph_node label_sm_state(artist *pen, uint32_t state) {
    const id_span members = interner_ids(&pen->part->all->sm.states, state);
    if (members.count == 1)
        return label_m_state(pen, members.items[0]);
    append_members(pen, state, "\nor  ");
    return (graph_node){.shape = SET_NODE};
}

static graph_node label_co_state(artist *pen, uint32_t state) {
    const co_key key = co_key_of(pen->part->all, state);
    if (key.kind == CO_START) {
        append_string(&pen->label, "start");
        return (graph_node){.shape = START_NODE};
    }
    if (key.kind == CO_BOTH)
        return (graph_node){.shape = RING_NODE,
                            .is_listed = label_m_state(pen, key.first).is_listed};
    append_members(pen, key.first, "  or  ");
    append_string(&pen->label, "\n―\n");
    append_members(pen, key.second, "  or  ");
    return (graph_node){.shape = PAIR_NODE};
}

static const char *take_label(artist *pen) {
    const char *label =
        episc_pool_copy(pen->label.memory, pen->label.bytes.items, pen->label.bytes.count);
    clear_buffer(&pen->label);
    return label;
}

static void draw_edges(artist *pen, const machine *drawn, uint32_t state, graph *picture) {
    const edge_span edges = edges_into(drawn, state);
    for (size_t i = 0; i < edges.count; i++) {
        append_brief(&pen->label, pen->part->source->spellings[edges.items[i].symbol]);
        PUSH(pen->label.memory, picture->edges,
             (graph_edge){edges.items[i].source, state, take_label(pen), false});
    }
    if (drawn->rest.items[state] != state)
        PUSH(pen->label.memory, picture->edges,
             (graph_edge){drawn->rest.items[state], state, edges.count ? "any other" : "any symbol",
                          true});
}

graph draw_machine(pool *memory, const program *whole, const program *part,
                   episc_drawn_machine which) {
    static const char *const captions[] = {
        "\nM, numbered as in the generated source. Listed episodes are yellow.",
        "\nsm(M). Listed episodes are yellow, and sets of episodes blue.",
        "\nco(M). A box: the events cover its upper episode, and all but the first cover its "
        "lower.\n"
        "A ring: both all but the first and all but the last cover its episode. Listed ones are "
        "yellow."};
    static graph_node (*const labellers[])(artist *, uint32_t) = {label_m_state, label_sm_state,
                                                                  label_co_state};
    const machine *drawn =
        (const machine *[]){&part->all->m, &part->all->sm, &part->all->co}[which];
    artist pen = {whole,
                  part,
                  POOL_ARRAY(memory, const listed_episode *, count_states(&part->all->m)),
                  {.memory = memory},
                  {.memory = memory}};
    for (size_t i = part->source->episodes.count; i-- > 0;)
        pen.listed[part->state_of[i]] = &part->source->episodes.items[i];
    graph picture = {.caption = captions[which]};
    for (uint32_t state = 0; state < count_states(drawn); state++) {
        graph_node node = labellers[which](&pen, state);
        node.label = take_label(&pen);
        PUSH(memory, picture.nodes, node);
        draw_edges(&pen, drawn, state, &picture);
    }
    return picture;
}

graph draw_episode(pool *memory, const episode *order, const char *const *spellings) {
    graph picture = {0};
    for (uint32_t node = 0; node < order->count; node++) {
        PUSH(memory, picture.nodes, (graph_node){.label = spellings[order->label[node]]});
        EACH_NODE (earlier, covered_nodes(order, node))
            PUSH(memory, picture.edges, (graph_edge){(uint32_t)earlier, node, NULL, false});
    }
    return picture;
}

set_view view_program(pool *memory, const program *built) {
    const machines *all = built->all;
    const uint32_t named = (uint32_t)episc_min(count_states(&all->m), LONGEST_LEGEND);
    const char **legend = POOL_ARRAY(memory, const char *, named);
    for (uint32_t state = 1; state < count_states(&all->m); state++)
        if (built->number_of[state] < named)
            legend[built->number_of[state]] =
                episode_text(built->source, memory, interner_key(&all->m.states, state));
    return (set_view){
        .set = &built->set,
        .file_name = base_name(built->source->source),
        .fractions = built->fractions,
        .states = {count_states(&all->m), count_states(&all->sm), count_states(&all->co)},
        .legend = legend,
        .legend_count = named};
}
