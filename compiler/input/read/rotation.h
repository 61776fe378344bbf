/* The files that log rotation makes of one log: auth.log.2.gz, auth.log-20240301, auth.log. */
#ifndef EPISC_READ_ROTATION_H
#define EPISC_READ_ROTATION_H

#include "base/text.h"

/* Without .gz, .xz and the like. */
size_t size_unpacked(const char *path);

bool is_same_log(const char *path, const char *other);

/* The same paths, with each log's files together and the oldest first. */
const char *const *order_rotated(pool *memory, const char *const *paths, size_t count);

#endif
