/* Learns templates: finds the words of shapes that are values, such as names, by how they vary. */
#ifndef EPISC_RAW_LEARN_H
#define EPISC_RAW_LEARN_H

#include "base/interner.h"

/* The result lies in `memory`. It does not depend on the order of the shapes. */
interner learn_templates(pool *memory, const interner *shapes);

#endif
