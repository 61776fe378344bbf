#include "gen/c_timed.h"

#include <inttypes.h>

#include "base/clock.h"
#include "episc_rules.h"
#include "gen/c_rules.h"
#include "gen/c_tables.h"

static void write_timed_episodes(c_writer *writer, const episc_timed_set *timed) {
    const uint32_t count = timed->set->episode_count;
    write_code(writer,
               "\n/* Each episode's limit, in %s. */\nstatic const uint64_t $_limits[] = {\n",
               timed->in_time ? "nanoseconds" : "events");
    for (uint32_t i = 0; i < count; i++)
        write_code(writer, "    %" PRIu64 "u, /* %s */\n", timed->limits[i],
                   timed->limits[i] == EPISC_NO_LIMIT_SET
                       ? "none"
                       : episc_limit_digits(timed->in_time, timed->limits[i]).text);
    end_table(writer, count, "0");
    write_code(writer, "\n/* episc_timed.h explains every field from here on. */\nstatic const "
                       "episc_timed_episode $_timed_episodes[] = {\n");
    size_t cuts = 0;
    for (const episc_timed_episode *own = timed->episodes; own < PAST(timed->episodes, count);
         cuts += own++->cuts)
        write_code(writer,
                   "    {.first_node = %" PRIu32 ", .first_goal = %" PRIu32 ", .layouts = %" PRIu32
                   ", .first_cut = %" PRIu32 ", .cuts = %" PRIu32 "},\n",
                   own->first_node, own->first_goal, own->layouts, own->first_cut, own->cuts);
    end_table(writer, count, "{0, 0, 0, 0, 0}");
    write_code(writer, "\n/* The ways to cut an episode for the slide test: a bit for each label "
                       "that moves. */\nstatic const uint64_t $_cuts[] = {\n");
    for (size_t i = 0; i < cuts; i++) {
        char digits[24];
        snprintf(digits, sizeof digits, "0x%" PRIX64 "u", timed->cuts[i]);
        write_item(writer, digits);
    }
    end_table(writer, cuts, "0");
}

static void write_nodes(c_writer *writer, const episc_timed_set *timed) {
    size_t parents = 0;
    write_code(writer, "\n/* The scanner keeps a start for each node. The drawings number them "
                       "alike. */\nstatic const episc_node $_nodes[] = {\n");
    for (uint32_t number = 0, index = 0; number < timed->node_count; number++) {
        const episc_node *node = &timed->nodes[number];
        index += index + 1 < timed->set->episode_count &&
                 number == timed->episodes[index + 1].first_node;
        write_code(writer,
                   "    {.symbol = %" PRIu32 ", .twin = %" PRIu32 ", .first_parent = %" PRIu32
                   ", .parents = %" PRIu32 "}, /* %" PRIu32 ": %s",
                   node->symbol, node->twin, node->first_parent, node->parents, number,
                   number > 0 && !node->symbol ? "the goal of " : "");
        const episc_text label = timed->set->symbols.text[node->symbol];
        const episc_text symbol =
            label.bytes[0] == EPISC_STEP_MARK ? text_of(label.bytes + EPISC_STEP_HEADER) : label;
        fputs(number > 0 && node->parents == 0 ? "not " : "", writer->out);
        write_remark(writer, number == 0                  ? "the present"
                             : !node->symbol              ? timed->set->episodes[index].text
                             : episc_is_printable(symbol) ? symbol.bytes
                                                          : "?");
        fputs(" */\n", writer->out);
        parents = (size_t)episc_max(parents, node->first_parent + node->parents);
    }
    end_table(writer, 1, "");
    write_code(
        writer,
        "\n/* A node's start is the earliest of its parents', from parents[first_parent] on. */\n");
    write_ids(writer, "parents", timed->parents, parents);
}

static void write_limit(c_writer *writer, const char *name, const episc_timed_set *timed,
                        uint64_t limit) {
    if (limit == EPISC_NO_WINDOW)
        write_code(writer, "    .%s = EPISC_NO_WINDOW,\n", name);
    else
        write_code(writer, "    .%s = %" PRIu64 "u, /* %s */\n", name, limit,
                   episc_limit_digits(timed->in_time, limit).text);
}

static void write_forbidden(const c_writer *writer, const episc_timed_set *forbidden) {
    char prefix[LONGEST_C_NAME + 16];
    c_writer inner = *writer;
    snprintf(prefix, sizeof prefix, "%s_forbidden", writer->prefix);
    inner.prefix = prefix;
    write_code(&inner, "\n/* The episodes of `expect no` are a set of their own. */\nextern const "
                       "episc_set $_set;\nextern const episc_timed_set $_timed_set;\n");
    write_tables(&inner, &(set_view){.set = forbidden->set, .timed = forbidden});
    write_timed_tables(&inner, forbidden);
}

void write_timed_tables(c_writer *writer, const episc_timed_set *timed) {
    static const char *const tables[] = {"nodes",     "parents", "first_update", "updates",
                                         "first_use", "endings", "uses"};
    const uint32_t ids = timed->set->symbols.count + 1;
    write_timed_episodes(writer, timed);
    write_nodes(writer, timed);
    write_code(writer, "\n/* An event of symbol s steps the nodes from updates[first_update[s]] up "
                       "to\n * updates[first_update[s + 1]], children first. */\n");
    write_ids(writer, "first_update", timed->first_update, ids + 1);
    write_ids(writer, "updates", timed->updates, timed->first_update[ids]);
    write_code(writer, "\n/* Symbol s is in the episodes from uses[first_use[s]] up to "
                       "uses[first_use[s + 1]].\n * It can end the first endings[s] of them. */\n");
    write_ids(writer, "first_use", timed->first_use, ids + 1);
    write_ids(writer, "endings", timed->endings, ids);
    write_ids(writer, "uses", timed->uses, timed->first_use[ids]);
    if (timed->rules && timed->rules->forbidden)
        write_forbidden(writer, timed->rules->forbidden);
    if (timed->rules)
        write_rule_tables(writer, timed);
    write_code(writer,
               "\nconst episc_timed_set $_timed_set = {\n    .format = %" PRIu32
               ",\n    .set = &$_set,\n",
               timed->format);
    write_number(writer, 4, "in_time", timed->in_time);
    write_number(writer, 4, "ties_in_order", timed->ties_in_order);
    write_number(writer, 4, "slides", timed->slides);
    write_number(writer, 4, "has_min_windows", timed->has_min_windows);
    write_limit(writer, "tick", timed, timed->tick);
    write_limit(writer, "window", timed, timed->window);
    write_code(writer,
               "    .limits = $_limits,\n    .episodes = $_timed_episodes,\n    .cuts = $_cuts,\n");
    write_number(writer, 4, "node_count", timed->node_count);
    for (size_t i = 0; i < EPISC_LENGTH(tables); i++)
        write_code(writer, "    .%s = $_%s,\n", tables[i], tables[i]);
    write_code(writer, timed->rules ? "    .rules = &$_rules,\n};\n" : "};\n");
}
