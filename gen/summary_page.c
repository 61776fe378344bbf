#include "gen/summary.h"

void print_summary_page(pool *memory, FILE *out, const episc_summary *summary) {
    (void)memory;
    (void)out;
    (void)summary;
}
