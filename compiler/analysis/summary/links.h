/* What sets off what. The slide test proposes causes, and a joint fit chooses among them. */
#ifndef ANALYSIS_SUMMARY_LINKS_H
#define ANALYSIS_SUMMARY_LINKS_H

#include "analysis/summary/search.h"
#include "episc_summary.h"

/* Fills the summary's links, the strongest first. Needs a forest with no joins yet. */
void find_links(pool *memory, forest *all, search_options options, episc_summary *summary);

#endif
