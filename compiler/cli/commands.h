/* The commands, and what they share. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "app/job.h"
#include "input/corpus.h"
#include "lower/program.h"

typedef struct {
    pool *memory;
    episc_arguments arguments;
} invocation;

/* Each opens its outputs before its inputs. main commits them. */
void run_compile(invocation *call);
void run_show(invocation *call);
void run_test(invocation *call);
void run_mine(invocation *call);
void run_discover(invocation *call);
void run_events(invocation *call);
void run_simulate(invocation *call);

/* A set, and how its data is read. */
typedef struct {
    catalog *set;
    reading *how;
    data_files *data; /* NULL unless asked for */
} loaded_set;

/* Removes and returns the first operand, which must be there. */
const char *take_set_path(invocation *call);

/* Fails if operands are left. */
void refuse_operands(const invocation *call);

/* Parses an .ep file and applies the flags, --train too. With `reads_data`, the remaining operands
 * are the data. */
loaded_set load_set(invocation *call, const char *path, bool reads_data);

/* Only how an .ep file and the flags say to read data. */
reading *load_reading(const invocation *call, const char *path);

/* The --train files, or NULL. */
data_files *open_training(const invocation *call, reading *how, bool reads_data, bool cautious);

const model *train_model(const catalog *set, data_files *files, bool before_report);

/* NULL if the format keeps symbols as they are written. */
const speller *speller_for(reading *how);

compile_options compile_options_of(const invocation *call);

/* Compiles, and tells the set how its input is read. */
program *compile_set(const invocation *call, const loaded_set *loaded);

/* A catalog of some of another's episodes, with the same symbols and no model. */
catalog *select_episodes(pool *memory, const catalog *set, id_span chosen);

/* episc_new_job, for commands that also know HTML. */
episc_job new_job(const invocation *call);

/* Scans events held in memory, and reports in any format. */
void test_corpus(invocation *call, episc_job *job, const program *built, const reading *how,
                 corpus *data);

#endif
