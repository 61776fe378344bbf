#include "input/raw/released/header.h"

#include "episc_lines.h"
#include "input/raw/released/words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LEVEL_REACH = 6, LEADING_REACH = 8, MOST_BAR_FIELDS = 3, LONGEST_FIELD = 200 };

static episc_text after(episc_text text, size_t size) {
    return (episc_text){text.bytes + size, text.size - size};
}

static episc_text skip_any(episc_text text, const char *skipped) {
    while (text.size > 0 && text.bytes[0] && strchr(skipped, text.bytes[0]))
        text = after(text, 1);
    return text;
}

static bool holds_any(episc_text text, const char *wanted) {
    for (; *wanted; wanted++)
        if (memchr(text.bytes, *wanted, text.size))
            return true;
    return false;
}

static char last_of(episc_text text) {
    return (char)(text.size ? text.bytes[text.size - 1] : '\0');
}

/* Up to white space, but what stands in square brackets stays together. */
static episc_text take_field(episc_text *rest) {
    size_t size = 0;
    size_t first_space = rest->size;
    int depth = 0;
    for (; size < rest->size && size < LONGEST_FIELD; size++) {
        const char next = rest->bytes[size];
        if (episc_is_space(next) && depth <= 0)
            break;
        first_space = episc_is_space(next) && size < first_space ? size : first_space;
        depth += (next == '[') - (next == ']');
    }
    const episc_text field = {rest->bytes, depth > 0 && first_space < size ? first_space : size};
    *rest = skip_any(after(*rest, field.size), " \t");
    return field;
}

static episc_text peek_field(episc_text rest) {
    return take_field(&rest);
}

static episc_text without_marks(episc_text field) {
    field = skip_any(field, "[<( ");
    while (field.size > 0 && !isalnum((unsigned char)last_of(field)))
        field.size--;
    return field;
}

/* "error" in lower case is a level only in brackets or first, as a message may well hold it. */
static bool is_level(episc_text field, bool is_first) {
    static const char *const levels[] = {
        "info", "warn",   "warning", "error",    "debug", "notice", "trace",       "fatal",
        "crit", "severe", "alert",   "critical", "emerg", "fine",   "information", "verbose",
        "err",  "log",    "wrn",     "inf",      "dbg",   "note",   "failure"};
    episc_text word = without_marks(field);
    const char *colon = memchr(word.bytes, ':', word.size); /* [core:error] */
    word = colon && field.bytes[0] == '[' ? after(word, (size_t)(colon + 1 - word.bytes)) : word;
    if (word.size < 3 || !(field.bytes[0] == '[' || isupper((unsigned char)last_of(word)) ||
                           (is_first && word.size > 3 && last_of(word) != 'e')))
        return false;
    for (size_t i = 0; i < EPISC_LENGTH(levels); i++)
        if (levels[i][0] == (word.bytes[0] | 32) && strlen(levels[i]) == word.size &&
            strncasecmp(word.bytes, levels[i], word.size) == 0)
            return true;
    return false;
}

static bool is_number(episc_text field) {
    return field.size > 0 && skip_any(field, "0123456789#:").size == 0;
}

static bool is_filler(episc_text field) {
    return field.size > 0 && skip_any(field, "-|:>").size == 0;
}

/* sshd[123]: or kernel: */
static void read_tag(episc_text tag, episc_text *fields) {
    tag.size -= last_of(tag) == ':';
    const char *bracket = last_of(tag) == ']' ? memchr(tag.bytes, '[', tag.size) : NULL;
    fields[PROGRAM_FIELD] =
        (episc_text){tag.bytes, bracket ? (size_t)(bracket - tag.bytes) : tag.size};
    if (bracket)
        fields[PID_FIELD] = without_marks(after(tag, fields[PROGRAM_FIELD].size));
}

static bool is_tag(episc_text field) {
    return field.size > 1 &&
           (isalpha((unsigned char)field.bytes[0]) || field.bytes[0] == '/' ||
            field.bytes[0] == '(') &&
           (last_of(field) == ':' || (last_of(field) == ']' && holds_any(field, "[")));
}

