#include "scan/blanks.h"

const char *episc_take_loosely(episc_text fixed, const char *at, const char *end) {
    for (size_t i = 0; i < fixed.size; i++) {
        if (fixed.bytes[i] != ' ') {
            if (at == end || *at++ != fixed.bytes[i])
                return NULL;
        } else if (at < end && !episc_is_blank(*at)) {
            return NULL;
        } else {
            at = episc_skip_blanks(at, end);
        }
    }
    return at;
}
