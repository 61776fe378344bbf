#include "input/raw/columns.h"

#include <ctype.h>

#include "core/syntax/pattern.h"
#include "input/raw/released/words.h"
#include "scan/blanks.h"

enum { MOST_COLUMNS = 12, LONGEST_FIELD = 200, WORDS_BEFORE_LEVEL = 4, MOST_BAR_FIELDS = 4 };

/* What a column's cells have in common. Those from LEVEL on show that the header goes on so far. */
typedef enum {
    NO_CELL,
    WORD,
    NUMBER,
    NAME_AND_COLON,
    DOTTED_NAME,
    LEVEL,
    BRACKETED,
    FILLER,
    TAG,
    SOURCE_LINE,
    SET_OFF,
    CELL_KINDS
} cell_kind;

/* A column must hold for this share of the lines. The rest fit a plainer layout. */
static bool is_usual(size_t count, size_t lines) {
    return count > 0 && 10 * count >= 9 * lines;
}

bool is_level_word(episc_text word) {
    return word.size == 1
               ? strchr("VDIWEF", word.bytes[0]) != NULL
               : word.size > 0 &&
                     is_in_list(word, "info warn warning error debug notice trace fatal crit "
                                      "severe alert critical emerg emergency fine finer finest "
                                      "config information verbose err log wrn inf dbg trc ftl note "
                                      "failure panic system statement detail hint context");
}

static bool is_made_of(episc_text text, const char *bytes) {
    for (size_t i = 0; i < text.size; i++)
        if (!strchr(bytes, text.bytes[i]))
            return false;
    return text.size > 0;
}

static bool holds(episc_text text, const char *bytes) {
    for (; *bytes; bytes++)
        if (memchr(text.bytes, *bytes, text.size))
            return true;
    return false;
}

static char last_byte(episc_text text) {
    return (char)(text.size ? text.bytes[text.size - 1] : '\0');
}

/* Up to a blank, but what stands in square brackets stays together. */
static episc_text take_cell(episc_text *rest) {
    size_t size = 0;
    size_t first_blank = rest->size;
    for (int depth = 0; size < episc_min(rest->size, LONGEST_FIELD) &&
                        (depth > 0 || !episc_is_blank(rest->bytes[size]));
         size++) {
        first_blank =
            episc_is_blank(rest->bytes[size]) ? (size_t)episc_min(size, first_blank) : first_blank;
        depth += (rest->bytes[size] == '[') - (rest->bytes[size] == ']');
    }
    const episc_text cell = {rest->bytes, size == episc_min(rest->size, LONGEST_FIELD) &&
                                                  last_byte((episc_text){rest->bytes, size}) != ']'
                                              ? (size_t)episc_min(size, first_blank)
                                              : size};
    *rest = episc_trim(text_after(*rest, cell.size));
    return cell;
}

