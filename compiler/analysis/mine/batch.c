#include "analysis/mine/batch.h"

/* The end of a later part lowers the peaks that the first part left. */
typedef enum { INNER_PREFIX, FIRST_PART, LATER_PART } prefix_role;

#define VECTOR_CODE "analysis/mine/batch_kernel.h"
#include "scan/each_vector.h"
#undef VECTOR_CODE

uint32_t lanes_in_batch(episc_kernel kernel, uint32_t window) {
    return episc_lane_count(kernel, window) * (kernel == EPISC_AVX512 ? 1 : 2);
}

size_t batch_workspace_size(const prefix_lattice *lattice) {
    const size_t row = (size_t)(EPISC_LANE_STEPS + 1) * EPISC_WIDEST_VECTOR;
    return row * (lattice->states + 6);
}

void run_batch(lane_batch *batch, episc_kernel kernel, bool is_first) {
    static void (*const versions[][2])(lane_batch *, bool) = EPISC_VERSIONS(run_batch);
    for (; batch->steps % EPISC_LANE_STEPS != 0; batch->steps++)
        batch->symbols[batch->steps] = UINT16_MAX; /* matches no label in either width */
    versions[kernel - EPISC_VECTOR][batch->window > EPISC_BYTE_WINDOW](batch, is_first);
}
