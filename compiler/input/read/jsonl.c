/* JSON Lines, by yajl. One array of objects, and objects spread over lines, are read too. */

#include <assert.h>

#include "build_options.h"
#include "input/read/flat_json.h"
#include "input/read/forked_rows.h"
#include "input/read/formats.h"
#include "input/read/json_mender.h"
#include "input/read/records.h"
#include "input/read/row_pieces.h"

#if HAVE_YAJL
#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <yajl/yajl_parse.h>

enum { DEEPEST = 256 };

typedef struct {
    size_t path_size; /* up to and including the dot before this container's own keys */
    bool is_array;
    uint64_t items;
    bool holds_records; /* the event's column leads through this array */
    size_t fields;      /* of the record, before it */
} container;

typedef struct {
    reader *in;
    record_reader *records;
    text_buffer path;
    container open[DEEPEST];
    size_t depth; /* 0 between records */
    bool in_list;
    bool has_inner_records; /* so this object is none itself */
    uint64_t record_line;
    size_t record_size;
    yajl_handle parser;
    pool *parser_memory;
    fragment part; /* at hand */
    json_mender mender;
    bool has_whole_lines; /* a record has ended on the line where it began */
    row_tally plain_lines;
} json_reader;

/* Completes the path of the value that comes next. */
static void enter_value(json_reader *json) {
    if (json->depth == 0)
        fail_line(json->in, json->in->line,
                  "expected a JSON object, such as {\"event\": \"login\"}");
    container *parent = &json->open[json->depth - 1];
    if (parent->is_array) {
        json->path.bytes.count = parent->path_size - parent->holds_records;
        if (!parent->holds_records)
            append_format(&json->path, "%" PRIu64, parent->items);
        parent->items++;
    }
}

static int on_text(void *context, const char *bytes, size_t size) {
    json_reader *json = context;
    enter_value(json);
    add_field(json->records, buffer_text(&json->path), (episc_text){bytes, size},
              json->record_line);
    return 1;
}

static int on_string(void *context, const unsigned char *bytes, size_t size) {
    return on_text(context, (const char *)bytes, size);
}

static int on_null(void *context) {
    return on_text(context, "", 0);
}

static int on_boolean(void *context, int value) {
    return value ? on_text(context, "true", 4) : on_text(context, "false", 5);
}

static int on_key(void *context, const unsigned char *bytes, size_t size) {
    json_reader *json = context;
    assert(json->depth > 0 && !json->open[json->depth - 1].is_array);
    json->path.bytes.count = json->open[json->depth - 1].path_size;
    append_bytes(&json->path, bytes, size);
    return 1;
}

/* As in --event Records.e, but not Records.0.e. */
static bool leads_to_event(json_reader *json) {
    const episc_columns *event = &json->in->how->options.event;
    const episc_text path = buffer_text(&json->path);
    return event->count > 0 && strncasecmp(event->names[0], path.bytes, path.size) == 0 &&
           !is_digit(event->names[0][path.size]);
}

static int open_container(json_reader *json, bool is_array) {
    if (json->depth == DEEPEST)
        fail_line(json->in, json->record_line, "JSON may nest at most %d deep", DEEPEST);
    if (json->depth == 0 && !is_array) {
        json->record_line = json->in->line;
        clear_buffer(&json->path);
    } else {
        enter_value(json);
        append_string(&json->path, ".");
    }
    if (json->depth > 0 && json->open[json->depth - 1].holds_records)
        json->record_line = json->in->line;
    json->open[json->depth++] =
        (container){json->path.bytes.count, is_array, 0, is_array && leads_to_event(json),
                    count_fields(json->records)};
    json->has_inner_records |= json->open[json->depth - 1].holds_records;
    return 1;
}

static int on_object(void *context) {
    return open_container(context, false);
}

static int on_array(void *context) {
    json_reader *json = context;
    if (json->depth > 0 || json->in_list)
        return open_container(json, true);
    json->in_list = true;
    return 1;
}

