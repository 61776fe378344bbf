/* The fuzz targets. libFuzzer drives them, and the tests replay the inputs under inputs/. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "episc.h"

#define FUZZ_TARGETS                                                                               \
    "language", "log", "templates", "time", "saved", "tokens", "lines", "chars", "text", "csv",    \
        "jsonl", "xes", "spmf", "fasta", "guess", "pattern", "packed"

/* Returns whether the input was accepted. A refusal is fine; a crash or a broken rule is not. */
bool run_fuzz_target(const char *name, episc_text input);

#endif
