/* Random episodes, and the compiler in process. */
#ifndef TESTS_SAMPLES_H
#define TESTS_SAMPLES_H

#include "base/random.h"
#include "core/lower/program.h"
#include "host/io/source.h"
#include "oracle.h"
#include "passes.h"

/* A pool of a context that says nothing. */
pool *test_pool(void);

oracle_episode random_episode(uint64_t *seed, int most_nodes, int letters);

/* Appends an `episode` statement that tags every node and lists every relation. */
void append_statement(text_buffer *out, const oracle_episode *wanted);

/* For a set whose symbols are letters. */
oracle_episode oracle_episode_of(const catalog *set, size_t index);

/* Hands the bytes out `step` at a time. */
episc_source *memory_source(pool *memory, episc_text bytes, size_t step);

/* The same, through the UTF-16 decoder where it applies. */
episc_source *decoded_source(pool *memory, episc_text bytes, size_t step);

catalog *parse_bytes(pool *memory, episc_text text);

/* With exact fractions, and without warnings. */
program *compile_string(pool *memory, const char *text);

/* A scanner that goes with the pool. */
episc_scanner *scanner_of(pool *memory, const episc_set *set);

#endif
