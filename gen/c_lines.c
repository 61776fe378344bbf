#include "gen/c_lines.h"

#include <inttypes.h>

static const char *const part_kinds[] = {"EPISC_WORD", "EPISC_ANY_TEXT", "EPISC_TIME",
                                         "EPISC_FIXED"};

static void write_text(c_writer *writer, episc_text text) {
    putc('{', writer->out);
    write_literal(writer, text);
    fprintf(writer->out, ", %zu}", text.size);
}

static void write_layouts(c_writer *writer, const episc_line_set *lines) {
    static const char *const roles[] = {"WHOLE_LINE", "HEADING", "BELOW", "PARTIAL"};
    size_t parts = 0;
    write_code(
        writer,
        "\n/* The layouts; the first that fits is taken. Each has its opening text, its first part "
        "and\n * their number, how its time is spelt, and its role. episc_lines.h explains every "
        "field. */\nstatic const episc_line_layout $_layouts[] = {\n");
    for (const episc_line_layout *layout = lines->layouts;
         layout < lines->layouts + lines->layout_count; parts += layout++->parts) {
        fputs("    {", writer->out);
        write_text(writer, layout->opening);
        write_code(writer, ", %" PRIu32 ", %" PRIu32 ", ", layout->first_part, layout->parts);
        write_string(writer, layout->time);
        write_code(writer, ", EPISC_%s},\n", roles[layout->role]);
    }
    write_code(writer, "};\n\n/* A part's kind, its field, whether it is in the message, and the "
                       "text after it. */\nstatic const episc_line_part $_parts[] = {\n");
    for (const episc_line_part *part = lines->parts; part < lines->parts + parts; part++) {
        write_code(writer, "    {%s, %" PRIu32 ", %" PRIu32 ", ", part_kinds[part->kind],
                   part->field, part->in_message);
        write_text(writer, part->then);
        fputs("},\n", writer->out);
    }
    end_table(writer, 1, "");
}

/* Returns the number of templates. */
static size_t write_branches(c_writer *writer, const episc_line_set *lines) {
    size_t templates = 0;
    write_code(writer, "\n/* The fixed text of the templates, a line for each branch that has "
                       "some. */\nstatic const char $_template_bytes[] = \"\"");
    for (const episc_branch *branch = lines->branches;
         branch < lines->branches + lines->branch_count; branch++) {
        if (branch->size == 0)
            continue;
        fputs("\n    ", writer->out);
        write_literal(writer, (episc_text){lines->bytes + branch->text, branch->size});
    }
    write_code(writer,
               ";\n\n/* The templates' tree. A branch has its kind, where its text starts and its "
               "size, its first\n * child, how many of them are fixed and how many in all, 1 + the "
               "template that ends there, the\n * lowest template under it, and the bytes that can "
               "follow. */\nstatic const episc_branch $_branches[] = {\n");
    for (const episc_branch *branch = lines->branches;
         branch<lines->branches + lines->branch_count; templates += branch++->ends> 0)
        write_code(writer,
                   "    {%s, %" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32 ", %" PRIu32
                   ", %" PRIu32 ", %" PRIu32 ", 0x%" PRIX64 "u},\n",
                   part_kinds[branch->kind], branch->text, branch->size, branch->first_child,
                   branch->fixed_children, branch->children, branch->ends, branch->best,
                   branch->stops);
    end_table(writer, 1, "");
    write_array(writer, "initials", (episc_array){lines->initials, 1}, lines->branch_count + 8);
    return templates;
}

static void write_pair(c_writer *writer, uint32_t first, uint32_t second) {
    char item[32];
    snprintf(item, sizeof item, "{%" PRIu32 ", %" PRIu32 "}", first, second);
    write_item(writer, item);
}

static void write_fields(c_writer *writer, const episc_line_set *lines, size_t templates) {
    size_t fields = 0;
    write_code(writer, "\n/* Each template's symbol, and where its captures start. A capture is a "
                       "wildcard and a field. */\n");
    write_ids(writer, "template_symbol", lines->template_symbol, templates);
    write_ids(writer, "first_capture", lines->first_capture, templates + 1);
    write_code(writer, "static const episc_capture $_captures[] = {\n");
    for (size_t i = 0; i < lines->first_capture[templates]; i++)
        write_pair(writer, lines->captures[i].wildcard, lines->captures[i].field);
    end_table(writer, lines->first_capture[templates], "{0, 0}");
    write_code(writer, "\n/* Where each key's fields start, and their number. */\nstatic const "
                       "episc_key_fields $_line_keys[] = {\n");
    for (size_t i = 0; i < lines->key_count; fields += lines->keys[i++].fields)
        write_pair(writer, lines->keys[i].first_field, lines->keys[i].fields);
    end_table(writer, 1, "");
    write_ids(writer, "key_fields", lines->key_fields, fields);
}

void write_line_tables(c_writer *writer, const episc_line_set *lines) {
    write_layouts(writer, lines);
    write_fields(writer, lines, write_branches(writer, lines));
    write_code(writer,
               "\nconst episc_line_set $_lines = {\n    .format = %" PRIu32
               ",\n    .layout_count = %" PRIu32
               ",\n    .layouts = $_layouts,\n    .parts = $_parts,\n    .branch_count = %" PRIu32
               ",\n    .branches = $_branches,\n    .initials = $_initials,\n    .bytes = "
               "$_template_bytes,\n    .template_symbol = $_template_symbol,\n    .first_capture = "
               "$_first_capture,\n    .captures = $_captures,\n    .key_count = %" PRIu32
               ",\n    .keys = $_line_keys,\n    .key_fields = $_key_fields,\n};\n",
               lines->format, lines->layout_count, lines->branch_count, lines->key_count);
}
