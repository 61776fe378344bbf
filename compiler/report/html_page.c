#include "report/html_page.h"

#include "gen/embedded.h"
#include "scan/unicode.h"

#include <inttypes.h>
#include <string.h>

void print_html_text(FILE *out, episc_text text) {
    for (size_t at = 0; at < text.size;) {
        const episc_char next = episc_decode(text.bytes + at, text.size - at);
        const bool is_legacy = next.size == 1 && next.code >= 0x80; /* in a file's name */
        if (!episc_is_printable((episc_text){text.bytes + at, next.size}))
            fputs("&#xFFFD;", out);
        else if (is_legacy || (next.code < 0x80 && strchr("<>&\"'", (int)next.code)))
            fprintf(out, "&#%" PRIu32 ";", next.code);
        else
            fwrite(text.bytes + at, 1, next.size, out);
        at += next.size;
    }
}

void open_page(FILE *out, const char *title) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<link rel=\"icon\" href=\"data:,\">\n<title>Episodes in ",
          out);
    print_html_text(out, text_of(title));
    fputs("</title>\n<style>\n", out);
    print_embedded(&(embedding){.out = out}, report_style);
    fputs("</style>\n</head>\n<body>\n<svg width=\"0\" height=\"0\" aria-hidden=\"true\">"
          "<marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"6\" "
          "markerHeight=\"6\" orient=\"auto\"><path d=\"M0 0L8 4L0 8z\"/></marker></svg>\n",
          out);
    fputs("<h1>Episodes in ", out);
    print_html_text(out, text_of(title));
    fputs("</h1>\n", out);
}

void close_page(FILE *out) {
    fputs("</body>\n</html>\n", out);
}
