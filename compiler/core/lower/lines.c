#include "core/lower/lines.h"

#include "base/digits.h"
#include "base/message.h"
#include "base/text.h"
#include "core/syntax/pattern.h"
#include "scan/blanks.h"
#include "scan/split.h"

/* Returns its number in the tables, or 0 if nothing needs it. */
static uint32_t number_field(line_tables *tables, episc_text name, bool is_needed) {
    if (name.size == 0)
        return 0;
    if (is_needed && interner_count(&tables->fields) < EPISC_MAX_FIELDS)
        episc_intern(&tables->fields, name.bytes, name.size);
    return episc_interner_find(&tables->fields, name.bytes, name.size) + 1;
}

static uint32_t offer_field(line_tables *tables, episc_text name) {
    if (name.size > 0)
        episc_intern(&tables->known_fields, name.bytes, name.size);
    return number_field(tables, name, tables->takes_all_fields);
}

line_tables *new_line_tables(pool *memory, const episc_texts *keys, size_t key_count,
                             bool takes_all_fields) {
    line_tables *tables = POOL_ARRAY(memory, line_tables, 1);
    episc_key_fields *lowered = POOL_ARRAY(memory, episc_key_fields, key_count);
    id_vector fields = {0};
    *tables = (line_tables){.memory = memory,
                            .fields = {.memory = memory},
                            .takes_all_fields = takes_all_fields,
                            .known_fields = {.memory = memory}};
    for (size_t key = 0; key < key_count; key++) {
        lowered[key] = (episc_key_fields){(uint32_t)fields.count, (uint32_t)keys[key].count};
        for (size_t i = 0; i < keys[key].count; i++) {
            const uint32_t field = number_field(tables, keys[key].items[i], true);
            if (field == 0)
                episc_fail(memory,
                           "a set's keys have at most %d fields in all, each with a name; split it",
                           EPISC_MAX_FIELDS);
            PUSH(memory, fields, field);
        }
    }
    tables->set = (episc_line_set){.format = EPISC_LINE_FORMAT,
                                   .key_count = (uint32_t)key_count,
                                   .keys = lowered,
                                   .key_fields = fields.items};
    return tables;
}

/* Each run of blanks becomes one space. */
static void append_fixed(text_buffer *out, episc_text fixed) {
    for (size_t i = 0; i < fixed.size; i++)
        if (!episc_is_blank(fixed.bytes[i]))
            append_bytes(out, fixed.bytes + i, 1);
        else if (i == 0 || !episc_is_blank(fixed.bytes[i - 1]))
            append_string(out, " ");
}

static episc_text lower_fixed(pool *memory, episc_text fixed) {
    text_buffer text = {.memory = memory};
    append_fixed(&text, fixed);
    return buffer_text(&text);
}

static episc_line_part lower_part(line_tables *tables, pattern_piece piece) {
    const bool is_message = text_is(piece.name, "message");
    if (text_is(piece.name, "time"))
        return (episc_line_part){EPISC_TIME, 0, false, {"", 0}};
    return (episc_line_part){is_message ? EPISC_ANY_TEXT : piece.kind,
                             is_message ? 0 : offer_field(tables, piece.name),
                             is_message || piece.joins_message,
                             {"", 0}};
}

void lower_layouts(line_tables *tables, episc_texts layouts) {
    episc_line_layout *lowered = POOL_ARRAY(tables->memory, episc_line_layout, layouts.count);
    VECTOR(episc_line_part) parts = {0};
    for (size_t i = 0; i < layouts.count; i++) {
        const written_layout written = unpack_layout(copy_text(tables->memory, layouts.items[i]));
        episc_line_layout *layout = &lowered[i];
        bool has_message = false;
        if (find_layout_fault(written))
            episc_fail_usage(tables->memory, "the layout \"%.200s\" is wrong: %s", written.pattern,
                             find_layout_fault(written));
        *layout = (episc_line_layout){.first_part = (uint32_t)parts.count,
                                      .time = *written.time ? written.time : NULL};
        for (episc_text rest = text_of(written.pattern); rest.size > 0;) {
            const pattern_piece piece = take_piece(&rest);
            *(layout->parts ? &parts.items[parts.count - 1].then : &layout->opening) =
                lower_fixed(tables->memory, piece.fixed);
            if (piece.kind == EPISC_FIXED)
                continue;
            const episc_line_part part = lower_part(tables, piece);
            PUSH(tables->memory, parts, part);
            layout->parts++;
            has_message |= part.in_message;
        }
        layout->role = !has_message           ? EPISC_HEADING
                       : *written.role == 'b' ? EPISC_BELOW
                       : *written.role == 'p' ? EPISC_PARTIAL
                                              : EPISC_WHOLE_LINE;
    }
    tables->set.layout_count = (uint32_t)layouts.count;
    tables->set.layouts = lowered;
    tables->set.parts = parts.items;
}

