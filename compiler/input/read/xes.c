/* XES process logs, by expat. A trace is a sequence, and its attributes are columns "case:KEY". */
#include "build_options.h"
#include "input/read/formats.h"
#include "input/read/records.h"
#include "input/read/rows.h"

#if HAVE_EXPAT
#include <expat.h>
#include <string.h>
#include <strings.h>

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
    const char *default_prefix;  /* inside <global>, else NULL */
    VECTOR(episc_text) defaults; /* names and values */
    text_buffer classifiers;     /* their names */
    bool has_classifier;
    bool has_starts; /* of activities, beside their ends */
    bool has_ends;
    const char *element; /* at hand, with its attributes */
    const char **attributes;
    bool has_failed;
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
    xes->has_starts |= strcmp(key, "lifecycle:transition") == 0 && strcasecmp(value, "start") == 0;
    xes->has_ends |= strcmp(key, "lifecycle:transition") == 0 && strcasecmp(value, "complete") == 0;
    if (!xes->default_prefix) {
        add_field(xes->records, buffer_text(&xes->name), text_of(value), line);
    } else if (strcmp(value, "__INVALID__") != 0 && xes->defaults.count < 2 * (size_t)DEEPEST) {
        pool *memory = xes->in->memory;
        PUSH(memory, xes->defaults,
             text_of(format_text(memory, "%s", buffer_text(&xes->name).bytes)));
        PUSH(memory, xes->defaults, text_of(format_text(memory, "%s", value)));
    }
}

/* Its keys stand between spaces, or in single quotes. */
static void read_classifier(xes_reader *xes, const char **attributes) {
    reading *how = xes->in->how;
    const char *name = attribute_of(attributes, "name");
    const char *keys = attribute_of(attributes, "keys");
    if (!name || !keys)
        return;
    append_format(&xes->classifiers, "%s'%.60s'", xes->classifiers.bytes.count ? ", " : "", name);
    if (!how->options.classifier || strcasecmp(name, how->options.classifier) != 0)
        return;
    episc_columns *event = &how->options.event;
    xes->has_classifier = true;
    for (event->count = 0; *(keys += strspn(keys, " ")) && event->count < EPISC_MAX_COLUMNS;) {
        const size_t quotes = *keys == '\'';
        const size_t size = strcspn(keys + quotes, quotes ? "'" : " ");
        event->names[event->count++] = episc_pool_copy(how->memory, keys + quotes, size);
        keys += quotes + size + (quotes && keys[quotes + size]);
    }
}

static const char *list_classifiers(xes_reader *xes) {
    return xes->classifiers.bytes.count ? buffer_text(&xes->classifiers).bytes : "none";
}

/* Of two fields with one name the first counts, so the defaults come last. */
static void end_event(xes_reader *xes) {
    const char *classifier = xes->in->how->options.classifier;
    if (classifier && !xes->has_classifier)
        episc_fail(xes->in->memory, "%s has no classifier '%s'; it has %s", xes->in->name,
                   classifier, list_classifiers(xes));
    for (size_t i = 0; i < xes->defaults.count; i += 2)
        add_field(xes->records, xes->defaults.items[i], xes->defaults.items[i + 1],
                  xes->event_line);
    end_record(xes->records, xes->event_line);
}

static void advise_classifier(xes_reader *xes) {
    const episc_columns *event = &xes->in->how->options.event;
    if (xes->has_starts && xes->has_ends && event->count == 1 &&
        strcmp(event->names[0], "concept:name") == 0)
        episc_note(xes->in->memory,
                   "%s: each activity's start and end are one symbol here, which passes for a "
                   "finding; part them with --classifier (the file has %s), or --event "
                   "concept:name --event lifecycle:transition",
                   xes->in->name, list_classifiers(xes));
}

static void start_element(void *context) {
    xes_reader *xes = context;
    const char *name = xes->element;
    const char **attributes = xes->attributes;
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
    } else if (parent == 1 && is_element(name, "global")) {
        const char *scope = attribute_of(attributes, "scope");
        xes->default_prefix = scope && strcmp(scope, "trace") == 0 ? "case:" : "";
    } else if (parent == 2 && xes->default_prefix) {
        add_attribute(xes, attributes, xes->default_prefix, line);
    } else if (parent == 1 && is_element(name, "classifier")) {
        read_classifier(xes, attributes);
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

static void end_element(void *context) {
    xes_reader *xes = context;
    xes->default_prefix = xes->depth > 2 ? xes->default_prefix : NULL;
    if (xes->depth == xes->event_depth) {
        end_event(xes);
        drop_fields(xes->records, xes->trace_fields);
        xes->event_depth = 0;
    } else if (xes->depth == xes->trace_depth) {
        end_group(xes->records->rows);
        drop_fields(xes->records, 0);
        xes->trace_depth = 0;
    }
    xes->depth--;
}

/* A failure must not jump through expat, which could then never free the parser. */
static void run_handler(xes_reader *xes, episc_work *handler) {
    if (xes->has_failed || episc_try(episc_context_of(xes->in->memory), handler, xes))
        return;
    xes->has_failed = true;
    XML_StopParser(xes->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes) {
    xes_reader *xes = context;
    xes->element = name;
    xes->attributes = attributes;
    run_handler(xes, start_element);
}

static void on_end(void *context, const char *name) {
    (void)name;
    run_handler(context, end_element);
}

static void free_parser(void *parser) {
    XML_ParserFree(parser);
}

static void parse_chunk(xes_reader *xes, episc_text chunk, bool is_last) {
    xes->unparsed += chunk.size;
    const enum XML_Status status = XML_Parse(xes->parser, chunk.bytes, (int)chunk.size, is_last);
    episc_check(episc_context_of(xes->in->memory)); /* A handler's failure goes on from here. */
    if (status == XML_STATUS_ERROR)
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
    const episc_text head = episc_peek(in->cutter.source, EPISC_HEAD_SIZE);
    if (in->how->expects_log && in->how->uses_times && in->how->options.time.count == 0 &&
        memmem(head.bytes, head.size, "\"time:timestamp\"", 16))
        in->how->options.time = (episc_columns){1, {"time:timestamp"}};
    /* The text is UTF-8 by now, whatever it declares. */
    xes_reader xes = {.in = in,
                      .parser = XML_ParserCreate("UTF-8"),
                      .records = new_record_reader(collector_for(in)),
                      .name = {.memory = in->memory},
                      .classifiers = {.memory = in->memory}};
    in->keeps_marks = true;
    if (!xes.parser)
        episc_fail_memory(in->memory);
    episc_defer(in->memory, free_parser, xes.parser);
    XML_SetUserData(xes.parser, &xes);
    XML_SetElementHandler(xes.parser, on_start, on_end);
    for (episc_text chunk; next_chunk(in, &chunk);)
        parse_chunk(&xes, chunk, false);
    parse_chunk(&xes, text_of(""), true);
    finish_records(xes.records);
    advise_classifier(&xes);
}
#else
void read_xes(reader *in) {
    fail_unsupported(in->memory, "XES input", "libexpat1-dev");
}
#endif
