#include "input/read/columns.h"

#include <ctype.h>
#include <string.h>

#include "core/syntax/catalog.h"
#include "input/time/moment.h"
#include "input/time/written.h"

enum { LISTED_COLUMNS = 40 };

column_vector wanted_columns(const reader *in) {
    const episc_input_options *options = &in->how->options;
    const episc_columns *named[ROLES] = {&options->event, &options->key, &options->time};
    column_vector wanted = {0};
    for (column_role role = 0; role < ROLES; role++) {
        for (size_t i = 0; i < named[role]->count; i++) {
            if (role == KEY_ROLE && is_captured(in->how, named[role]->names[i]))
                continue;
            text_buffer name = {.memory = in->memory};
            append_clean(&name, text_of(named[role]->names[i]));
            PUSH(in->memory, wanted, (wanted_column){role, buffer_text(&name).bytes, NO_COLUMN});
        }
    }
    return wanted;
}

/* Folds the capitals of Latin-1, Greek and Cyrillic, so that CSV needs no Unicode library. */
static uint32_t fold_letter(uint32_t code) {
    const bool shifted = (code >= 'A' && code <= 'Z') || (code >= 0xC0 && code <= 0xDE) ||
                         (code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F);
    return shifted ? code + 32 : code;
}

/* Returns the next character that counts in a name, or 0. */
static uint32_t next_letter(episc_text *name, bool letters_only) {
    while (name->size > 0) {
        const episc_char next = episc_decode(name->bytes, name->size);
        *name = (episc_text){name->bytes + next.size, name->size - next.size};
        const bool is_space = next.code <= ' ' || next.code == 0xA0;
        if (!is_space && (!letters_only || next.code > 0x7F || isalnum((int)next.code)))
            return fold_letter(next.code);
    }
    return 0;
}

static size_t find_alike(text_span names, const char *name, bool letters_only) {
    for (size_t i = 0; i < names.count; i++) {
        episc_text left = names.items[i];
        episc_text right = text_of(name);
        for (uint32_t letter;
             (letter = next_letter(&left, letters_only)) == next_letter(&right, letters_only);)
            if (letter == 0)
                return i;
    }
    return NO_COLUMN;
}

size_t find_column(text_span names, const char *name) {
    const episc_text wanted = text_of(name);
    for (size_t i = 0; i < names.count; i++)
        if (names.items[i].size == wanted.size &&
            (wanted.size == 0 || names.items[i].bytes[0] == name[0]) &&
            compare_texts(names.items[i], wanted) == 0)
            return i;
    return find_alike(names, name, false);
}

size_t find_heading(text_span names, const char *name) {
    const size_t found = find_column(names, name);
    return found == NO_COLUMN && isalpha((unsigned char)name[0]) ? find_alike(names, name, true)
                                                                 : found;
}

static size_t find_first_of(text_span names, const char *const *candidates) {
    size_t found = NO_COLUMN;
    for (; *candidates && found == NO_COLUMN; candidates++)
        found = find_alike(names, *candidates, true);
    return found;
}

size_t obvious_event_column(text_span names) {
    static const char *const usual[] = {
        "event",     "activity",    "conceptname", "activityname", "eventtype", "eventname",
        "eventcode", "eventaction", "alarm",       "alarmname",    "alarmtype", "action",
        "eventid",   "alarmid",     "symbol",      "operation",    "type",      NULL};
    return find_first_of(names, usual);
}

const char *list_columns(pool *memory, text_span names) {
    text_buffer list = {.memory = memory};
    for (size_t i = 0; i < names.count && i < LISTED_COLUMNS; i++)
        append_format(&list, "%s%.*s", i ? ", " : "", (int)episc_min(names.items[i].size, 60),
                      names.items[i].bytes);
    append_string(&list, names.count > LISTED_COLUMNS ? ", ..." : "");
    return buffer_text(&list).bytes;
}

/* As it must be typed after a flag. */
static const char *typed_name(const reader *in, episc_text name) {
    name = episc_trim(name);
    const char *quote = memchr(name.bytes, ' ', name.size) ? "\"" : "";
    return format_text(in->how->memory, "%s%.*s%s", quote, BRIEF(name), quote);
}

static void hint_at_key(const reader *in, text_span names) {
    static const char *const usual[] = {
        "caseid",   "case",      "caseconceptname", "deviceid", "device", "host",
        "hostname", "sessionid", "session",         "userid",   NULL};
    const size_t key = find_first_of(names, usual);
    if (key != NO_COLUMN && in->how->options.key.count + in->how->key_count == 0 &&
        !in->how->keeps_fields)
        episc_note(in->memory, "all rows form one sequence; '--key %s' would keep its values apart",
                   typed_name(in, names.items[key]));
}

