/* The HTML report: one page that needs nothing else. */
#ifndef GEN_HTML_H
#define GEN_HTML_H

#include "app/report.h"
#include "lower/program.h"

enum { MOST_OCCURRENCES = 3 };

typedef struct {
    episc_text text;
    bool inside;  /* the window */
    bool matches; /* a label of the episode */
} shown_event;

typedef struct {
    episc_window window;
    VECTOR(shown_event) events; /* an empty text stands for events left out */
} occurrence;

/* An episode that gets a card. */
typedef struct {
    uint32_t episode;
    uint64_t *lengths; /* observed, by length - 1 */
    size_t occurrence_count;
    occurrence occurrences[MOST_OCCURRENCES];
} finding;

typedef struct {
    const program *built;
    const episc_report *report;
    const char *title;
    bool is_half; /* the data is the half of the input that was not mined */
    uint64_t timed_events;
    uint64_t tied_events;
    VECTOR(finding) findings;
} html_page;

void print_html(FILE *out, const html_page *page);

/* Parts of the page. */
void print_html_text(FILE *out, episc_text text);
void print_episode_figure(FILE *out, const program *built, uint32_t index);
void print_length_figure(FILE *out, const episc_report *report, const finding *found);

#endif
