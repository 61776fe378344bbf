/* Stands in for dispatch.c, lanes.c and the token files in a standalone scanner whose set is too
 * small to gain from the lanes. Every kernel is then the plain loop. */
#include "scan/scanner.h"

episc_route episc_pick_route(const episc_scanner *scanner, const uint32_t *ids, size_t count) {
    (void)scanner;
    (void)ids;
    (void)count;
    return (episc_route){EPISC_SCALAR, false};
}

episc_scanned episc_lane_scan(episc_scanner *scanner, episc_route route, const uint32_t *ids,
                              size_t count) {
    (void)scanner;
    (void)route;
    (void)ids;
    (void)count;
    __builtin_trap();
}

episc_token_splitter *episc_splitter_for(episc_kernel kernel) {
    (void)kernel;
    return NULL;
}