/* RFC 3164's "host tag[pid]:". A line with no tag still has its host, if its month has a name. */
static bool read_syslog(episc_text *rest, const stamp *time, episc_text *fields) {
    episc_text ahead = *rest;
    const episc_text host = take_field(&ahead);
    const episc_text tag = peek_field(ahead);
    const bool is_classic = time->end - time->start <= 16 && isalpha((unsigned char)time->text[0]);
    if (host.size == 0 || ahead.size == 0 || !isalnum((unsigned char)host.bytes[0]) ||
        holds_any(host, ":=[") || is_level(host, true) || is_number(host) ||
        !(is_classic || (is_tag(tag) && !is_level(tag, false))))
        return false;
    fields[HOST_FIELD] = host;
    if (is_tag(tag))
        read_tag(take_field(&ahead), fields);
    *rest = ahead;
    return true;
}

/* RFC 5424's "<34>1 time host program pid id [data]". */
static void read_new_syslog(episc_text *rest, episc_text *fields) {
    fields[HOST_FIELD] = take_field(rest);
    fields[PROGRAM_FIELD] = take_field(rest);
    fields[PID_FIELD] = take_field(rest);
    take_field(rest);
    take_field(rest);
}

/* "time|component|pid|message" */
static void read_bar_fields(episc_text *rest, episc_text *fields) {
    for (int i = 0; i < MOST_BAR_FIELDS; i++) {
        const char *bar = memchr(rest->bytes, '|', rest->size);
        const episc_text field =
            episc_trim((episc_text){rest->bytes, bar ? (size_t)(bar - rest->bytes) : 0});
        if (!bar || holds_any(field, " "))
            return;
        fields[is_number(field)        ? PID_FIELD
               : is_level(field, true) ? LEVEL_FIELD
                                       : PROGRAM_FIELD] = field;
        *rest = after(*rest, (size_t)(bar + 1 - rest->bytes));
    }
}

/* Drops all up to a level. Android's is one letter, after numbers. */
static bool read_level(episc_text *rest, episc_text *fields) {
    episc_text ahead = *rest;
    episc_text pid = {"", 0};
    for (int i = 0, words = 0; i < LEVEL_REACH && words < 2 && ahead.size > 0; i++) {
        const episc_text field = take_field(&ahead);
        if (is_level(field, i == 0) ||
            (pid.size && field.size == 1 && holds_any(field, "VDIWEF"))) {
            fields[LEVEL_FIELD] = without_marks(field);
            fields[PID_FIELD] = pid.size ? pid : fields[PID_FIELD];
            *rest = ahead;
            return true;
        }
        pid = !pid.size && is_number(without_marks(field)) ? without_marks(field) : pid;
        words += islower((unsigned char)last_of(field)) && !holds_any(field, ".-_");
    }
    return false;
}

/* A logger's name has points in it, or is set off from the message. */
static bool is_component(episc_text field, episc_text ahead, bool follows_letter) {
    const bool is_dotted = isalpha((unsigned char)field.bytes[0]) && holds_any(field, ".$") &&
                           !holds_any(field, "(=/") && last_of(field) != '.';
    const bool has_wide_gap = ahead.bytes - field.bytes > (ptrdiff_t)field.size + 2;
    return ahead.size > 0 && (is_dotted || has_wide_gap || is_filler(peek_field(ahead)) ||
                              (follows_letter && last_of(field) == ':'));
}

