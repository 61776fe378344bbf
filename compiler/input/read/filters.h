/* Filters over a source. Each takes it over. */
#ifndef EPISC_READ_FILTERS_H
#define EPISC_READ_FILTERS_H

#include "host/io/source.h"

episc_source *gunzip(episc_source *source);

/* For the other kinds of compression. */
bool is_packed(episc_source *source);
episc_source *unpack(episc_source *source);

episc_source *recode(episc_source *source, const char *encoding);

#endif
