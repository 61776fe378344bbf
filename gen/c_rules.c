#include "gen/c_rules.h"

#include <inttypes.h>

#include "scan/step.h"

static void write_rule(c_writer *writer, const episc_rule *rule) {
    static const char *const forms[] = {"AFTER", "BEFORE", "NO", "ONLY"};
    const char *const texts[] = {rule->name, rule->text, rule->a, rule->b};
    static const char *const fields[] = {
        "    {.name = ", ",\n     .text = ", ",\n     .a = ", ",\n     .b = "};
    for (size_t i = 0; i < EPISC_LENGTH(texts); i++) {
        fputs(fields[i], writer->out);
        write_string(writer, texts[i]);
    }
    write_code(writer,
               ",\n     .form = EPISC_%s, .counts_each = %" PRIu32 ", .key = %" PRIu32
               ", .queue = %" PRIu32 ", .limit = ",
               forms[rule->form], rule->counts_each, rule->key, rule->queue);
    write_code(writer,
               rule->limit == EPISC_NO_LIMIT_SET ? "EPISC_NO_LIMIT_SET},\n" : "%" PRIu64 "u},\n",
               rule->limit);
}

static void write_routes(c_writer *writer, const episc_timed_set *timed) {
    const episc_rules *rules = timed->rules;
    const size_t routes = episc_routes(timed);
    write_code(writer,
               "\n/* An event's route r is key x %" PRIu32
               " + symbol. It is taken by the steps from\n * taking_steps[first_step[r]] on, which "
               "have symbol ids of their own. */\n",
               timed->set->symbols.count + 1);
    write_ids(writer, "first_step", rules->first_step, routes + 1);
    write_ids(writer, "taking_steps", rules->steps, rules->first_step[routes]);
    write_code(writer, "\n/* Its roles run from roles[first_role[r]] on. Each is 4 x an "
                       "expectation, + 1 as A, + 2 as B. */\n");
    write_ids(writer, "first_role", rules->first_role, routes + 1);
    write_ids(writer, "roles", rules->roles, rules->first_role[routes]);
    write_code(writer, "\n/* Whether each episode takes the shuffle test. */\n");
    write_ids(writer, "shuffles", rules->shuffles, timed->set->episode_count);
}

void write_rule_tables(c_writer *writer, const episc_timed_set *timed) {
    const episc_rules *rules = timed->rules;
    write_routes(writer, timed);
    write_code(writer, "\nstatic const char *const $_key_names[] = {\n");
    for (uint32_t i = 0; i < rules->key_count; i++) {
        fputs("    ", writer->out);
        write_string(writer, rules->key_names[i]);
        fputs(",\n", writer->out);
    }
    write_code(writer, rules->rule_count
                           ? "};\n\n/* The expectations. episc_rules.h explains every field. "
                             "*/\nstatic const episc_rule $_rule_list[] = {\n"
                           : "");
    for (uint32_t i = 0; i < rules->rule_count; i++)
        write_rule(writer, &rules->rules[i]);
    write_code(
        writer,
        "};\n\nstatic const episc_rules $_rules = {\n    .key_count = %" PRIu32
        ",\n    .key_names = $_key_names,\n    .has_lengths = %" PRIu32
        ",\n    .ties_in_order = %" PRIu32
        ",\n    .first_step = $_first_step,\n    .steps = $_taking_steps,\n    .shuffles = "
        "$_shuffles,\n    .rule_count = %" PRIu32 ",\n    .rules = %s,\n    .queue_count = %" PRIu32
        ",\n    .first_role = $_first_role,\n    .roles = $_roles,\n    .forbidden = %s,\n    "
        ".lines = %s,\n    .min_lift = %.17g,\n};\n",
        rules->key_count, rules->has_lengths, rules->ties_in_order, rules->rule_count,
        rules->rule_count ? "$_rule_list" : "NULL", rules->queue_count,
        rules->forbidden ? "&$_forbidden_timed_set" : "NULL", rules->lines ? "&$_lines" : "NULL",
        rules->min_lift);
}
