/* episc templates: the kinds of event in some data, commonest first. */
#ifndef ANALYSIS_TEMPLATES_H
#define ANALYSIS_TEMPLATES_H

#include "core/syntax/catalog.h"

/* `set` may be NULL. */
void list_templates(pool *memory, const catalog *set, const episc_data *data,
                    const episc_options *options, episc_format format, FILE *out);

#endif
