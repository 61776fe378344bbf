/* XES process logs, by expat. A trace is a sequence, and its attributes are columns "case:KEY". */
#include "build_options.h"
#include "read/formats.h"
#include "read/records.h"

#if HAVE_EXPAT
#include <expat.h>
#include <string.h>

enum { DEEPEST = 256 };

typedef struct {
    reader *in;
    XML_Parser parser;
    record_reader *records;
    text_buffer name;
    size_t depth;
    size_t trace_depth; /* 0 outside one */
    size_t event_depth;
    size_t trace_fields;
    uint64_t event_line;
    size_t unparsed;
} xes_reader;

static bool is_element(const char *name, const char *wanted) {
    const char *colon = strrchr(name, ':');
    return strcmp(colon ? colon + 1 : name, wanted) == 0;
}

static const char *attribute_of(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return NULL;
}

static void add_attribute(xes_reader *xes, const char **attributes, const char *prefix,
                          uint64_t line) {
    const char *key = attribute_of(attributes, "key");
    const char *value = attribute_of(attributes, "value");
    if (!key || !value)
        return;
    clear_buffer(&xes->name);
    append_string(&xes->name, prefix);
    append_string(&xes->name, key);
    add_field(xes->records, buffer_text(&xes->name), text_of(value), line);
}

static void on_start(void *context, const char *name, const char **attributes) {
    xes_reader *xes = context;
    const uint64_t line = XML_GetCurrentLineNumber(xes->parser);
    const size_t parent = xes->depth++;
    xes->unparsed = 0;
    if (parent == 0 && !is_element(name, "log"))
        fail_line(xes->in, line, "this XML is not an XES log: it starts with <%s>, not <log>",
                  name);
    if (parent == DEEPEST)
        fail_line(xes->in, line, "XML may nest at most %d deep", DEEPEST);
    if (xes->event_depth > 0) {
        if (parent == xes->event_depth)
            add_attribute(xes, attributes, "", line);
    } else if (parent == 1 && is_element(name, "trace")) {
        xes->trace_depth = xes->depth;
        end_group(xes->records->rows);
    } else if (parent == episc_max(xes->trace_depth, 1) && is_element(name, "event")) {
        xes->event_depth = xes->depth;
        xes->event_line = line;
        xes->trace_fields = count_fields(xes->records);
    } else if (parent == xes->trace_depth && parent > 0) {
        add_attribute(xes, attributes, "case:", line);
    }
}

static void on_end(void *context, const char *name) {
    (void)name;
    xes_reader *xes = context;
    if (xes->depth == xes->event_depth) {
        end_record(xes->records, xes->event_line);
        drop_fields(xes->records, xes->trace_fields);
        xes->event_depth = 0;
    } else if (xes->depth == xes->trace_depth) {
        end_group(xes->records->rows);
        drop_fields(xes->records, 0);
        xes->trace_depth = 0;
    }
    xes->depth--;
}

static void free_parser(void *parser) {
    XML_ParserFree(parser);
}

static void parse_chunk(xes_reader *xes, episc_text chunk, bool is_last) {
    xes->unparsed += chunk.size;
    if (XML_Parse(xes->parser, chunk.bytes, (int)chunk.size, is_last) == XML_STATUS_ERROR)
        fail_line(xes->in, XML_GetCurrentLineNumber(xes->parser), "this is not valid XML (%s)",
                  XML_ErrorString(XML_GetErrorCode(xes->parser)));
    if (xes->unparsed > LONGEST_RECORD)
        fail_line(xes->in, XML_GetCurrentLineNumber(xes->parser),
                  "an element may take at most %d MB", LONGEST_RECORD_MB);
}

void read_xes(reader *in) {
    if (in->how->options.event.count == 0) {
        in->how->options.event = (episc_columns){1, {"concept:name"}};
    }
    /* The text is UTF-8 by now, whatever it declares. */
    xes_reader xes = {.in = in,
                      .parser = XML_ParserCreate("UTF-8"),
                      .records = new_record_reader(in),
                      .name = {.memory = in->memory}};
    if (!xes.parser)
        episc_fail_memory(in->memory);
    episc_defer(in->memory, free_parser, xes.parser);
    XML_SetUserData(xes.parser, &xes);
    XML_SetElementHandler(xes.parser, on_start, on_end);
    for (episc_text chunk; next_chunk(in, &chunk);)
        parse_chunk(&xes, chunk, false);
    parse_chunk(&xes, text_of(""), true);
    finish_records(xes.records);
}
#else
void read_xes(reader *in) {
    fail_unsupported(in->memory, "XES input", "libexpat1-dev");
}
#endif