/* ---- Templates ---- */

/* In a template's path, wildcards are bytes that UTF-8 lacks, and so sort after all fixed text. */
enum { WORD_BYTE = 0xFE, ANY_TEXT_BYTE = 0xFF };

typedef struct {
    episc_text path;
    episc_text text;
    size_t fixed;
    uint32_t number;
    VECTOR(episc_capture) captures;
} template_entry;

typedef struct {
    line_tables *tables;
    VECTOR(template_entry) entries;
    interner paths;
    text_buffer path;
    text_buffer text;
    VECTOR(episc_branch) branches;
    text_buffer initials;
    text_buffer bytes;
} template_lowering;

static void add_captures(template_lowering *state, template_entry *entry, episc_text template) {
    for (uint32_t wildcard = 0; template.size > 0; wildcard++) {
        const uint32_t field = offer_field(state->tables, take_piece(&template).name);
        if (field)
            PUSH(state->tables->memory, entry->captures, (episc_capture){wildcard, field});
    }
}

/* Templates that differ only in their captures are one. Too many wildcards fit nothing. */
static void add_template(template_lowering *state, episc_text template) {
    pool *memory = state->tables->memory;
    size_t wildcards = 0;
    clear_buffer(&state->path);
    clear_buffer(&state->text);
    append_unnamed(&state->text, template);
    for (episc_text rest = episc_trim(template); rest.size > 0;) {
        const pattern_piece piece = take_piece(&rest);
        append_fixed(&state->path, piece.fixed);
        wildcards += piece.kind != EPISC_FIXED;
        append_bytes(&state->path, &(uint8_t){piece.kind == EPISC_WORD ? WORD_BYTE : ANY_TEXT_BYTE},
                     piece.kind != EPISC_FIXED);
    }
    const episc_text path = buffer_text(&state->path);
    if (path.size == 0 || wildcards > EPISC_MAX_WILDCARDS)
        return;
    const uint32_t number = episc_intern(&state->paths, path.bytes, path.size);
    if (number == state->entries.count)
        PUSH(memory, state->entries,
             (template_entry){.path = interner_key(&state->paths, number),
                              .text = copy_text(memory, buffer_text(&state->text)),
                              .fixed = path.size - wildcards});
    add_captures(state, &state->entries.items[number], template);
}

/* The most fixed text wins; then fixed text that comes earlier, and <*> over <**>. */
static int compare_specific(const void *left, const void *right) {
    const template_entry *a = left;
    const template_entry *b = right;
    return a->fixed != b->fixed ? COMPARE(b->fixed, a->fixed) : compare_texts(a->path, b->path);
}

static int compare_paths(const void *left, const void *right) {
    return compare_texts(((const template_entry *)left)->path,
                         ((const template_entry *)right)->path);
}

static void number_templates(template_lowering *state, const interner *symbols) {
    line_tables *tables = state->tables;
    const size_t count = state->entries.count;
    episc_text *texts = POOL_ARRAY(tables->memory, episc_text, count);
    uint32_t *ids = POOL_ARRAY(tables->memory, uint32_t, count);
    uint32_t *first = POOL_ARRAY(tables->memory, uint32_t, count + 1);
    VECTOR(episc_capture) captures = {0};
    episc_sort(state->entries.items, count, sizeof(template_entry), compare_specific);
    for (uint32_t i = 0; i < count; i++) {
        template_entry *entry = &state->entries.items[i];
        const uint32_t id =
            symbols ? episc_interner_find(symbols, entry->text.bytes, entry->text.size) : NOT_FOUND;
        entry->number = i;
        texts[i] = entry->text;
        ids[i] = id == NOT_FOUND ? EPISC_OTHER : id;
        for (size_t j = 0; j < entry->captures.count; j++)
            PUSH(tables->memory, captures, entry->captures.items[j]);
        first[i + 1] = (uint32_t)captures.count;
    }
    tables->templates = texts;
    tables->template_count = (uint32_t)count;
    tables->set.template_symbol = ids;
    tables->set.first_capture = first;
    tables->set.captures = captures.items;
}

