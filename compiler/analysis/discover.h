/* The paper's procedure: mine some data, and test on other data. */
#ifndef ANALYSIS_DISCOVER_H
#define ANALYSIS_DISCOVER_H

#include "core/syntax/catalog.h"

/* Mines, and says in notes what came of it. */
catalog *mine_data(pool *memory, const episc_data *data, const episc_options *options,
                   const episc_mine_options *mining);

episc_verdict discover_in_data(pool *memory, const episc_data *data, const episc_options *options,
                               const episc_mine_options *mining, const episc_job_options *job);

#endif
