#include "input/raw/released/stamp.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef enum { AS_WRITTEN, SHORT_PACKED, SHORT_DATE, GLOG } stamp_form;

/*!re2c
    re2c:define:YYCTYPE = uint8_t;
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    re2c:yyfill:enable = 0;

    d = [0-9];
    month = ('jan' | 'feb' | 'mar' | 'apr' | 'may' | 'jun' | 'jul' | 'aug' | 'sep' | 'oct' | 'nov'
             | 'dec') [a-z]{0,6};
    weekday = ('mon' | 'tue' | 'wed' | 'thu' | 'fri' | 'sat' | 'sun') [a-z]{0,6} ","? " ";
    clock = d{1,2} ":" d{1,2} (":" d{1,2} ([.,:] d{1,9})?)? (" "? [AP] "M")?;
    dotted_clock = d{2} "." d{2} "." d{2} ("." d{1,9})?;
    offset = " "? [+-] d{2} ":"? d{2} | [+-] d{2};
    zone_name = " " ("UTC" | "GMT" | [CEMP] [SD] "T" | [CEW] "E" "S"? "T" | [BIJK] "ST" | "MSK"
                     | ("AE" | "NZ") [SD] "T");
    zone = "Z" | offset zone_name? | zone_name;
    date = d{4} [-/.] d{1,2} [-/.] d{1,2} | ("19" | "20") d{6}
           | d{1,2} [-/.] d{1,2} ([-/.] (d{2} | d{4}))?
           | month " "{1,2} d{1,2} (","? " " d{4})?
           | d{1,2} [-/ ] month ([-/ ] (d{2} | d{4}))? | d{4} [-/ ] month [-/ ] d{1,2};
    gap = [T _:-] | ", " | " - " | "  " | " @ ";
*/

/* These return where the stamp that starts here ends, or NULL. */
static const uint8_t *match_dated(const uint8_t *cursor, stamp_form *form) {
    const uint8_t *marker = cursor;
    /*!re2c
        weekday? date gap (clock | dotted_clock) zone? { return cursor; }
        weekday month " "{1,2} d{1,2} " " clock zone? " " d{4} { return cursor; }
        ("19" | "20") d{6} [T _-] d{6} ("." d{1,9})? zone? { return cursor; }
        d{2} [01] d [0-3] d " " [0-2] d [0-5] d [0-5] d { *form = SHORT_PACKED; return cursor; }
                d{2} [01] d [0-3] d " "{1,2} clock { *form = SHORT_DATE; return cursor; }
        [IWEF] [01] d [0-3] d " " clock { *form = GLOG; return cursor; }
        * { return NULL; }
    */
}

static const uint8_t *match_weak(const uint8_t *cursor, bool is_first) {
    const uint8_t *marker = cursor;
    /*!re2c
        "1" d{9} (d{3} | "." d{1,9})? { return cursor; }
        d{1,2} ":" d{2} ":" d{2} ([.,] d{1,9})? { return cursor; }
        d{1,9} "." d{3,9} { return is_first ? cursor : NULL; }
        * { return NULL; }
    */
}

static stamp spell_stamp(stamp found, const char *text, stamp_form form) {
    const int size = (int)episc_min(found.end - found.start, LONGEST_STAMP);
    if (form == SHORT_PACKED)
        snprintf(found.text, sizeof found.text, "20%.6sT%.6s", text, text + 7);
    else if (form == SHORT_DATE)
        snprintf(found.text, sizeof found.text, "20%.*s", size, text);
    else if (form == GLOG)
        snprintf(found.text, sizeof found.text, "%.2s-%.*s", text + 1, size - 3, text + 3);
    else
        memcpy(found.text, text, (size_t)size);
    return found;
}

stamp find_stamp(episc_text line, stamp_kind kind) {
    const uint8_t *text = (const uint8_t *)line.bytes;
    bool is_first = true;
    for (size_t at = 0; at < line.size && at < STAMP_REACH; at++) {
        if (!isalnum(text[at]) || (at > 0 && !strchr(" \t[(|\"=>", text[at - 1])))
            continue;
        stamp_form form = AS_WRITTEN;
        const uint8_t *end =
            kind == DATED_STAMP ? match_dated(text + at, &form) : match_weak(text + at, is_first);
        /* "10:00:00 UTCfoo" has no zone. */
        while (end && isalpha(*end) && end > text + at && (isalpha(end[-1]) || end[-1] == ' '))
            end--;
        if (end && !isalnum(*end))
            return spell_stamp((stamp){kind, at, (size_t)(end - text), ""}, line.bytes + at, form);
        is_first = false;
    }
    return (stamp){NO_STAMP, 0, 0, ""};
}
