/* episc mine and episc discover */
#include "mine/mine.h"
#include "app/output.h"
#include "app/print.h"
#include "cli/commands.h"

#include <inttypes.h>
#include <sys/stat.h>

enum { DEFAULT_WINDOW = 10, DEFAULT_MAX_NODES = 4, DEFAULT_MAX_EPISODES = 20000 };

static mine_options mine_options_of(const episc_arguments *arguments) {
    return (mine_options){
        (uint32_t)episc_number(arguments, "window", DEFAULT_WINDOW, 1, EPISC_MAX_WINDOW),
        (uint32_t)episc_number(arguments, "max-nodes", DEFAULT_MAX_NODES, 1, EPISC_MAX_NODES),
        episc_number(arguments, "max-episodes", DEFAULT_MAX_EPISODES, 1, MOST_EPISODES),
        episc_number(arguments, "min-support", 0, 1, UINT32_MAX),
        episc_number(arguments, "max-states", DEFAULT_MAX_STATES, 1, INT32_MAX),
        episc_thread_count(arguments),
        episc_kernel_choice(arguments)};
}

static const char *describe_corpus(pool *memory, const corpus *data) {
    text_buffer text = {.memory = memory};
    append_format(&text, "%s event%s in %s sequence%s", episc_grouped_digits(data->events).text,
                  episc_plural(data->events), episc_grouped_digits(data->sequences).text,
                  episc_plural(data->sequences));
    return buffer_text(&text).bytes;
}

static void append_sizes(text_buffer *out, const mined_set *mined, const char *indent) {
    for (uint32_t size = 1; size <= mined->sizes; size++)
        append_format(out, "\n%s%7s of %" PRIu32 " node%-1s with a support of at least %s%s",
                      indent, episc_grouped_digits(mined->found[size]).text, size,
                      episc_plural(size), episc_grouped_digits(mined->threshold[size]).text,
                      mined->threshold[size] > mined->threshold[size - 1]
                          ? " (raised, to fit --max-episodes)"
                          : "");
}

static void note_findings(pool *memory, const mined_set *mined, const corpus *data,
                          const mine_options *options) {
    text_buffer sizes = {.memory = memory};
    append_sizes(&sizes, mined, "  ");
    const size_t count = mined->set->episodes.count;
    episc_note("mined %s episode%s from %s:%s", episc_grouped_digits(count).text,
               episc_plural(count), describe_corpus(memory, data), buffer_text(&sizes).bytes);
    if (data->events == 0)
        episc_note("there are no events to mine; check the input, and how it is read");
    else if (count == 0)
        episc_note("no symbol is frequent enough, as the commonest occurs %s time%s; try more "
                   "data, a lower "
                   "--min-support, or another --input or --event",
                   episc_grouped_digits(mined->commonest).text, episc_plural(mined->commonest));
    else if (data->events < 2 * data->sequences)
        episc_note("the sequences have under two events on average; check --key or --per-line");
    else if (mined->sizes == 2 && mined->found[2] == 0)
        episc_note("no two events come together often enough; try a larger --window or a lower "
                   "--min-support");
    if (mined->found[mined->sizes] > 0 && mined->sizes == options->max_nodes &&
        options->max_nodes < options->window)
        episc_note("--max-nodes %" PRIu32 " ended the search; larger episodes may be frequent too",
                   options->max_nodes);
}

/* Mines, says what came of it, and writes the set if there is a file for it. */
static catalog *mine_corpus(const invocation *call, const mine_options *options, reading *how,
                            const corpus *data, FILE *out) {
    const mined_set mined = mine_episodes(call->memory, data, options, speller_for(how));
    catalog *set = mined.set;
    set->min_windows =
        episc_number(&call->arguments, "min-windows", DEFAULT_MIN_WINDOWS, 0, INT64_MAX);
    for (size_t i = 0; i < how->settings.count; i++)
        PUSH(call->memory, set->input, how->settings.items[i]);
    note_findings(call->memory, &mined, data, options);
    if (out) {
        text_buffer comment = {.memory = call->memory};
        append_format(&comment, "# Mined by episc from %s. Test these on other data.",
                      describe_corpus(call->memory, data));
        append_sizes(&comment, &mined, "#");
        append_string(&comment, "\n\n");
        write_catalog(out, set, buffer_text(&comment).bytes);
    }
    return set;
}

static corpus *load_operands(const invocation *call, reading *how) {
    return load_corpus(call->memory, open_data(how, call->arguments.operands,
                                               call->arguments.operand_count, false));
}

void run_mine(invocation *call) {
    const mine_options options = mine_options_of(&call->arguments);
    reading *how = new_reading(call->memory, &call->arguments, NULL, 0, NULL);
    FILE *out = episc_open_output(episc_value(&call->arguments, "output"));
    mine_corpus(call, &options, how, load_operands(call, how), out);
}

static bool is_same_file(const char *left, const char *right) {
    struct stat a;
    struct stat b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static void note_shared_files(const data_files *training, const episc_arguments *arguments) {
    for (size_t i = 0; i < training->count; i++)
        for (size_t j = 0; j < arguments->operand_count; j++)
            if (is_same_file(training->paths[i], arguments->operands[j])) {
                episc_note("%s is both mined and tested, so the P-values are too small; without "
                           "--train, episc splits it",
                           training->paths[i]);
                return;
            }
}

void run_discover(invocation *call) {
    const mine_options options = mine_options_of(&call->arguments);
    reading *how = new_reading(call->memory, &call->arguments, NULL, 0, NULL);
    episc_job job = new_job(call);
    const char *keep = episc_value(&call->arguments, "keep");
    FILE *kept = keep ? episc_open_output(keep) : NULL;

    data_files *training = open_training(call, how, true, false);
    corpus *train = training ? load_corpus(call->memory, training) : new_corpus(call->memory);
    corpus *test = load_operands(call, how);
    if (training) {
        note_shared_files(training, &call->arguments);
    } else {
        const corpus whole = *test;
        episc_note("read %s; %s", describe_corpus(call->memory, &whole),
                   splits_by_sequence(&whole)
                       ? "mining the odd sequences and testing on the even"
                       : "mining the first half of each and testing on the second");
        split_corpus(&whole, train, test);
    }
    const loaded_set loaded = {mine_corpus(call, &options, how, train, kept), how, NULL};
    test_corpus(call, &job, compile_set(call, &loaded), how, test);
}
