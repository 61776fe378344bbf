/* From a set and a call's options to what is compiled, and how its data is read. */
#ifndef ANALYSIS_PREPARE_H
#define ANALYSIS_PREPARE_H

#include "core/lower/program.h"
#include "input/read/input.h"

typedef struct {
    catalog *set;
    reading *how;
    data_files *data; /* NULL unless asked for */
    const episc_options *options;
    bool is_for_scanner;
} prepared_set;

/* `set` may be NULL. */
reading *reading_for(pool *memory, const catalog *set, const episc_options *options);

/* Rows will go on as they come if the options say so, or, with `by_pipe`, if the data is a pipe. */
void make_live(reading *how, const episc_options *options, const episc_data *data, bool by_pipe);

/* NULL if the options name no training data. `data`, which may be NULL, is read later. */
data_files *open_training(reading *how, const episc_options *options, const episc_data *data,
                          bool cautious);

/* NULL if the format keeps symbols as they are written. */
const speller *speller_for(reading *how);

/* Applies the options, the training too, to a copy of the set. `data` may be NULL. */
prepared_set prepare_set(pool *memory, const catalog *set, const episc_options *options,
                         const episc_data *data);

/* The same, for a reading from reading_for. */
prepared_set prepare_for(reading *how, const catalog *set, const episc_options *options,
                         const episc_data *data);

compile_options compile_options_of(const pool *memory, const episc_options *options);

/* Compiles, and tells the tables how their input is read. */
program *compile_prepared(const prepared_set *prepared);

#endif
