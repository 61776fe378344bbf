#include "core/syntax/write.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "core/syntax/pattern.h"

/* A set names its list of stop words from its own folder. */
static const char *path_from_set(pool *memory, const char *list, const char *set_path) {
    char folder[PATH_MAX];
    char target[PATH_MAX];
    if (!set_path || !strchr(set_path, '/') || list[0] == '/' || strcmp(list, "english") == 0 ||
        !realpath(list, target) ||
        !realpath(format_text(memory, "%.*s", (int)(base_name(set_path) - set_path), set_path),
                  folder) ||
        strncmp(folder, "/dev", 4) == 0)
        return list;
    const char *from = format_text(memory, "%s/", folder[1] ? folder : "");
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == target[i]; i++)
        shared = from[i] == '/' ? i + 1 : shared;
    text_buffer relative = {.memory = memory};
    for (const char *at = from + shared; *at; at++)
        append_string(&relative, *at == '/' ? "../" : "");
    append_string(&relative, target + shared);
    return buffer_text(&relative).bytes;
}

void append_reading(text_buffer *out, const episc_input_options *input) {
    append_format(out, "input %s", format_name(input->format));
    for (const input_option *option = input_option_table() + 1; option->name; option++) {
        for (size_t i = 0; i < count_option_values(input, option); i++) {
            append_format(out, option->kind == SWITCH_OPTION ? " %s" : " %s=", option->name);
            if (option->kind != SWITCH_OPTION)
                append_symbol(out, text_of(option_value(out->memory, input, option, i)), false);
        }
    }
    append_string(out, "\n");
    for (size_t i = 0; i < input->layouts.count; i++) {
        append_layout(out, input->layouts.items[i]);
        append_string(out, "\n");
    }
}

static void write_model(FILE *out, const catalog *set) {
    fprintf(out, "\nmodel counted %" PRIu64 " {\n", set->model->training_events);
    for (uint32_t label = 1; label < interner_count(&set->symbols); label++)
        fprintf(out, "    %s = %" PRIu64 "\n", set->spellings[label],
                count_in_model(set->model, interner_key(&set->symbols, label)));
    fputs("}\n", out);
}

void append_templates(text_buffer *out, episc_texts templates) {
    append_string(out, templates.count ? "\n# New lines are matched to these templates.\n" : "");
    for (size_t i = 0; i < templates.count; i++) {
        append_string(out, "template ");
        append_symbol(out, templates.items[i], true);
        append_string(out, "\n");
    }
}

static void write_mined(pool *scratch, FILE *out, const catalog *set, const char *path) {
    episc_input_options input = set->input;
    input.stop = input.stop ? path_from_set(scratch, input.stop, path) : NULL;
    fprintf(out, "%s\n\nwindow %s\n", set->comment, limit_digits(set->limit).text);
    if (set->tick > 0 && set->limit.kind == EPISC_IN_TIME)
        fprintf(out, "tick %s\n", episc_duration_digits(set->tick).text);
    if (set->null == EPISC_NULL_SLIDE)
        fputs("null slide\n", out);
    if (set->min_lift > 0)
        fprintf(out, "min-lift %g\n", set->min_lift);
    if (set->min_windows != DEFAULT_MIN_WINDOWS)
        fprintf(out, "min-windows %" PRIu64 "\n", set->min_windows);
    text_buffer lines = {.memory = scratch};
    append_reading(&lines, &input);
    fputs(buffer_text(&lines).bytes, out);
    if (set->model)
        write_model(out, set);
    for (size_t i = 0; i < set->episodes.count; i++) {
        const listed_episode *listed = &set->episodes.items[i];
        const char *text = episode_text(set, scratch, listed->packed);
        if (listed->name)
            fprintf(out, "\n# %s occurrences\nepisode %s  = %s within %s%s\n",
                    episc_grouped_digits(listed->support).text, listed->name, text,
                    limit_digits(listed->within).text,
                    listed->null == EPISC_NULL_SHUFFLE ? " null shuffle" : "");
        else
            fprintf(out, "%sepisode %s  # support %" PRIu64 "\n",
                    i == 0 || listed[-1].packed.size != listed->packed.size ? "\n" : "", text,
                    listed->support);
    }
    clear_buffer(&lines);
    if (uses_templates(&input))
        append_templates(&lines, input.known_templates);
    fputs(buffer_text(&lines).bytes, out);
}

void write_catalog(pool *memory, FILE *out, const catalog *set, const char *path) {
    pool *scratch = episc_pool_new(memory);
    if (set->file)
        fwrite(set->file->text.bytes, 1, set->file->text.size, out);
    else
        write_mined(scratch, out, set, path);
    episc_pool_free(scratch);
}
