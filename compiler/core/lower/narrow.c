#include "core/lower/narrow.h"

episc_array narrow_array(pool *memory, const uint32_t *items, size_t count, uint32_t largest) {
    for (size_t i = 0; i < count; i++)
        largest = (uint32_t)episc_max(largest, items[i]);
    const uint32_t width = largest > UINT16_MAX ? 4 : largest > UINT8_MAX ? 2 : 1;
    void *narrow = episc_allocate(memory, count + 1, width);
    for (size_t i = 0; i < count; i++) {
        if (width == 1)
            ((uint8_t *)narrow)[i] = (uint8_t)items[i];
        else if (width == 2)
            ((uint16_t *)narrow)[i] = (uint16_t)items[i];
        else
            ((uint32_t *)narrow)[i] = items[i];
    }
    return (episc_array){narrow, width};
}
