#include "report/task_table.h"

#include <inttypes.h>
#include <string.h>

#include "host/job/windows.h"
#include "report/summary_words.h"
#include "scan/lookup.h"

enum { INDENT = 5, STEP_COLUMN = 14, SHOWN_STEPS = 12, SHOWN_STORIES = 8, SHOWN_TROUBLES = 8 };

void put_keys(screen_writer *page) {
    const episc_summary *summary = page->summary;
    for (size_t i = 0; i < summary->key_count && summary->keys[i].is_found; i++) {
        const episc_log_key *key = &summary->keys[i];
        put_text(page, text_of(i ? "And by" : summary->tasks ? "Tasks go by" : "Events go by"));
        put_piece(page, text_of(key->name), 0);
        put_text(page, text_of(", such as"));
        put_piece(page, key->example, 0);
        put_text(page, text_of(":"));
        put_words(page, describe_key(key).text, 0);
        if (i + 1 == summary->key_count)
            put_words(page, "--key chooses another key, and --no-key none.", 0);
        break_line(page, 0);
    }
    if (describe_lack_of_keys(summary)) {
        put_words(page, describe_lack_of_keys(summary), 0);
        break_line(page, 0);
    }
}

/* A long story shows its ends, and the steps that the fewest tasks have, evenly from among those.
 */
static uint64_t choose_steps(const episc_finding *found) {
    uint64_t shown = 1 | (uint64_t)1 << (found->node_count - 1), floor = 0;
    for (uint32_t room = SHOWN_STEPS - 2; room > 0 && floor != UINT64_MAX;) {
        uint64_t least = UINT64_MAX;
        uint32_t equals = 0, seen = 0;
        for (uint32_t node = 1; node + 1 < found->node_count; node++) {
            const uint64_t tasks = found->turns[node].tasks;
            equals = tasks > floor && tasks < least ? 0 : equals;
            least = tasks > floor && tasks < least ? tasks : least;
            equals += tasks == least;
        }
        const uint32_t taken = (uint32_t)episc_min(
            episc_min(equals, room), found->node_count > SHOWN_STEPS ? SHOWN_STEPS / 3 : room);
        for (uint32_t node = 1; node + 1 < found->node_count; node++)
            if (found->turns[node].tasks == least && equals > 0)
                shown |= (uint64_t)(seen++ * taken % equals < taken) << node;
        room -= taken;
        floor = least;
    }
    return shown;
}

static void put_step(screen_writer *page, const episc_finding *found, uint32_t node, bool skips) {
    const episc_turn *turn = &found->turns[node];
    char remark[2 * sizeof(episc_digits)];
    const episc_digits repeats = repeat_digits(turn);
    const bool is_unordered = turn->is_unordered && !skips;
    snprintf(remark, sizeof remark, *repeats.text || is_unordered ? "  [%s%s%s]" : "%s%s%s",
             repeats.text, *repeats.text && is_unordered ? ", " : "",
             is_unordered ? "or earlier" : "");
    fprintf(page->out, "%*s  ", STEP_COLUMN - 2,
            skips ? "..." : delay_digits(page->summary, turn).text);
    page->column = STEP_COLUMN + strlen(remark);
    put_fitted(page, found->nodes[node]);
    fprintf(page->out, "%s\n", remark);
}

static void put_story(screen_writer *page, const episc_finding *found, size_t number) {
    const uint64_t shown = page->keeps_all ? UINT64_MAX : choose_steps(found);
    uint32_t hidden = found->omitted;
    fprintf(page->out, "\n%s%*zu  ", page->has_colour ? "\033[1m" : "", INDENT - 2, number);
    page->column = INDENT;
    put_words(page, describe_figures(page->summary, found).text, INDENT);
    if (page->summary->key_count > 1) {
        put_text(page, text_of("; by"));
        put_piece(page, text_of(found->by), INDENT);
    }
    fprintf(page->out, "%s\n", page->has_colour ? "\033[0m" : "");
    for (uint32_t node = 0; node < found->node_count; node++) {
        if (shown >> node & 1)
            put_step(page, found, node, node > 0 && !(shown >> (node - 1) & 1));
        else
            hidden++;
    }
    if (hidden > 0)
        fprintf(page->out, "%*sand %" PRIu32 " more step%s between them%s\n", STEP_COLUMN, "",
                hidden, episc_plural(hidden),
                page->keeps_all ? ", which an episode has no room for." : "; --all lists more.");
    if (found->caveat != EPISC_NO_CAVEAT)
        fprintf(page->out, "%*s%s\n", INDENT, "", caveat_words(found->caveat));
}

void put_stories(screen_writer *page) {
    const size_t count = page->summary->story_count;
    const size_t shown = page->keeps_all ? count : (size_t)episc_min(count, SHOWN_STORIES);
    for (size_t i = 0; i < shown; i++)
        put_story(page, &page->summary->findings[i], i + 1);
    if (shown < count)
        fprintf(page->out, "\n%*sand %zu more %s; --all lists them.\n", INDENT, "", count - shown,
                count - shown == 1 ? "story" : "stories");
}

/* Each quoted message stays on one line. */
static void put_reason(screen_writer *page, const char *reason) {
    while (*reason) {
        size_t size = 0;
        for (bool quoted = false; reason[size] && (quoted || reason[size] != ' '); size++) {
            quoted ^= reason[size] == '"';
            size += quoted && reason[size] == '\\';
        }
        put_piece(page, (episc_text){reason, size}, INDENT + 2);
        reason += size + (reason[size] == ' ');
    }
}

static void put_trouble(screen_writer *page, const episc_breakage *trouble) {
    const size_t shown = page->keeps_all
                             ? trouble->task_count
                             : (size_t)episc_min(trouble->task_count, EPISC_MOST_EXAMPLES);
    fprintf(page->out, "%*s  ", INDENT, episc_grouped_digits(trouble->task_count).text);
    page->column = INDENT + 2;
    put_reason(page, trouble->reason);
    break_line(page, INDENT + 2);
    put_piece(page, text_of(trouble->by), INDENT + 2);
    for (size_t i = 0; i < shown; i++) {
        char place[sizeof(episc_digits)] = "";
        episc_key_buffer key;
        put_piece(page, text_of(episc_shown_key(&key, trouble->tasks[i].key, EPISC_TABLE)),
                  INDENT + 2);
        if (trouble->tasks[i].line)
            snprintf(place, sizeof place, "(line %" PRIu32 ")", trouble->tasks[i].line);
        if (*place)
            put_piece(page, text_of(place), INDENT + 2);
        put_text(page, text_of(i + 1 < shown ? "," : shown < trouble->task_count ? ", ..." : ""));
    }
    putc('\n', page->out);
}

void put_troubles(screen_writer *page) {
    const size_t count = page->summary->trouble_count;
    const size_t shown = page->keeps_all ? count : (size_t)episc_min(count, SHOWN_TROUBLES);
    if (count > 0)
        fputs("\nWhat went wrong:\n", page->out);
    for (size_t i = 0; i < shown; i++)
        put_trouble(page, &page->summary->troubles[i]);
    if (shown < count)
        fprintf(page->out, "%*sand %s more way%s; --all lists them.\n", INDENT + 2, "",
                episc_grouped_digits(count - shown).text, episc_plural(count - shown));
}
