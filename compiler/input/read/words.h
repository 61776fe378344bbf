/* Stemming and stop words. */
#ifndef EPISC_READ_WORDS_H
#define EPISC_READ_WORDS_H

#include "input/read/reading.h"

typedef struct sb_stemmer stemmer;

/* Fails with the list of languages if there is no such stemmer. It goes with the pool. */
stemmer *open_stemmer(pool *memory, const char *language);

/* Lasts until the next call. */
episc_text stem_word(const pool *memory, stemmer *snowball, episc_text word);

/* English function words, between spaces. */
const char *english_stop_words(void);

#endif
