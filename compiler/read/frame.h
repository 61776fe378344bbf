/* Rows that come as arrays, from a program. */
#ifndef READ_FRAME_H
#define READ_FRAME_H

#include "log/log.h"
#include "read/reading.h"

event_log *read_frame(reading *how, const episc_frame *frame);

#endif
