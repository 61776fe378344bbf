/* `episc show`: machine sizes, and what chance gives each episode in an endless sequence. */
#ifndef GEN_SHOW_H
#define GEN_SHOW_H

#include "gen/view.h"
#include "host/job/print.h"

void print_show(FILE *out, const set_view *view, episc_format format);

#endif
