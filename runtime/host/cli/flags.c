#include "host/cli/flags.h"

#include "host/cli/output.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 28 };

static const episc_flag universal_flags[] = {
    {"output", "FILE", "write here, not to standard output"},
    {"quiet", NULL, "print no notes, warnings or progress"},
    {"help", NULL, "print this help"},
    {"version", NULL, "print the version"},
    {NULL, NULL, NULL}};

const episc_flag *episc_find_flag(const episc_flag *table, const char *name, size_t size) {
    for (; table->name; table++)
        if (strlen(table->name) == size && memcmp(table->name, name, size) == 0)
            return table;
    return NULL;
}

static _Noreturn void fail_unknown_flag(const episc_command *command, const char *word) {
    const char *name = word + strspn(word, "-");
    episc_suggestion suggestion = {{name, strcspn(name, "=")}, NULL, 0};
    for (const episc_flag *const *table = command->tables; *table; table++)
        for (const episc_flag *flag = *table; flag->name; flag++)
            episc_offer(&suggestion, flag->name);
    for (const episc_flag *flag = universal_flags; flag->name; flag++)
        episc_offer(&suggestion, flag->name);
    if (suggestion.best)
        episc_die_usage("unknown flag %s; did you mean --%s?", word, suggestion.best);
    episc_die_usage("unknown flag %s", word);
}

static const episc_flag *flag_for(const episc_command *command, const char *word) {
    const char *spelled = word[1] == 'o' ? "--output" : strcmp(word, "-h") == 0 ? "--help" : word;
    const char *name = spelled + (spelled[1] == '-' ? 2 : 1);
    const size_t size = spelled[1] == '-' ? strcspn(name, "=") : 1;
    const episc_flag *flag = episc_find_flag(universal_flags, name, size);
    for (const episc_flag *const *table = command->tables; *table && !flag; table++)
        flag = episc_find_flag(*table, name, size);
    if (!flag || (word[1] != '-' && word[2] != '\0' && !isdigit((unsigned char)word[2])))
        fail_unknown_flag(command, word);
    return flag;
}

static void print_flags(FILE *out, const episc_flag *flag) {
    for (; flag->name; flag++) {
        const char *dashes = flag == universal_flags ? "-o, --" : flag->name[1] ? "--" : "-";
        const int used =
            fprintf(out, "  %s%s %s", dashes, flag->name, flag->value ? flag->value : "");
        if (used >= HELP_COLUMN)
            fputc('\n', out);
        fprintf(out, "%*s%s\n", HELP_COLUMN - (used < HELP_COLUMN ? used : 0), "", flag->help);
    }
}

static _Noreturn void print_help(const episc_command *command, bool only_version) {
    FILE *out = episc_open_output(NULL);
    const char *name = episc_the_console()->command;
    if (only_version) {
        fputs("episc " EPISC_VERSION "\n", out);
    } else {
        fprintf(out, "Usage: %s %s\n\n%s\n\nFlags:\n", name, command->usage, command->summary);
        print_flags(out, command->tables[0]);
        print_flags(out, universal_flags);
        for (const episc_flag *const *table = command->tables + 1; *table; table++) {
            fputs(table == command->tables + 1 ? "\nLess often needed:\n" : "", out);
            print_flags(out, *table);
        }
        fprintf(out, "\nExample:\n  %s %s\n", name, command->example);
    }
    episc_commit_outputs();
    exit(0);
}

/* Parses one flag, and returns the number of words that it takes. */
static int parse_flag(const episc_command *command, char **words, episc_setting *setting) {
    const episc_flag *flag = flag_for(command, words[0]);
    const char *joined = words[0][1] == '-' ? strchr(words[0], '=')
                         : words[0][2]      ? words[0] + 1
                                            : NULL;
    if (strcmp(flag->name, "help") == 0 || strcmp(flag->name, "version") == 0)
        print_help(command, flag->name[0] == 'v');
    if (joined && !flag->value)
        episc_die_usage("--%s takes no value", flag->name);
    const char *value = !flag->value ? "" : joined ? joined + 1 : words[1];
    if (!value || (flag->value && !*value))
        episc_die_usage("%s needs a value: %s", words[0], flag->value);
    if (flag->value && strchr(flag->value, '|') && episc_find_choice(flag->value, value) < 0)
        episc_die_usage("--%s takes %s, not '%s'", flag->name, flag->value, value);
    *setting = (episc_setting){flag, value};
    return flag->value && !joined ? 2 : 1;
}

episc_arguments episc_parse_arguments(const episc_command *command, int count, char **words) {
    episc_arguments arguments = {calloc((size_t)count + 1, sizeof(episc_setting)), 0,
                                 calloc((size_t)count + 1, sizeof(char *)), 0};
    if (!arguments.settings || !arguments.operands)
        episc_die("out of memory");
    bool only_operands = false;
    for (int i = 0; i < count;) {
        if (only_operands || words[i][0] != '-' || words[i][1] == '\0') {
            arguments.operands[arguments.operand_count++] = words[i++];
        } else if (strcmp(words[i], "--") == 0) {
            only_operands = true;
            i++;
        } else {
            i += parse_flag(command, words + i, &arguments.settings[arguments.setting_count++]);
        }
    }
    episc_the_console()->quiet = episc_value(&arguments, "quiet") != NULL;

    return arguments;
}

void episc_free_arguments(episc_arguments *arguments) {
    free(arguments->settings);
    free(arguments->operands);
}

static const episc_setting *last_setting(const episc_arguments *arguments, const char *name) {
    for (size_t i = arguments->setting_count; i-- > 0;)
        if (strcmp(arguments->settings[i].flag->name, name) == 0)
            return &arguments->settings[i];
    return NULL;
}

const char *episc_value(const episc_arguments *arguments, const char *name) {
    const episc_setting *setting = last_setting(arguments, name);
    return setting ? setting->value : NULL;
}

int episc_choice(const episc_arguments *arguments, const char *name, int otherwise) {
    const episc_setting *setting = last_setting(arguments, name);
    return setting ? episc_find_choice(setting->flag->value, setting->value) : otherwise;
}

uint64_t episc_number(const episc_arguments *arguments, const char *name, uint64_t otherwise,
                      uint64_t least, uint64_t most) {
    const char *text = episc_value(arguments, name);
    uint64_t value = otherwise;
    if (text && (!episc_parse_count(text, strlen(text), &value) || value < least || value > most))
        episc_die_usage("%s%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                        name[1] ? "--" : "-", name, least, most, text);
    return value;
}
