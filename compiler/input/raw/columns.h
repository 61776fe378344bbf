/* The general guesser: finds the columns that nearly all of a log's lines have around their time.
 */
#ifndef EPISC_RAW_COLUMNS_H
#define EPISC_RAW_COLUMNS_H
#include "input/raw/spelling.h"

/* Whether a word, with no marks around it, is a level such as INFO or E. */
bool is_level_word(episc_text word);

/* The layout up to and including <*time>. It holds the message if that comes before the time. */
const char *guess_opening(pool *memory, episc_texts lines, const found_times *times);

/* The layouts that start so, the fullest first. With no times, `opening` is empty. */
text_vector guess_columns(pool *memory, episc_texts lines, const found_times *times,
                          const char *opening);

#endif
