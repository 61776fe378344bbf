#include "core/lower/drawing.h"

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

static void append_limit(artist *pen, size_t index) {
    const catalog *set = pen->part->source;
    append_format(&pen->label, set->in_time ? "\nwithin %s" : "\nwithin %s events",
                  limit_digits((episc_limit){set->in_time ? EPISC_IN_TIME : EPISC_IN_EVENTS,
                                             limit_of(set, index)})
                      .text);
}

static graph_node label_m_state(artist *pen, uint32_t state) {
    const listed_episode *listed = pen->listed[state];
    const episc_text key = interner_key(&pen->part->all->m.states, state);
    if (pen->whole->number_of) {
        const uint32_t in_whole =
            episc_interner_find(&pen->whole->all->m.states, key.bytes, key.size);
        assert(in_whole != NOT_FOUND);
        append_format(&pen->label, "%" PRIu32 ": ", pen->whole->number_of[in_whole]);
    }
    if (listed && listed->name) {
        append_brief(&pen->label, listed->name);
        append_string(&pen->label, " =\n");
    }
    append_state(pen, state);
    if (listed && pen->whole->timed)
        append_limit(pen, (size_t)(listed - pen->part->source->episodes.items));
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

/* The picture's nodes from `base` on are the episode's own. Its goals are one. */
static void draw_timed_edges(pool *memory, const episc_timed_set *timed,
                             const episc_timed_episode *own, uint32_t base, graph *picture) {
    for (uint32_t number = own->first_node; number < own->first_goal + own->layouts; number++) {
        const episc_node *node = &timed->nodes[number];
        const uint32_t to = base + (uint32_t)episc_min(number, own->first_goal) - own->first_node;
        for (const uint32_t *parent = timed->parents + node->first_parent;
             parent < timed->parents + node->first_parent + node->parents; parent++)
            if (*parent)
                PUSH(memory, picture->edges,
                     (graph_edge){base + *parent - own->first_node, to, NULL, false});
        if (node->twin && node->parents > 0)
            PUSH(memory, picture->edges,
                 (graph_edge){base + node->twin - own->first_node, to, "or tied", true});
        if (node->parents == 0)
            PUSH(memory, picture->edges,
                 (graph_edge){to, base + node->twin - own->first_node, "clears", true});
    }
}

/* An arrow runs from the step that comes first. */
static void draw_rule(artist *pen, const episc_rule *rule, graph *picture) {
    pool *memory = pen->label.memory;
    const uint32_t first = (uint32_t)picture->nodes.count;
    append_format(&pen->label, "expect %s%s", rule->name ? rule->name : "",
                  rule->name ? " =\n" : "");
    append_brief(&pen->label, rule->text);
    PUSH(memory, picture->nodes, (graph_node){.label = take_label(pen), .shape = SET_NODE});
    for (uint32_t i = 0; rule->b && i < 2; i++) {
        append_brief(&pen->label, i ? rule->b : rule->a);
        PUSH(memory, picture->nodes, (graph_node){.label = take_label(pen)});
        PUSH(memory, picture->edges,
             (graph_edge){first + 1 + i, i ? first : first + 2, NULL, i > 0});
    }
}

graph draw_timed(pool *memory, const program *built, id_span chosen) {
    const episc_timed_set *timed = built->timed;
    artist pen = {built, built, NULL, {.memory = memory}, {.memory = memory}};
    graph picture = {.caption = "\nThe scanner keeps a start for each node, numbered as in the "
                                "generated source. Episodes are yellow."};
    for (size_t i = 0; i < (chosen.count ? chosen.count : built->set.episode_count); i++) {
        const size_t index = chosen.count ? chosen.items[i] : i;
        const episc_timed_episode *own = &timed->episodes[index];
        const episc_episode *listed = &built->set.episodes[index];
        draw_timed_edges(memory, timed, own, (uint32_t)picture.nodes.count, &picture);
        for (uint32_t number = own->first_node; number <= own->first_goal; number++) {
            const bool is_goal = number == own->first_goal;
            append_format(&pen.label, "%" PRIu32 ": ", number);
            append_string(&pen.label, !is_goal && timed->nodes[number].parents == 0 ? "not " : "");
            append_brief(&pen.label, !is_goal
                                         ? built->source->spellings[timed->nodes[number].symbol]
                                     : listed->name ? listed->name
                                                    : listed->text);
            if (is_goal)
                append_limit(&pen, index);
            if (is_goal && built->source->episodes.items[index].key)
                append_format(
                    &pen.label, " by %s",
                    built->source->keys.items[built->source->episodes.items[index].key - 1].name);
            PUSH(memory, picture.nodes,
                 (graph_node){.label = take_label(&pen), .is_listed = is_goal});
        }
    }
    for (uint32_t i = 0; chosen.count == 0 && timed->rules && i < timed->rules->rule_count; i++)
        draw_rule(&pen, &timed->rules->rules[i], &picture);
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
    set_view view = {.set = &built->set,
                     .timed = built->timed,
                     .lines = built->lines,
                     .file_name = base_name(built->source->source),
                     .fractions = built->fractions};
    for (size_t i = 0; all && i < EPISC_LENGTH(view.states); i++)
        view.states[i] = count_states((const machine *[]){&all->m, &all->sm, &all->co}[i]);
    if (built->timed)
        return view;
    view.legend_count = (uint32_t)episc_min(view.states[0], LONGEST_LEGEND);
    const char **legend = POOL_ARRAY(memory, const char *, view.legend_count);
    for (uint32_t state = 1; all && state < view.states[0]; state++)
        if (built->number_of[state] < view.legend_count)
            legend[built->number_of[state]] =
                episode_text(built->source, memory, interner_key(&all->m.states, state));
    view.legend = legend;
    return view;
}
