/* Events held in memory, for mining and for showing occurrences. */
#ifndef INPUT_CORPUS_H
#define INPUT_CORPUS_H

#include "input/input.h"
#include "util/interner.h"

/* Ids number the symbols from 1; 0 is an event too long to be a symbol. EPISC_END_SEQUENCE follows
 * each sequence, and none is empty. */
typedef struct {
    pool *memory;
    interner *symbols;
    id_vector ids;
    uint64_t events;
    uint64_t sequences;
    uint64_t symbol_bytes;
    bool is_half; /* from split_corpus */
} corpus;

corpus *new_corpus(pool *memory);

/* An episc_emit that adds to a corpus. */
void add_to_corpus(void *data, const char *bytes, size_t size);
corpus *load_corpus(pool *memory, data_files *files);

/* An event_producer that sends a corpus out again. */
void replay_corpus(void *data, const event_sink *sink);

/* Odd sequences train and even ones test, if there are enough. Otherwise each is cut in half. */
bool splits_by_sequence(const corpus *data);
void split_corpus(const corpus *data, corpus *train, corpus *test);

#endif