/* The letters and digits at a cell's end, without the marks after them. */
static episc_text last_word(episc_text cell) {
    size_t end = cell.size;
    while (end > 0 && !isalnum((unsigned char)cell.bytes[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && isalnum((unsigned char)cell.bytes[start - 1]))
        start--;
    return (episc_text){cell.bytes + start, end - start};
}

/* "error" in lower case is a level only in brackets or first, as a message may well hold it. */
static bool is_level_cell(episc_text cell, bool is_first) {
    const episc_text word = last_word(cell);
    const episc_text before = {cell.bytes, (size_t)(word.bytes - cell.bytes)};
    if (!is_level_word(word) || holds(before, "=/") ||
        (before.size > 0 && !strchr("[<(.: ", last_byte(before))))
        return false;
    return cell.bytes[0] == '[' || cell.bytes[0] == '<' ||
           (isupper((unsigned char)last_byte(word)) && (word.size > 1 || cell.size == 1)) ||
           (is_first && before.size == 0 && word.size > 3);
}

/* [UP], [ OK ] or [failed] is a part of the message. */
static bool is_verdict(episc_text cell) {
    const episc_text word = last_word(cell);
    return is_made_of((episc_text){cell.bytes, (size_t)(word.bytes - cell.bytes)}, "[ ") &&
           (is_made_of(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") || is_outcome(word));
}

static cell_kind kind_of_cell(episc_text cell, episc_text rest, bool is_first) {
    const char last = last_byte(cell);
    const char *bracket = memchr(cell.bytes, '[', cell.size);
    if (cell.size == 0 || rest.size == 0)
        return NO_CELL;
    if (is_level_cell(cell, is_first))
        return LEVEL;
    if (is_made_of(cell, "-|:>"))
        return FILLER;
    if (bracket == cell.bytes && (last == ']' || last == ':'))
        return is_verdict(cell) ? NO_CELL : BRACKETED;
    if (bracket && last == ':' && cell.bytes[cell.size - 2] == ']')
        return TAG;
    if (is_made_of(cell, "0123456789"))
        return NUMBER;
    if (!isalpha((unsigned char)cell.bytes[0]) || holds(cell, "=(\""))
        return WORD;
    if (holds(cell, ".") && holds(cell, ":") && is_made_of(last_word(cell), "0123456789") &&
        !is_digit(cell.bytes[0]) && strcspn(cell.bytes, ":") - strcspn(cell.bytes, ".") <= 4)
        return SOURCE_LINE;
    if (holds(cell, ".$") && last != '.' && !holds(cell, "/"))
        return DOTTED_NAME;
    return last == ':'                                          ? NAME_AND_COLON
           : rest.bytes - cell.bytes > (ptrdiff_t)cell.size + 2 ? SET_OFF
                                                                : WORD;
}

typedef struct {
    pool *memory;
    text_vector rests; /* of the lines, after the columns so far */
    text_buffer layout;
    text_buffer names; /* that are taken, with spaces between */
} column_guesser;

/* The first of a few names that is free, or none. */
static const char *free_name(column_guesser *state, const char *first, const char *second) {
    const char *name = !is_in_list(text_of(first), buffer_text(&state->names).bytes) ? first
                       : *second && !is_in_list(text_of(second), buffer_text(&state->names).bytes)
                           ? second
                           : "";
    append_format(&state->names, *name ? "%s " : "%s", name);
    return name;
}

static void append_level(column_guesser *state, episc_text cell) {
    const episc_text word = last_word(cell);
    const size_t start = (size_t)(word.bytes - cell.bytes);
    const char *name = free_name(state, "level", "");
    if (cell.bytes[0] == '[')
        append_format(&state->layout, "[<**%s>]%s", name, last_byte(cell) == ':' ? ":" : "");
    else
        append_format(&state->layout, "%s%.*s<*%s>%.*s", start > 1 ? WILDCARD : "", start > 0,
                      word.bytes - (start > 0), name, (int)(cell.size - start - word.size),
                      word.bytes + word.size);
}

static void append_column(column_guesser *state, cell_kind kind, episc_text cell, cell_kind next) {
    text_buffer *layout = &state->layout;
    const char *colon = last_byte(cell) == ':' ? ":" : "";
    if (kind == LEVEL)
        append_level(state, cell);
    else if (kind == FILLER)
        append_bytes(layout, cell.bytes, cell.size);
    else if (kind == BRACKETED)
        append_format(layout, "[<**%s>]%s",
                      is_made_of(cell, "[0123456789 ]:") ? free_name(state, "pid", "thread")
                                                         : free_name(state, "thread", "context"),
                      colon);
    else if (kind == TAG)
        append_format(layout, "<*%s>[<**%s>]:", free_name(state, "program", ""),
                      free_name(state, "pid", ""));
    else if (kind == NUMBER)
        append_format(layout, "<*%s>", free_name(state, "pid", "thread"));
    else if (kind == SOURCE_LINE)
        append_string(layout, WILDCARD);
    else
        append_format(layout, "<*%s>%s",
                      kind == WORD && next >= LEVEL && next != FILLER
                          ? free_name(state, "host", "")
                          : free_name(state, "program", ""),
                      kind == WORD ? "" : colon);
    append_string(layout, " ");
}

typedef struct {
    cell_kind kind;
    episc_text cell; /* one of that kind */
} usual_column;

/* Cells of several kinds are only words. */
static usual_column take_column(column_guesser *state, bool is_first) {
    size_t counts[CELL_KINDS] = {0};
    episc_text cells[CELL_KINDS] = {{"", 0}};
    for (episc_text *rest = state->rests.items; rest < PAST(state->rests.items, state->rests.count);
         rest++) {
        const episc_text cell = take_cell(rest);
        const cell_kind kind = kind_of_cell(cell, *rest, is_first);
        counts[kind]++;
        cells[kind] = cell;
    }
    counts[DOTTED_NAME] +=
        counts[DOTTED_NAME] > counts[NAME_AND_COLON] && last_byte(cells[DOTTED_NAME]) == ':'
            ? counts[NAME_AND_COLON]
            : 0;
    for (cell_kind kind = CELL_KINDS; kind-- > NO_CELL;)
        if (is_usual(counts[kind], state->rests.count))
            return (usual_column){kind, cells[kind]};
    return (usual_column){is_usual(state->rests.count - counts[NO_CELL], state->rests.count) &&
                                  2 * counts[BRACKETED] < state->rests.count
                              ? WORD
                              : NO_CELL,
                          text_of("")};
}

/* How many columns are header. A few plain words may stand before a level, and one before another
 * sure sign. A logger's name counts once, right after such a sign. */
static size_t count_header(const usual_column *columns, size_t count) {
    size_t header = 0;
    bool is_named = false;
    bool has_level = false;
    for (size_t i = 0, words = 0; i < count && columns[i].kind != NO_CELL; i++) {
        const cell_kind kind = columns[i].kind;
        const bool is_logger = !is_named && i == header && i > 0 && kind == DOTTED_NAME;
        const bool is_sure = kind == LEVEL
                                 ? !has_level && words <= WORDS_BEFORE_LEVEL
                                 : kind > LEVEL && words + (is_named && i > header) <=
                                                       (kind != BRACKETED && kind != SET_OFF);
        if (is_sure || is_logger) {
            is_named |=
                is_logger || kind == TAG || kind == SET_OFF || (words > 0 && kind == FILLER);
            has_level |= kind == LEVEL;
            header = i + 1;
            words = 0;
        } else {
            words += kind != NUMBER;
        }
        if (kind == TAG || (is_logger && last_byte(columns[i].cell) == ':'))
            break;
    }
    return header;
}

/* Takes the marks that close the time, such as "]" or ",". */
static void take_closing_marks(column_guesser *state) {
    for (;;) {
        const episc_text *first = state->rests.items;
        size_t same = 0;
        for (size_t i = 0; i < state->rests.count; i++)
            first = first->size == 0 ? &state->rests.items[i] : first;
        const char mark =
            (char)(state->rests.count && first->size && strchr("]),:\"|;", first->bytes[0])
                       ? first->bytes[0]
                       : '\0');
        for (size_t i = 0; i < state->rests.count; i++)
            same += state->rests.items[i].size > 0 && state->rests.items[i].bytes[0] == mark;
        if (!mark || !is_usual(same, state->rests.count))
            return;
        append_bytes(&state->layout, &mark, 1);
        for (size_t i = 0; i < state->rests.count; i++)
            state->rests.items[i] =
                text_after(state->rests.items[i], state->rests.items[i].size > 0);
    }
}

/* "time|component|pid|message", or the same with "::". */
static void take_parted_columns(column_guesser *state, const char *mark) {
    for (int column = 0; column < MOST_BAR_FIELDS; column++) {
        size_t counts[3] = {0, 0, 0};
        for (episc_text *rest = state->rests.items; rest < state->rests.items + state->rests.count;
             rest++) {
            const char *end = memmem(rest->bytes, rest->size, mark, strlen(mark));
            const episc_text cell =
                episc_trim((episc_text){rest->bytes, end ? (size_t)(end - rest->bytes) : 0});
            if (cell.size == 0 || holds(cell, " "))
                continue;
            counts[0]++;
            counts[1] += is_level_word(cell);
            counts[2] += is_made_of(cell, "0123456789");
            *rest = text_after(*rest, (size_t)(end - rest->bytes) + strlen(mark));
        }
        if (!is_usual(counts[0], state->rests.count))
            return;
        append_format(&state->layout, "<**%s>%s",
                      is_usual(counts[1], counts[0])   ? free_name(state, "level", "")
                      : is_usual(counts[2], counts[0]) ? free_name(state, "pid", "")
                                                       : free_name(state, "program", ""),
                      mark);
    }
}

static void add_layout(const column_guesser *state, text_vector *layouts) {
    const episc_text layout =
        text_of(format_text(state->memory, "%.*s<*message>", (int)state->layout.bytes.count,
                            state->layout.bytes.items));
    if (layouts->count > 0 && compare_texts(layouts->items[0], layout) == 0)
        return;
    PUSH(state->memory, *layouts, layout);
    memmove(layouts->items + 1, layouts->items, (layouts->count - 1) * sizeof layout);
    layouts->items[0] = layout;
}

static void take_spaced_columns(column_guesser *state, text_vector *layouts) {
    usual_column columns[MOST_COLUMNS + 1] = {{NO_CELL, {"", 0}}};
    for (size_t i = 0; i < state->rests.count; i++)
        state->rests.items[i] = episc_trim(state->rests.items[i]);
    for (size_t i = 0; i < MOST_COLUMNS; i++)
        columns[i] = take_column(state, i == 0);
    for (size_t i = 0, header = count_header(columns, MOST_COLUMNS); i < header; i++) {
        append_column(state, columns[i].kind, columns[i].cell, columns[i + 1].kind);
        if (i + 1 == header || (columns[i].kind == LEVEL && columns[i + 1].kind != FILLER))
            add_layout(state, layouts);
    }
}

text_vector guess_columns(pool *memory, episc_texts lines, const found_times *times,
                          const char *opening) {
    column_guesser state = {memory, {0}, {.memory = memory}, {.memory = memory}};
    text_vector layouts = {0};
    const bool opens_with_time =
        strncmp(opening + (*opening == '['), "<*time>", strlen("<*time>")) == 0;
    for (size_t i = 0; i < lines.count; i++)
        if (times->spelling ? times->places[i].end > 0 &&
                                  (!opens_with_time ||
                                   strspn(lines.items[i].bytes, "[ ") >= times->places[i].start)
                            : !episc_is_blank(lines.items[i].bytes[0]))
            PUSH(memory, state.rests,
                 text_after(lines.items[i], times->spelling ? times->places[i].end : 0));
    append_string(&state.layout, opening);
    buffer_text(&state.layout);
    append_string(&state.names, strstr(opening, "pid>") ? "pid " : "");
    append_string(&state.names, strstr(opening, "level>") ? "level " : "");
    if (times->spelling)
        take_closing_marks(&state);
    const episc_text closed = buffer_text(&state.layout);
    const char *mark = last_byte(closed) == '|' ? "|"
                       : closed.size > 2 && strcmp(closed.bytes + closed.size - 2, "::") == 0
                           ? "::"
                           : NULL;
    append_string(&state.layout, times->spelling && !mark && state.rests.count &&
                                         (state.rests.items->size == 0 ||
                                          episc_is_blank(state.rests.items->bytes[0]))
                                     ? " "
                                     : "");
    add_layout(&state, &layouts);
    if (mark) {
        take_parted_columns(&state, mark);
        add_layout(&state, &layouts);
    } else if (!strstr(opening, "<*message>") && last_byte(buffer_text(&state.layout)) != '>') {
        take_spaced_columns(&state, &layouts);
    }
    return layouts;
}

/* ---- What stands before the time ---- */

typedef struct {
    size_t lines;
    size_t empty;
    size_t prose; /* words before the time, and next to nothing after */
    size_t alike; /* as many cells as the first, and the same marks before the time */
    episc_text first;
} opening_survey;

static episc_text marks_before_time(episc_text before) {
    size_t start = before.size;
    while (start > 0 && before.size - start < 2 && strchr(" \t[(|\"=>,@:", before.bytes[start - 1]))
        start--;
    return text_after(before, start);
}

static size_t count_cells(episc_text text) {
    size_t count = 0;
    for (text = episc_trim(text); text.size > 0; count++)
        take_cell(&text);
    return count;
}

static opening_survey survey_openings(episc_texts lines, const found_times *times) {
    opening_survey survey = {.first = {"", 0}};
    for (size_t i = 0; i < lines.count; i++) {
        const episc_text before = {lines.items[i].bytes, times->places[i].start};
        if (times->places[i].end == 0)
            continue;
        survey.first = survey.lines++ == 0 ? before : survey.first;
        survey.empty += before.size == 0 || is_made_of(before, "[ ");
        survey.prose += count_cells(before) > 1 && last_byte(before) == ' ' &&
                        episc_is_letter(before.bytes[0]) &&
                        count_cells(text_after(lines.items[i], times->places[i].end)) < 2;
        survey.alike += count_cells(before) == count_cells(survey.first) &&
                        last_byte(before) == last_byte(survey.first);
    }
    return survey;
}

static void append_opening_cell(text_buffer *opening, episc_text cell) {
    const bool is_taken =
        strstr(buffer_text(opening).bytes, is_level_word(last_word(cell)) ? "level>" : "pid>");
    if (!is_taken && is_level_cell(cell, true) &&
        (cell.bytes[0] == '[' || last_word(cell).bytes == cell.bytes))
        append_string(opening, cell.bytes[0] == '[' ? "[<**level>] " : "<*level> ");
    else
        append_string(opening,
                      !is_taken && opening->bytes.count == 0 && is_made_of(cell, "0123456789")
                          ? "<*pid> "
                      : text_is(cell, "|")                             ? "| "
                      : cell.bytes[0] == '[' && last_byte(cell) == ']' ? "[<**>] "
                                                                       : WILDCARD " ");
}

const char *guess_opening(pool *memory, episc_texts lines, const found_times *times) {
    const opening_survey survey = survey_openings(lines, times);
    text_buffer opening = {.memory = memory};
    episc_text rest = survey.first;
    if (2 * survey.empty >= survey.lines) {
        bool is_bracketed = false; /* Later times in a line are a part of some message. */
        for (size_t i = lines.count; i-- > 0;)
            is_bracketed = times->places[i].end > 0 &&
                                   strspn(lines.items[i].bytes, "[ ") >= times->places[i].start
                               ? lines.items[i].bytes[0] == '['
                               : is_bracketed;
        return is_bracketed ? "[<*time>" : "<*time>";
    }
    if (2 * survey.prose > survey.lines)
        return "<*message> <*time>";
    const episc_text marks = marks_before_time(rest);
    if (marks.size == rest.size && is_usual(survey.alike, survey.lines))
        return format_text(memory, "%.*s<*time>", BRIEF(rest));
    const episc_text name = holds(marks, "=") ? last_word(rest) : (episc_text){marks.bytes, 0};
    if (survey.alike < survey.lines || name.size > 0 || !holds(marks, " \t"))
        return format_text(
            memory, ANY_TEXT "%.*s<*time>",
            BRIEF(text_after(
                rest, name.size ? (size_t)(name.bytes - rest.bytes)
                                : rest.size - (holds(marks, " \t") || marks.size < 2 ? 1 : 2))));
    rest.size -= last_byte(rest) != ' ' && last_byte(rest) != '\t';
    for (rest = episc_trim(rest); rest.size > 0;)
        append_opening_cell(&opening, take_cell(&rest));
    append_format(&opening, "%.*s<*time>", !episc_is_blank(last_byte(survey.first)),
                  &survey.first.bytes[survey.first.size - 1]);
    return buffer_text(&opening).bytes;
}
