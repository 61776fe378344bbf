/* Learns templates: finds the words of shapes that are values, such as names, by how they vary. */
#ifndef READ_RAW_LEARN_H
#define READ_RAW_LEARN_H

#include "base/interner.h"

/* The result lies in `memory`. It does not depend on the order of the shapes. */
interner learn_templates(pool *memory, const interner *shapes);

#endif
