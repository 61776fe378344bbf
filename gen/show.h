/* `episc show`: machine sizes, and what chance gives each episode in an endless sequence. */
#ifndef GEN_SHOW_H
#define GEN_SHOW_H

#include "app/print.h"
#include "lower/program.h"

void print_show(FILE *out, const program *built, episc_format format);

#endif
