/* Counts a set's model in data. */
#ifndef ANALYSIS_TRAIN_H
#define ANALYSIS_TRAIN_H

#include "core/syntax/catalog.h"
#include "input/read/input.h"

/* A report has its own note on impossible episodes, so before one only a suggestion is news. */
const model *train_model(const catalog *set, data_files *files, bool before_report);

#endif
