/* The files that log rotation makes of one log: auth.log.2.gz, auth.log-20240301, auth.log. */
#ifndef EPISC_IO_ROTATION_H
#define EPISC_IO_ROTATION_H

#include "base/pool.h"

/* Without .gz, .xz and the like. */
size_t episc_size_unpacked(const char *path);

bool episc_is_same_log(const char *path, const char *other);

/* The same paths, with each log's files together and the oldest first. */
const char *const *episc_order_rotated(pool *memory, const char *const *paths, size_t count);

/* Where the log that starts at `first` ends, among paths in that order. */
size_t episc_end_of_log(const char *const *paths, size_t count, size_t first);

#endif
