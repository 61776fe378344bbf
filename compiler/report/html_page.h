/* What every HTML page has. */
#ifndef EPISC_REPORT_HTML_PAGE_H
#define EPISC_REPORT_HTML_PAGE_H

#include "base/digits.h"

#include <stdio.h>

void print_html_text(FILE *out, episc_text text);

/* Up to the page's heading, which is "Episodes in" and the title. */
void open_page(FILE *out, const char *title);
void close_page(FILE *out);

#endif
