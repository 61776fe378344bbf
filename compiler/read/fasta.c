/* FASTA: a sequence for each record, and an upper-case event for each residue. */
#include "read/formats.h"

#include <ctype.h>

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

void read_fasta(reader *in) {
    bool is_title = false;
    for (fragment part; next_fragment(in, &part);) {
        const episc_text text = episc_trim(part.text);
        if (part.starts_line)
            is_title = text_starts(text, ">") || text_starts(text, ";");
        if (part.starts_line && text_starts(text, ">"))
            end_log_sequence(in->log);
        if (!is_title)
            read_residues(in, text);
    }
}
