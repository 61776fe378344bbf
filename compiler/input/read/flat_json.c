#include "input/read/flat_json.h"

enum { MOST_FLAT_FIELDS = 64 };

typedef struct {
    const char *at;
    const char *end;
} cursor;

static bool take_mark(cursor *line, char mark) {
    while (line->at < line->end && *line->at == ' ')
        line->at++;
    const bool is_there = line->at < line->end && *line->at == mark;
    line->at += is_there;
    return is_there;
}

static bool take_string(cursor *line, episc_text *text) {
    const char *at = line->at;
    while (at < line->end && *at != '"' && *at != '\\' && (uint8_t)*at >= ' ')
        at++;
    *text = (episc_text){line->at, (size_t)(at - line->at)};
    line->at = at + (at < line->end);
    return at < line->end && *at == '"';
}

static size_t skip_digits(cursor *line) {
    const char *start = line->at;
    while (line->at < line->end && is_digit(*line->at))
        line->at++;
    return (size_t)(line->at - start);
}

static bool take_value(cursor *line, episc_text *value) {
    if (take_mark(line, '"'))
        return take_string(line, value);
    const char *start = line->at;
    const size_t digits = skip_digits(line);
    bool is_number = digits == 1 || (digits > 1 && *start != '0');
    if (line->at < line->end && *line->at == '.') {
        line->at++;
        is_number &= skip_digits(line) > 0;
    }
    *value = (episc_text){start, (size_t)(line->at - start)};
    return is_number;
}

bool add_flat_fields(record_reader *records, episc_text line, uint64_t number) {
    cursor rest = {line.bytes, line.bytes + line.size};
    episc_text fields[MOST_FLAT_FIELDS][2];
    size_t count = 0;
    if (!take_mark(&rest, '{'))
        return false;
    do {
        if (count == MOST_FLAT_FIELDS || !take_mark(&rest, '"') ||
            !take_string(&rest, &fields[count][0]) || !take_mark(&rest, ':') ||
            !take_value(&rest, &fields[count][1]))
            return false;
        count++;
    } while (take_mark(&rest, ','));
    if (!take_mark(&rest, '}') || rest.at != rest.end)
        return false;
    for (size_t i = 0; i < count; i++)
        add_field(records, fields[i][0], fields[i][1], number);
    return true;
}