/* [UP], [ OK ] or [failed] is a part of the message. */
static bool is_verdict(episc_text field) {
    const episc_text word = without_marks(field);
    return word.size > 0 && !is_level(field, true) &&
           (skip_any(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ").size == 0 || is_outcome(word));
}

static void skip_asides(episc_text *rest, bool has_level, episc_text *fields) {
    for (bool is_named = !has_level; rest->size > 0;) {
        episc_text ahead = *rest;
        const episc_text field = take_field(&ahead);
        const bool is_aside = field.bytes[0] == '[' && last_of(skip_any(field, "[")) != '\0' &&
                              (last_of(field) == ']' || last_of(field) == ':') &&
                              !is_verdict(field);
        if (!is_named && !is_aside && !is_filler(field) && !is_number(field) &&
            is_component(field, ahead, fields[LEVEL_FIELD].size == 1)) {
            read_tag(field, fields);
            is_named = true;
        } else if (ahead.size == 0 || !(is_aside || is_filler(field) ||
                                        (is_number(field) && (is_filler(peek_field(ahead)) ||
                                                              holds_any(field, "#"))))) {
            return;
        }
        *rest = ahead;
    }
}

/* The value of logfmt's name=value or name="a value". Its bytes are NULL if there is none. */
static episc_text value_named(episc_text line, const char *name) {
    const char *found = memmem(line.bytes, line.size, name, strlen(name));
    if (!found)
        return (episc_text){NULL, 0};
    const episc_text rest = after(line, (size_t)(found - line.bytes) + strlen(name));
    if (!text_starts(rest, "\""))
        return peek_field(rest);
    size_t end = 1;
    while (end < rest.size && rest.bytes[end] != '"')
        end += rest.bytes[end] == '\\' && end + 1 < rest.size ? 2 : 1;
    return (episc_text){rest.bytes + 1, end - 1};
}

static bool read_logfmt(episc_text line, episc_text before, episc_text *fields) {
    const episc_text message =
        holds_any(before, "=") ? value_named(line, " msg=") : (episc_text){NULL, 0};
    if (!message.bytes)
        return false;
    const episc_text level = value_named(line, "level=");
    fields[MESSAGE_FIELD] = message;
    fields[LEVEL_FIELD] = level.bytes ? level : fields[LEVEL_FIELD];
    return true;
}

static void read_after_time(episc_text before, episc_text *rest, const stamp *time,
                            episc_text *fields) {
    const bool is_glog = isupper((unsigned char)before.bytes[before.size]) &&
                         isdigit((unsigned char)before.bytes[before.size + 1]);
    const char *bracket = memchr(rest->bytes, ']', rest->size);
    if (text_starts(*rest, "|")) {
        *rest = after(*rest, 1);
        read_bar_fields(rest, fields);
    } else if (is_glog && bracket) {
        fields[LEVEL_FIELD] = (episc_text){before.bytes + before.size, 1};
        fields[PID_FIELD] = peek_field(*rest);
        *rest = after(*rest, (size_t)(bracket + 1 - rest->bytes));
    } else if (text_starts(before, "<") && last_of(before) == ' ') {
        read_new_syslog(rest, fields);
    } else if (last_of(before) == '[' && before.size > 4 && text_starts(*rest, "\"")) {
        fields[HOST_FIELD] = peek_field(before); /* a web server's client */
    } else if (!read_syslog(rest, time, fields)) {
        skip_asides(rest, read_level(rest, fields), fields);
    }
}

/* ERROR:root:message */
static void read_python_header(episc_text *rest, episc_text *fields) {
    const episc_text field = peek_field(*rest);
    const char *first = memchr(field.bytes, ':', field.size);
    const episc_text level = {field.bytes, first ? (size_t)(first - field.bytes) : 0};
    const char *second = first ? memchr(first + 1, ':', field.size - level.size - 1) : NULL;
    if (!second || !is_level(level, false))
        return;
    fields[LEVEL_FIELD] = level;
    fields[PROGRAM_FIELD] = (episc_text){first + 1, (size_t)(second - first - 1)};
    *rest = after(*rest, (size_t)(second + 1 - rest->bytes));
}

void split_line(episc_text line, const stamp *time, episc_text *fields) {
    for (line_field field = 0; field < LINE_FIELDS; field++)
        fields[field] = (episc_text){"", 0};
    const episc_text before = {line.bytes, time->start};
    episc_text rest = after(line, time->end);
    fields[TIME_FIELD] = text_of(time->text);
    if (read_logfmt(line, before, fields))
        return;
    if (time->kind == NO_STAMP) {
        read_python_header(&rest, fields);
        skip_asides(&rest, is_level(peek_field(rest), false) && read_level(&rest, fields), fields);
    } else {
        rest = skip_any(skip_any(rest, last_of(before) == '"' ? "\"" : "]),:"), " \t");
        read_after_time(before, &rest, time, fields);
    }
    fields[MESSAGE_FIELD] = episc_trim(rest);
}

typedef struct {
    size_t lines;
    size_t stamped[DATED_STAMP + 1];
    size_t leading;  /* stamps at a line's very start */
    size_t levelled; /* lines with no stamp, that start with a level */
    size_t messages; /* after a stamp, and not in cells */
    bool first_is_stamped;
    bool has_title; /* such as journalctl's "-- Logs begin at" */
} head_survey;

static bool is_cell(episc_text line, const stamp *time) {
    const episc_text rest = skip_any(after(line, time->end), "\"");
    const bool is_delimited =
        rest.size > 1 && holds_any((episc_text){rest.bytes, 1}, ",;\t") && rest.bytes[1] != ' ';
    return is_delimited || !holds_any(episc_trim(rest), " |") ||
           holds_any((episc_text){line.bytes, time->start}, ",;\t{");
}

static void survey_line(head_survey *survey, episc_text line) {
    char copy[2 * STAMP_REACH + 1] = "";
    line = (episc_text){
        copy, strlen(memcpy(copy, line.bytes, (size_t)episc_min(line.size, sizeof copy - 1)))};
    line.size = episc_make_plain(copy, line.size);
    copy[line.size] = '\0';
    if (line.size == 0 || episc_is_space(line.bytes[0]))
        return;
    stamp time = find_stamp(line, DATED_STAMP);
    time = time.kind == NO_STAMP ? find_stamp(line, WEAK_STAMP) : time;
    survey->has_title |= survey->lines == 0 && !isalnum((unsigned char)line.bytes[0]);
    survey->first_is_stamped |= survey->lines++ == 0 && time.kind != NO_STAMP;
    survey->stamped[time.kind]++;
    survey->leading += time.kind != NO_STAMP && time.start <= 1;
    survey->levelled += time.kind == NO_STAMP && holds_any(line, " ") &&
                        !is_cell(line, &(stamp){.end = strcspn(copy, ",;\t ")}) &&
                        is_level((episc_text){copy, strcspn(copy, " :")}, false);
    survey->messages += time.kind != NO_STAMP && !is_cell(line, &time);
}

static head_survey survey_head(episc_text head) {
    head_survey survey = {0};
    head = text_starts(head, "\xEF\xBB\xBF") ? after(head, 3) : head;
    for (size_t start = 0, end = 0; start < head.size; start = ++end) {
        while (end < head.size && !episc_is_line_end(head.bytes[end]))
            end++;
        survey_line(&survey, (episc_text){head.bytes + start, end - start});
    }
    return survey;
}

stamp_habit usual_stamps(episc_text head) {
    const head_survey survey = survey_head(head);
    const stamp_kind kind =
        survey.stamped[DATED_STAMP] >= survey.stamped[WEAK_STAMP] ? DATED_STAMP : WEAK_STAMP;
    const bool is_usual = (kind == DATED_STAMP ? 10 : 2) * survey.stamped[kind] >= survey.lines;
    const bool leads = 2 * survey.leading > survey.lines - survey.stamped[NO_STAMP];
    return (stamp_habit){is_usual ? kind : NO_STAMP, leads ? LEADING_REACH : STAMP_REACH};
}

/* A table's first line is its header, and all the others have times. */
bool looks_like_log(episc_text head) {
    const head_survey survey = survey_head(head);
    if (2 * survey.levelled > survey.lines)
        return true;
    return 2 * survey.messages > survey.lines - survey.stamped[NO_STAMP] &&
           3 * survey.messages > survey.lines &&
           (survey.first_is_stamped || survey.stamped[NO_STAMP] > 1 || survey.has_title);
}
