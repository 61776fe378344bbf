/* Where an event came from, in one word. */
#ifndef EPISC_IO_ORIGIN_H
#define EPISC_IO_ORIGIN_H

#include "episc.h"
#include "scan/base.h"

/* A file by its number, how often it has begun anew while it was followed, and a line. */
EPISC_INLINE uint64_t episc_origin(uint64_t file, uint64_t restarts, uint64_t line) {
    return file << 48 | (restarts & 0xFFF) << 36 | (line & (((uint64_t)1 << 36) - 1));
}
EPISC_INLINE uint64_t episc_line_of(uint64_t origin) {
    return episc_origin(0, 0, origin);
}
EPISC_INLINE size_t episc_file_of(uint64_t origin) {
    return (size_t)(origin >> 48);
}

/* For messages. `paths` are by file. */
EPISC_INLINE const char *episc_name_of_file(const char *const *paths, uint64_t origin) {
    const char *path = paths[episc_file_of(origin)];
    return path[0] == '-' && !path[1] ? "standard input" : path;
}

#endif
