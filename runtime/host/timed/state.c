#include "host/timed/state.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define STATE_MAGIC "\211epist\r\n"
enum { STATE_VERSION = 1 };

/* With the pause between looks at a file, this keeps what may repeat under a second's worth. */
static const double SECONDS_BETWEEN_SAVES = 0.5;

struct episc_state_file {
    const episc_job *job;
    const char *path;
    episc_orderer *order;
    uint64_t digest;
    episc_clock clock;
    word_vector words;
    size_t at; /* while it is restored */
    double next_save;
    uint64_t saved_progress;
};

static void put_word(episc_state_file *state, uint64_t word) {
    PUSH(state->job->memory, state->words, word);
}

static void put_bytes(episc_state_file *state, episc_text text) {
    put_word(state, text.size);
    for (size_t at = 0; at < text.size; at += 8) {
        char word[8] = {0};
        memcpy(word, text.bytes + at, (size_t)episc_min(8, text.size - at));
        put_word(state, episc_load_word(word));
    }
}

static _Noreturn void fail_damaged(const episc_state_file *state) {
    episc_fail(state->job->memory, "%s is damaged, or is no state file; remove it to start afresh",
               state->path);
}

/* Fails unless the next word is below `bound`. */
static uint64_t take_below(episc_state_file *state, uint64_t bound) {
    if (state->at == state->words.count || state->words.items[state->at] >= bound)
        fail_damaged(state);
    return state->words.items[state->at++];
}

static uint64_t take_any(episc_state_file *state) {
    if (state->at == state->words.count)
        fail_damaged(state);
    return state->words.items[state->at++];
}

static size_t take_length(episc_state_file *state) {
    return (size_t)take_below(state, 8 * state->words.count);
}

static episc_text take_saved_text(episc_state_file *state) {
    const size_t size = take_length(state);
    char *bytes = episc_pool_copy(state->job->memory, state->words.items, size);
    for (size_t at = 0; at < size; at += 8) {
        const uint64_t word = take_any(state);
        for (size_t i = 0; i < 8 && at + i < size; i++)
            bytes[at + i] = (char)(word >> 8 * i);
    }
    return (episc_text){bytes, size};
}

static uint64_t digest_text(uint64_t digest, const char *text) {
    return episc_hash_bytes(digest, text, strlen(text));
}

static uint64_t digest_rules(const episc_job *job, const char *command) {
    const episc_timed_set *set = job->timed;
    uint64_t digest =
        digest_text(episc_mix(set->node_count,
                              4u * set->in_time + 2u * set->ties_in_order + job->options.disjoint),
                    command);
    for (uint32_t id = 1; id <= job->set->symbols.count; id++)
        digest = episc_hash_bytes(digest, job->set->symbols.text[id].bytes,
                                  job->set->symbols.text[id].size);
    for (uint32_t i = 0; i < job->set->episode_count; i++)
        digest = digest_text(episc_mix(digest, set->limits[i]), job->set->episodes[i].text);
    for (uint32_t i = 0; set->rules && i < set->rules->rule_count; i++)
        digest = digest_text(digest, set->rules->rules[i].text);
    return digest;
}

static uint64_t checksum_of(const uint64_t *words, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum = episc_mix(sum, words[i]);
    return sum;
}

static void load_words(episc_state_file *state) {
    pool *memory = state->job->memory;
    episc_source *source = episc_open_file(memory, state->path);
    char bytes[4096];
    for (size_t got, offset = 0; (got = episc_read_at(source, offset, bytes, sizeof bytes)) > 0;
         offset += got)
        for (size_t at = 0; at + 8 <= got; at += 8)
            put_word(state, episc_load_word(bytes + at));
    episc_close_source(source);
    if (take_any(state) != episc_load_word(STATE_MAGIC))
        fail_damaged(state);
    if (take_any(state) != STATE_VERSION)
        episc_fail(
            memory,
            "%s is of a later format than version %d; upgrade episc, or remove it to start afresh",
            state->path, STATE_VERSION);
    if (state->words.items[state->words.count - 1] !=
        checksum_of(state->words.items, state->words.count - 1))
        fail_damaged(state);
    if (take_any(state) != state->digest)
        episc_fail(
            memory,
            "%s was saved for another set or command; remove it to start afresh, or name another",
            state->path);
}