/* The entries of a branch, in the order of their paths, which share `depth` bytes. */
typedef struct {
    size_t first;
    size_t end;
    size_t depth;
} branch_span;

static uint8_t byte_at(const template_lowering *state, size_t entry, size_t depth) {
    return (uint8_t)state->entries.items[entry].path.bytes[depth];
}

/* For the entries that go on with one byte: a wildcard, or all the fixed text that they share. */
static branch_span add_branch(template_lowering *state, branch_span span) {
    const uint8_t initial = byte_at(state, span.first, span.depth);
    const episc_text path = state->entries.items[span.first].path;
    size_t size = 1;
    while (initial < WORD_BYTE && span.depth + size < path.size &&
           byte_at(state, span.first, span.depth + size) < WORD_BYTE &&
           byte_at(state, span.first, span.depth + size) ==
               byte_at(state, span.end - 1, span.depth + size))
        size++;
    episc_branch branch = {.kind = initial == WORD_BYTE       ? EPISC_WORD
                                   : initial == ANY_TEXT_BYTE ? EPISC_ANY_TEXT
                                                              : EPISC_FIXED,
                           .text = (uint32_t)state->bytes.bytes.count,
                           .size = initial < WORD_BYTE ? (uint32_t)size : 0,
                           .best = EPISC_NO_TEMPLATE};
    for (size_t i = span.first; i < span.end; i++)
        branch.best = (uint32_t)episc_min(branch.best, state->entries.items[i].number);
    append_bytes(&state->bytes, path.bytes + span.depth, branch.size);
    append_bytes(&state->initials, &initial, 1);
    PUSH(state->tables->memory, state->branches, branch);
    return (branch_span){span.first, span.end, span.depth + size};
}

static uint64_t stops_for(uint8_t initial) {
    return initial >= WORD_BYTE ? UINT64_MAX : (uint64_t)1 << initial % 64;
}

/* Breadth first, so that a branch's children lie together. */
static void grow_tree(template_lowering *state) {
    pool *memory = state->tables->memory;
    VECTOR(branch_span) spans = {0};
    episc_sort(state->entries.items, state->entries.count, sizeof(template_entry), compare_paths);
    PUSH(memory, spans, (branch_span){0, state->entries.count, 0});
    PUSH(memory, state->branches, (episc_branch){.kind = EPISC_FIXED});
    append_bytes(&state->initials, "", 1);
    for (size_t number = 0; number < spans.count; number++) {
        branch_span rest = spans.items[number];
        episc_branch own = state->branches.items[number];
        own.first_child = (uint32_t)spans.count;
        own.stops = stops_for(' ') | stops_for('\t');
        if (rest.first < rest.end && state->entries.items[rest.first].path.size == rest.depth)
            own.ends = 1 + state->entries.items[rest.first++].number;
        for (size_t end = rest.first; rest.first < rest.end; rest.first = end) {
            const uint8_t initial = byte_at(state, rest.first, rest.depth);
            while (end < rest.end && byte_at(state, end, rest.depth) == initial)
                end++;
            const branch_span child = add_branch(state, (branch_span){rest.first, end, rest.depth});
            PUSH(memory, spans, child);
            own.children++;
            own.fixed_children += initial < WORD_BYTE;
            own.stops |= stops_for(initial);
        }
        state->branches.items[number] = own;
    }
}

void lower_templates(line_tables *tables, episc_texts templates, const interner *symbols) {
    pool *memory = tables->memory;
    template_lowering state = {.tables = tables,
                               .paths = {.memory = memory},
                               .path = {.memory = memory},
                               .text = {.memory = memory},
                               .initials = {.memory = memory},
                               .bytes = {.memory = memory}};
    for (size_t i = 0; i < templates.count; i++)
        add_template(&state, templates.items[i]);
    number_templates(&state, symbols);
    grow_tree(&state);
    append_bytes(&state.initials, &(uint64_t){0}, sizeof(uint64_t));
    tables->set.branch_count = (uint32_t)state.branches.count;
    tables->set.branches = state.branches.items;
    tables->set.initials = (const uint8_t *)state.initials.bytes.items;
    tables->set.bytes = buffer_text(&state.bytes).bytes;
}
