/* Rows that come as arrays, from a program. */
#ifndef EPISC_READ_FRAME_H
#define EPISC_READ_FRAME_H

#include "input/log/log.h"
#include "input/read/reading.h"

event_log *read_frame(reading *how, const episc_frame *frame);

#endif