/* By the paths' last parts, so that files may be added, dropped, or named from elsewhere. */
static const char *last_part(const char *path) {
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static void restore_places(episc_state_file *state) {
    const episc_job *job = state->job;
    state->order->newest = state->order->released = (int64_t)take_any(state);
    state->clock.style = (episc_clock_style)take_below(state, EPISC_TIMES_OF_DAY + 1);
    state->clock.unit = (int64_t)episc_max(take_below(state, EPISC_SECOND + 1), 1);
    for (size_t count = take_length(state); count > 0; count--) {
        const episc_text name = take_saved_text(state);
        episc_bookmark mark = {0};
        size_t file = 0;
        mark.inode = take_any(state);
        mark.head_size = take_any(state);
        mark.head_digest = take_any(state);
        mark.resumed = take_any(state);
        while (file < job->path_count && (job->live->bookmarks[file].inode ||
                                          strcmp(last_part(job->paths[file]), name.bytes) != 0))
            file++;
        if (file < job->path_count)
            job->live->bookmarks[file] = mark;
        for (size_t held = take_length(state); held > 0; held--) {
            const uint64_t origin = episc_origin(file, 0, take_any(state));
            PUSH(job->memory, job->live->unhandled, origin);
        }
    }
}

episc_state_file *episc_open_state(const episc_job *job, const char *path, const char *command,
                                   episc_orderer *order) {
    episc_state_file *state = POOL_ARRAY(job->memory, episc_state_file, 1);
    *state = (episc_state_file){.job = job,
                                .path = path,
                                .order = order,
                                .digest = digest_rules(job, command),
                                .clock = {.unit = EPISC_SECOND}};
    if (access(path, F_OK) == 0) {
        load_words(state);
        restore_places(state);
    }
    return state;
}

bool episc_has_saved_state(const episc_state_file *state) {
    return state->at > 0;
}

episc_clock episc_saved_clock(const episc_state_file *state) {
    return state->clock;
}

void episc_restore_names(episc_state_file *state, episc_key_names *names) {
    for (size_t count = take_length(state); count > 0; count--) {
        const uint64_t key = take_any(state);
        episc_name_key(names, key, take_saved_text(state));
    }
}

void episc_save_names(episc_state_file *state, const episc_key_names *names) {
    put_word(state, names->texts.count);
    for (uint32_t i = 0; i < names->texts.count; i++) {
        uint64_t key;
        memcpy(&key, interner_key(&names->numbers, i).bytes, sizeof key);
        put_word(state, key);
        put_bytes(state, names->texts.items[i]);
    }
}

size_t episc_saved_keys(const episc_state_file *state) {
    return state->at < state->words.count
               ? (size_t)episc_min(state->words.items[state->at], state->words.count) + 1
               : 1;
}

/* ---- A scanner: its keys from the oldest, each with the words of its state that are not 0 ---- */

static void save_key(episc_state_file *state, const episc_key_table *keys, uint32_t record) {
    const episc_key_record *own = &keys->records[record];
    put_word(state, own->key);
    put_word(state, own->last);
    put_word(state, own->waiting);
    put_word(state, own->first_symbol);
    for (size_t i = 0; i < (own->is_dense ? keys->words : own->listed); i++) {
        const uint64_t value = own->is_dense ? episc_state_of(keys, record)[i] : own->values[i];
        if (value == 0)
            continue;
        put_word(state, 1 + (own->is_dense ? i : own->words[i]));
        put_word(state, value);
    }
    put_word(state, 0);
}

static bool is_live_key(const episc_timed_scanner *scanner, uint32_t record) {
    return !scanner->set->in_time ||
           scanner->now - scanner->keys.records[record].last <= scanner->longest;
}

void episc_save_scanner(episc_state_file *state, const episc_timed_scanner *scanner) {
    const episc_key_table *keys = &scanner->keys;
    const size_t start = state->words.count;
    put_word(state, 0);
    put_word(state, scanner->now);
    put_word(state, scanner->ordinal);
    for (uint32_t record = keys->records[0].newer; record; record = keys->records[record].newer) {
        if (!is_live_key(scanner, record))
            continue;
        save_key(state, keys, record);
        state->words.items[start]++;
    }
}

static void restore_key(episc_state_file *state, episc_timed_scanner *scanner) {
    episc_key_table *keys = &scanner->keys;
    const uint32_t record = episc_admit_key(keys, take_any(state), 0);
    if (!record)
        fail_damaged(state);
    episc_key_record *own = &keys->records[record];
    episc_touch_key(keys, record);
    own->last = take_any(state);
    own->waiting = (uint8_t)take_below(state, 3);
    own->first_symbol = (uint32_t)take_below(state, episc_routes(scanner->set));
    for (uint64_t word; (word = take_below(state, keys->words + 1)) != 0;)
        episc_make_dense(scanner, record)[word - 1] = take_any(state);
    if (!own->waiting)
        return;
    *(scanner->first_waiting ? &keys->records[scanner->last_waiting].next_waiting
                             : &scanner->first_waiting) = record;
    scanner->last_waiting = record;
}

void episc_restore_scanner(episc_state_file *state, episc_timed_scanner *scanner) {
    size_t count = take_length(state);
    scanner->now = take_any(state);
    scanner->ordinal = take_any(state);
    for (; count > 0; count--)
        restore_key(state, scanner);
}

/* ---- A checker: its waits, queue by queue ---- */

void episc_save_checker(episc_state_file *state, const episc_checker *checker) {
    const episc_wait_table *waits = &checker->waits;
    put_word(state, episc_max(waits->used - waits->free_count,
                              checker->forbidden ? checker->forbidden->keys.used : 0));
    put_word(state, checker->has_begun);
    put_word(state, checker->first);
    put_word(state, checker->now);
    for (uint32_t queue = 0; queue < waits->queues; queue++) {
        for (uint32_t record = episc_front_of(waits, queue); record > waits->queues;
             record = waits->records[record].newer) {
            const episc_wait *wait = &waits->records[record];
            put_word(state, 1 + wait->rule);
            put_word(state, wait->key);
            put_word(state, wait->deadline);
            put_word(state, wait->line);
            put_word(state, wait->count);
            put_bytes(state, (episc_text){wait->name, wait->name_size});
        }
        put_word(state, 0);
    }
    if (checker->forbidden)
        episc_save_scanner(state, checker->forbidden);
}

static void restore_wait(episc_state_file *state, episc_checker *checker, uint32_t queue,
                         uint32_t rule) {
    episc_wait_table *waits = &checker->waits;
    episc_checked_event event = {.key = take_any(state)};
    const uint64_t deadline = take_any(state);
    event.line = take_any(state);
    const uint64_t count = take_any(state);
    event.name = take_saved_text(state);
    event.line =
        episc_file_of(event.line) < state->job->path_count ? event.line : episc_line_of(event.line);
    if (episc_room_for_waits(waits) == 0)
        fail_damaged(state);
    const uint32_t record = episc_new_wait(waits, &event, rule);
    waits->records[record].deadline = deadline;
    waits->records[record].count = count;
    episc_join_queue(waits, queue, record);
    if (queue != checker->rules->queue_count + EPISC_TIED_QUEUE)
        episc_file_wait(waits, record);
}

void episc_restore_checker(episc_state_file *state, episc_checker *checker) {
    take_length(state);
    checker->has_begun = take_any(state);
    checker->first = take_any(state);
    checker->now = take_any(state);
    checker->next_due = checker->set->in_time ? 0 : UINT64_MAX;
    for (uint32_t queue = 0; queue < checker->waits.queues; queue++)
        for (uint64_t rule;
             (rule = take_below(
                  state, checker->rules->rule_count +
                             (queue > checker->rules->queue_count ? EPISC_OWN_QUEUES : 0) + 1)) !=
             0;)
            restore_wait(state, checker, queue, (uint32_t)rule - 1);
    if (checker->forbidden)
        episc_restore_scanner(state, checker->forbidden);
}

/* ---- The file ---- */

/* An event that is held from a file that has since been rotated could not be read again. */
static bool holds_rotated_events(const episc_state_file *state) {
    const episc_event_store *held = &state->order->held;
    bool found = false;
    for (size_t i = held->first; i < held->events.count; i++) {
        const uint64_t origin = held->events.items[i].origin;
        const size_t file = episc_file_of(origin);
        found |= origin != episc_origin(file, state->job->live->bookmarks[file].restarts, origin);
    }
    return found;
}

bool episc_is_save_due(episc_state_file *state, uint64_t progress) {
    if (progress == state->saved_progress || episc_now() < state->next_save ||
        holds_rotated_events(state))
        return false;
    state->saved_progress = progress;
    state->next_save = episc_now() + SECONDS_BETWEEN_SAVES;
    return true;
}

static void save_place(episc_state_file *state, size_t file) {
    const episc_live *live = state->job->live;
    const episc_bookmark *mark = &live->bookmarks[file];
    const episc_event_store *held = &state->order->held;
    const uint64_t handled = mark->handled == episc_origin(file, mark->restarts, mark->handled)
                                 ? episc_line_of(mark->handled)
                                 : 0;
    put_bytes(state, text_of(last_part(state->job->paths[file])));
    put_word(state, mark->inode);
    put_word(state, mark->head_size);
    put_word(state, mark->head_digest);
    put_word(state, episc_max(handled, mark->restarts ? 0 : mark->resumed));
    const size_t start = state->words.count;
    put_word(state, 0);
    for (size_t i = held->first; i < held->events.count; i++)
        if (episc_file_of(held->events.items[i].origin) == file)
            put_word(state, episc_line_of(held->events.items[i].origin));
    for (size_t i = 0; mark->restarts == 0 && i < live->unhandled.count; i++)
        if (episc_file_of(live->unhandled.items[i]) == file &&
            episc_line_of(live->unhandled.items[i]) > handled)
            put_word(state, episc_line_of(live->unhandled.items[i]));
    state->words.items[start] = state->words.count - start - 1;
}

void episc_begin_saving(episc_state_file *state) {
    const episc_event_form *form = state->order->held.form;
    state->clock = form ? form->clock : state->clock;
    state->words.count = 0;
    put_word(state, episc_load_word(STATE_MAGIC));
    put_word(state, STATE_VERSION);
    put_word(state, state->digest);
    put_word(state, (uint64_t)state->order->released);
    put_word(state, state->clock.style);
    put_word(state, (uint64_t)state->clock.unit);
    put_word(state, state->job->path_count);
    for (size_t file = 0; file < state->job->path_count; file++)
        save_place(state, file);
}

void episc_finish_saving(episc_state_file *state) {
    char temporary[EPISC_LONGEST_MESSAGE];
    put_word(state, checksum_of(state->words.items, state->words.count));
    for (uint64_t *word = state->words.items; word < state->words.items + state->words.count;
         word++)
        *word = episc_load_word(word);
    snprintf(temporary, sizeof temporary, "%s.new", state->path);
    FILE *out = fopen(temporary, "we");
    const bool is_written = out &&
                            fwrite(state->words.items, sizeof(uint64_t), state->words.count, out) ==
                                state->words.count &&
                            fflush(out) == 0 && fsync(fileno(out)) == 0;
    if ((out && fclose(out) != 0) || !is_written || rename(temporary, state->path) != 0)
        episc_fail(state->job->memory, "cannot save the state in %s: %s", state->path,
                   strerror(errno));
}
