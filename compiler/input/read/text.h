/* Words, as `text` input spells them. */
#ifndef EPISC_READ_TEXT_H
#define EPISC_READ_TEXT_H

#include "input/read/reading.h"

/* Folds its case and, if `stemmed`, stems it. A stop word then comes back empty. */
episc_text respell_word(reading *how, episc_text word, bool stemmed);

#endif
