/* The short names of time zones. */
#ifndef EPISC_TIME_ZONE_H
#define EPISC_TIME_ZONE_H

#include "scan/base.h"

/* Sets the minutes ahead of UTC. Returns false for names that are unknown, or mean several zones.
 */
bool find_zone(const char *name, size_t size, int *minutes);

#endif