static void finish_record(json_reader *json, size_t kept) {
    json->has_whole_lines |= json->record_line == json->in->line && !json->in_list;
    end_record(json->records, json->record_line);
    drop_fields(json->records, kept);
    json->record_size = 0;
}

static int on_close(void *context) {
    json_reader *json = context;
    if (json->depth == 0) {
        json->in_list = false;
        return 1;
    }
    const container closed = json->open[--json->depth];
    if (closed.is_array && closed.items == 0)
        add_field(json->records, (episc_text){json->path.bytes.items, closed.path_size - 1},
                  text_of("[]"), json->record_line);
    if (json->depth == 0 && json->has_inner_records)
        drop_fields(json->records, 0);
    else if (json->depth == 0 ||
             (json->open[json->depth - 1].holds_records && !json->open[json->depth].holds_records))
        finish_record(json, json->depth == 0 ? 0 : closed.fields);
    json->has_inner_records &= json->depth > 0;
    return 1;
}

/* yajl checks no allocation, so it gets a pool's, which fail by themselves. Its few buffers double
 * as they grow, and last as long as the parser. */
static void *allocate(void *memory, size_t size) {
    max_align_t *block = episc_allocate(memory, 1, size + sizeof *block);
    memcpy(block, &size, sizeof size);
    return block + 1;
}

static void *reallocate(void *memory, void *old, size_t size) {
    size_t old_size = 0;
    if (old)
        memcpy(&old_size, (max_align_t *)old - 1, sizeof old_size);
    return memcpy(allocate(memory, size), old ? old : "", (size_t)episc_min(old_size, size));
}

static void release(void *memory, void *block) {
    (void)memory;
    (void)block;
}

static void check_status(const json_reader *json, yajl_handle parser, yajl_status status) {
    if (status == yajl_status_ok)
        return;
    unsigned char *message = yajl_get_error(parser, 0, NULL, 0);
    const episc_text trimmed = episc_trim(text_of(message ? (const char *)message : ""));
    const char *cause = episc_pool_copy(json->in->memory, trimmed.bytes, trimmed.size);
    yajl_free_error(parser, message);
    fail_line(json->in, json->depth > 0 ? json->record_line : json->in->line,
              "this record is not valid JSON (%s)", cause);
}

static void start_parser(json_reader *json) {
    static const yajl_callbacks callbacks = {on_null,  on_boolean, NULL,      NULL,
                                             on_text,  on_string,  on_object, on_key,
                                             on_close, on_array,   on_close};
    if (json->parser_memory)
        episc_pool_free(json->parser_memory);
    json->parser_memory = episc_pool_new(json->in->memory);
    json->parser = yajl_alloc(
        &callbacks, &(yajl_alloc_funcs){allocate, reallocate, release, json->parser_memory}, json);
    yajl_config(json->parser, yajl_allow_multiple_values, 1);
    yajl_config(json->parser, yajl_allow_comments, 1);
    json->depth = json->record_size = 0;
    json->in_list = false;
    /* It wants some value before the end, and flat records never reach it. */
    yajl_parse(json->parser, (const unsigned char *)"[]", 2);
    drop_fields(json->records, 0);
    drop_row(json->records->rows);
}

static void parse_text(json_reader *json, episc_text text) {
    check_status(json, json->parser,
                 yajl_parse(json->parser, (const unsigned char *)text.bytes, text.size));
}

/* What a program, or its library, prints between the records of its log. */
static bool is_plain_line(const json_reader *json) {
    const episc_text text = json->part.text;
    return json->has_whole_lines && json->in->how->options.templates && json->part.ends_line &&
           episc_trim(text).size > 0 && !strchr("{/", episc_trim(text).bytes[0]);
}

