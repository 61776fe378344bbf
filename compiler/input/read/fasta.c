/* FASTA: a sequence for each record, and an upper-case event for each residue. */
#include "input/read/formats.h"
#include "input/read/rows.h"

#include <ctype.h>
#include <string.h>

static void read_residues(const reader *in, episc_text text) {
    for (size_t i = 0; i < text.size; i++) {
        const char residue = (char)toupper((unsigned char)text.bytes[i]);
        if (isupper((unsigned char)residue) || residue == '*' || residue == '-' || residue == '.')
            add_event(in->log, (episc_text){&residue, 1}, in->line);
        else if (!episc_is_space(residue) && !isdigit((unsigned char)residue))
            fail_line(in, in->line, "'%.*s' is not a residue; a record's title starts with '>'",
                      (int)episc_decode(text.bytes + i, text.size - i).size, text.bytes + i);
    }
}

/* Above the first title, only what looks like a record of its own is one. */
static bool is_preamble(episc_text line, bool has_titles) {
    size_t spaces = 0;
    size_t bases = 0;
    for (size_t i = 0; i < line.size; i++) {
        spaces += episc_is_space(line.bytes[i]);
        bases += line.bytes[i] && strchr("ACGTUNacgtun", line.bytes[i]);
    }
    return text_starts(line, "#") || (has_titles && (spaces > 0 || bases < line.size));
}

void read_fasta(reader *in) {
    const episc_text head = episc_peek(in->cutter.source, EPISC_HEAD_SIZE);
    const bool has_titles =
        memmem(head.bytes, head.size, "\n>", 2) || memmem(head.bytes, head.size, "\r>", 2);
    bool is_title = false;
    bool has_started = false;
    row_tally preamble = {0, 0};
    for (fragment part; next_fragment(in, &part);) {
        const episc_text text = episc_trim(part.text);
        if (part.starts_line)
            is_title = text_starts(text, ">") || text_starts(text, ";");
        if (part.starts_line && text_starts(text, ">")) {
            has_started = true;
            end_log_sequence(in->log);
        }
        if (!is_title && !has_started && is_preamble(text, has_titles))
            tally_row(&preamble, in->line);
        else if (!is_title)
            read_residues(in, text);
    }
    note_tally(in, preamble, "line", "stood above the first title and gave no event");
}
