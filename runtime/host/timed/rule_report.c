#include "host/timed/rule_report.h"

#include "test/rows.h"

episc_rule_counts episc_counts_of_rule(const episc_scan *scan, uint32_t rule) {
    episc_rule_counts sum = {0, 0, 0};
    for (size_t at = scan->entries.count / EPISC_ENTRY_WORDS; at-- > 0;) {
        const episc_entry *entry = (const episc_entry *)scan->entries.items + at;
        if (entry->kind == EPISC_RULE_COUNTS && entry->cut == rule)
            sum = (episc_rule_counts){sum.chances + entry->row.counts[0],
                                      sum.exceptions + entry->row.counts[1],
                                      sum.undecided + entry->row.counts[2]};
    }
    return sum;
}

static void put_rule(episc_record *record, const episc_rule *rule, episc_rule_counts counts) {
    episc_put_text(record, "name", rule->name);
    episc_put_text(record, "expectation", rule->text);
    episc_put_count(record, "chances", counts.chances);
    episc_put_count(record, "exceptions", counts.exceptions);
    episc_put_count(record, "undecided", counts.undecided);
    episc_end_row(record);
}

static void print_rule(FILE *out, const episc_rule *rule, episc_rule_counts counts) {
    fprintf(out, "%11s %11s %11s  %s%s%s\n", episc_grouped_digits(counts.chances).text,
            episc_grouped_digits(counts.exceptions).text,
            episc_grouped_digits(counts.undecided).text, rule->name ? rule->name : "",
            rule->name ? " = " : "", rule->text);
}

void episc_report_rules(const episc_report *report) {
    const episc_rules *rules = report->job->timed->rules;
    episc_record record = {.out = report->job->options.out, .format = report->job->options.format};
    const bool is_json = record.format == EPISC_JSON;
    fputs(is_json ? ", \"expectations\": ["
                  : "\n    chances  exceptions   undecided  expectation\n",
          record.out);
    for (uint32_t i = 0; i < rules->rule_count; i++) {
        if (is_json)
            put_rule(&record, &rules->rules[i], episc_counts_of_rule(report->scan, i));
        else
            print_rule(record.out, &rules->rules[i], episc_counts_of_rule(report->scan, i));
    }
    fputs(is_json ? "]" : "", record.out);
}
