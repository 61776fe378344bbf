/* The HTML report: one page that needs nothing else. */
#ifndef EPISC_REPORT_HTML_H
#define EPISC_REPORT_HTML_H

#include "gen/graph.h"
#include "host/job/report.h"

enum { MOST_OCCURRENCES = 3 };

typedef struct {
    episc_text text;
    bool inside;       /* the window */
    bool matches;      /* a label of the episode */
    const char *delay; /* since the window began, or NULL */
} shown_event;

typedef struct {
    const char *place;          /* its key, time and line, as far as the input has them */
    VECTOR(shown_event) events; /* an empty text stands for events left out */
} occurrence;

/* An episode that gets a card. */
typedef struct {
    uint32_t episode;
    graph picture;
    uint64_t *lengths; /* observed, by length - 1; under the slide test, in SPAN_BINS bins */
    size_t occurrence_count;
    occurrence occurrences[MOST_OCCURRENCES];
} finding;

typedef struct {

    const episc_report *report;
    const char *title;
    bool is_half; /* the data is the half of the input that was not mined */
    uint64_t timed_events;
    uint64_t tied_events;
    VECTOR(finding) findings;
} html_page;

void print_html(FILE *out, const html_page *page);

#endif
