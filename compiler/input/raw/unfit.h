/* Samples the lines that a log's layouts do not read yet, to guess more layouts from. */
#ifndef EPISC_RAW_UNFIT_H
#define EPISC_RAW_UNFIT_H
#include "base/text.h"
#include "episc_compiler.h"
#include "episc_lines.h"

enum { LINES_IN_A_RUN = 50 };

/* Runs of them from all over, so that dates of many days are seen. Each text is whole lines, and
 * each line of the sample has a zero byte after it. */
text_vector sample_unfit(pool *memory, episc_texts texts, const episc_line_set *set,
                         uint32_t threads);

#endif