/* CloudTrail has its records in one list. */
static void guess_listed_records(reader *in) {
    const episc_text head = episc_peek(in->cutter.source, 1);
    episc_input_options *options = &in->how->options;
    const char *list = memmem(head.bytes, episc_min(head.size, 40), "\"Records\"", 9);
    if (options->event.count > 0 || !list || !memmem(head.bytes, head.size, "\"eventName\"", 11))
        return;
    options->event = (episc_columns){1, {"Records.eventName"}};
    if (options->time.count == 0 && in->how->guesses_columns)
        options->time = (episc_columns){1, {"Records.eventTime"}};
    episc_note(in->memory, "taking events from 'Records.eventName'; --event chooses another");
}

static bool is_between_records(const json_reader *json) {
    return json->depth == 0 && !json->in_list && !json->mender.comment_line;
}

static void parse_fragment(void *context) {
    json_reader *json = context;

    if (is_between_records(json) && json->part.starts_line && json->part.ends_line &&
        add_flat_fields(json->records, json->part.text, json->in->line)) {
        json->record_line = json->in->line;
        finish_record(json, 0);
        return;
    }
    if (is_between_records(json) && json->part.starts_line && is_plain_line(json)) {
        tally_row(&json->plain_lines, json->in->line);
        return;
    }
    json->part.text = mend_json(&json->mender, json->part, json->in->line);

    json->record_size += json->part.text.size;
    if (json->record_size > LONGEST_RECORD)
        fail_line(json->in, json->in->line, "a record may take at most %d MB", LONGEST_RECORD_MB);
    parse_text(json, json->part.text);
    if (json->part.ends_line)
        parse_text(json, text_of("\n"));
    if (json->part.ends_line && json->depth > 0 && json->in->how->live->is_live &&
        (json->in->how->live->follows || json->has_whole_lines)) /* It would spoil the next. */
        fail_line(json->in, json->record_line, "this record is not closed on its line");
}

static void take_json_line(void *format, fragment part) {
    json_reader *json = format;
    json->part = part;
    if (!try_row(json->in, parse_fragment, json))
        start_parser(json);
}

static json_reader *new_json_reader(record_reader *records) {
    pool *memory = records->in->memory;
    json_reader *json = POOL_ARRAY(memory, json_reader, 1);
    *json = (json_reader){.in = records->in,
                          .records = records,
                          .path = {.memory = memory},
                          .mender = new_json_mender(memory)};
    start_parser(json);
    return json;
}

static row_collector *json_at_rest(const void *format, uint64_t *state) {
    const json_reader *json = format;
    *state = json->has_whole_lines;
    return is_between_records(json) && json->records->count > 0 ? json->records->rows : NULL;
}

static void *fork_json(const void *format, row_collector *rows) {
    const json_reader *json = format;
    json_reader *fork = new_json_reader(fork_records(json->records, rows));
    fork->has_whole_lines = json->has_whole_lines;
    return fork;
}

static void join_json(void *format, void *forked, uint64_t lines_before) {
    json_reader *json = format;
    json_reader *fork = forked;
    join_records(json->records, fork->records);
    join_tally(&json->plain_lines, &fork->plain_lines, lines_before);
}

void read_jsonl(reader *in) {
    static const row_format steps = {take_json_line, json_at_rest, fork_json, join_json};
    guess_listed_records(in);
    json_reader *json = new_json_reader(new_record_reader(collector_for(in)));
    in->keeps_marks = true; /* A mark could compose with the end of an escape. */
    read_row_pieces(in, &steps, json);
    if (json->mender.comment_line)
        fail_line(in, json->mender.comment_line, "this comment is never closed; end it with */");
    check_status(json, json->parser, yajl_complete_parse(json->parser));
    note_tally(in, json->plain_lines, "line", "held no JSON and gave no event");
    finish_records(json->records);
}
#else
void read_jsonl(reader *in) {
    fail_unsupported(in->memory, "JSON input", "libyajl-dev");
}
#endif