/* Beside a date's column, one called "time" holds only the clock. */
static size_t likely_time_column(text_span names) {
    static const char *const usual[] = {
        "timestamp",   "timetimestamp",     "datetime",    "starttimestamp",
        "starttime",   "eventtime",         "createdat",   "ts",
        "dateandtime", "realtimetimestamp", "timecreated", "t",
        NULL};
    size_t column = find_first_of(names, usual);
    if (column == NO_COLUMN && find_alike(names, "date", true) == NO_COLUMN)
        column = find_alike(names, "time", true);
    return column;
}

static void guess_event_column(reader *in, text_span names) {
    static const char *const messages[] = {"msg",          "message",     "log", "fieldsmessage",
                                           "shortmessage", "textpayload", NULL};
    size_t column = names.count == 1 ? 0 : obvious_event_column(names);
    const bool is_message =
        column == NO_COLUMN && (column = find_first_of(names, messages)) != NO_COLUMN;
    if (is_message) {
        in->how->options.templates = true;
        options_changed(in->how);
    }
    if (column == NO_COLUMN)
        episc_fail(in->memory,
                   "%s: say with --event which column holds the event. The columns are: %s",
                   in->name, list_columns(in->memory, names));
    const episc_text name = episc_trim(names.items[column]);
    episc_note(in->memory, "taking events from the column '%.*s'; --event chooses another",
               BRIEF(name));
    in->how->options.event = (episc_columns){
        1, {name.size ? episc_pool_copy(in->how->memory, name.bytes, name.size) : "1"}};
}

static bool holds_time(pool *memory, episc_text cell) {
    moment time;
    time_clues clues;
    return parse_time(copy_text(memory, episc_trim(cell)), &time, &clues) != NOT_A_TIME;
}

/* As they must be typed after --time, or NULL. They are only advised, as a date alone may be in
 * either order, and the file would then be refused. */
static const char *date_and_clock(const reader *in, text_span names) {
    const size_t date = find_alike(names, "date", true);
    const size_t clock = find_alike(names, "time", true);
    if (date == NO_COLUMN || clock == NO_COLUMN)
        return date == NO_COLUMN ? NULL : typed_name(in, names.items[date]);
    return format_text(in->how->memory, "%s --time %s", typed_name(in, names.items[date]),
                       typed_name(in, names.items[clock]));
}

/* Only where no column at all was named, so that a command that names some keeps its meaning. */
static void guess_time_column(reader *in, text_span names, text_span first_row, bool may_take) {
    reading *how = in->how;
    const size_t column = likely_time_column(names);
    if (column == NO_COLUMN) {
        how->likely_time = date_and_clock(in, names);
        return;
    }
    how->likely_time = typed_name(in, names.items[column]);
    if (!may_take || how->options.time.count > 0 || column >= first_row.count ||
        !holds_time(in->memory, first_row.items[column]))
        return;
    how->options.time =
        (episc_columns){1, {copy_text(how->memory, episc_trim(names.items[column])).bytes}};
    episc_note(in->memory, "taking times from the column '%s'; --time chooses another",
               how->options.time.names[0]);
}

void choose_event_column(reader *in, text_span names, text_span first_row) {
    reading *how = in->how;
    const bool is_guessed = how->options.event.count == 0;
    if (is_guessed)
        guess_event_column(in, names);
    if (how->has_seen_columns)
        return;
    how->has_seen_columns = true;
    guess_time_column(in, names, first_row,
                      is_guessed && how->guesses_columns && how->options.key.count == 0);
    if (is_guessed || how->expects_log)
        hint_at_key(in, names);
}

void check_key_columns(const reader *in, text_span names) {
    reading *how = in->how;
    for (const listed_key *key = how->keys; key < PAST(how->keys, how->key_count); key++)
        for (size_t i = 0; i < key->fields.count; i++)
            if (find_heading(names, key->fields.items[i].bytes) == NO_COLUMN &&
                !is_captured(how, key->fields.items[i].bytes))
                fail_at(in->memory, key->where,
                        "%s has no column '%.*s', and no template captures it. The columns are: %s",
                        in->name, BRIEF(key->fields.items[i]), list_columns(in->memory, names));
}

_Noreturn void fail_no_column(const reader *in, const char *name, text_span names) {
    episc_suggestion nearest = {text_of(name), NULL, 0};
    for (size_t i = 0; i < names.count; i++)
        episc_offer(&nearest,
                    episc_pool_copy(in->memory, names.items[i].bytes, names.items[i].size));
    episc_fail(in->memory, "%s has no column '%s'%s%s%s The columns are: %s", in->name, name,
               nearest.best ? "; did you mean '" : ".", nearest.best ? nearest.best : "",
               nearest.best ? "'?" : "", list_columns(in->memory, names));
}
