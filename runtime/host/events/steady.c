#include "host/events/steady.h"

#include <inttypes.h>

#include "base/message.h"
#include "host/events/held.h"

/* Processes and hosts write a little out of order; a step back beyond this is the clock's. */
#define LONGEST_STRAGGLE (600 * EPISC_SECOND)
/* A night's silence is usual, and a wrong date is off by a day or more. */
#define LONGEST_USUAL_GAP (12 * EPISC_HOUR)

enum {
    WITNESSES = 4,    /* events in a row that make a jump true */
    STEADY_RUN = 1000 /* events since a step back, before the log counts as in order again */
};

typedef struct {
    episc_sink sink;
    episc_sink *next;
    const char *const *names;
    bool is_raw;
    episc_event_form form;     /* with our shift in its clock */
    episc_event_store doubted; /* those since a jump */
    bool has_last;
    int64_t last; /* as it came */
    int64_t shift;
    int64_t last_repeat; /* of an hour */
    uint32_t unsteady;   /* counts down */
    double last_pause;
    episc_trouble misdated;
} steadier;

static void pass_on(steadier *state, const episc_event *event, int64_t time, bool starts_anew) {
    episc_clock *clock = &state->form.clock;
    episc_event passed = {&state->form, time + state->shift, event->origin, event->symbol,
                          starts_anew,  event->text,         event->keys};
    const int64_t shift = state->shift + event->form->clock.shift;
    if (!state->has_last)
        state->form = *event->form;
    if (shift != clock->shift)
        *clock = (episc_clock){clock->style, clock->unit, passed.time, shift, clock->shift};
    state->has_last = true;
    state->last = time;
    state->unsteady -= state->unsteady > 0;
    state->next->take(state->next, &passed);
}

static int64_t first_doubted(const steadier *state) {
    return state->doubted.events.items[state->doubted.first].time;
}

static uint64_t distance(int64_t a, int64_t b) {
    return a > b ? (uint64_t)a - (uint64_t)b : (uint64_t)b - (uint64_t)a;
}

/* Clocks go back in spring or autumn, by the hemisphere, and between one and four at night. */
static bool repeats_hour(const steadier *state, int64_t time) {
    const episc_clock clock = state->doubted.form->clock;
    const int64_t written = time - clock.shift;
    const int64_t day = written / EPISC_DAY * 10000 % 3652425 / 10000;
    const int64_t hour = written / EPISC_HOUR % 24;
    const bool is_season =
        clock.style == EPISC_TIMES_OF_DAY || (day > 55 && day < 125) || (day > 270 && day < 335);
    return clock.style != EPISC_NUMBERS && is_season && hour >= 1 && hour <= 3 &&
           time < state->last && time / EPISC_HOUR == state->last / EPISC_HOUR &&
           time / EPISC_HOUR != state->last_repeat;
}

static bool is_reboot(const steadier *state, const episc_event_form *form, int64_t time) {
    return state->is_raw && form->clock.style == EPISC_NUMBERS && time >= 0 &&
           time < state->last / 2 && state->last - time > EPISC_SECOND;
}

static void note_jump(const steadier *state, uint64_t origin, const char *what) {
    episc_note(state->doubted.memory, "%s:%" PRIu64 ": %s",
               episc_name_of_file(state->names, origin), episc_line_of(origin), what);
}

static void believe_jump(steadier *state) {
    const int64_t time = first_doubted(state);
    const uint64_t origin = state->doubted.events.items[state->doubted.first].origin;
    bool starts_anew = false;
    if (repeats_hour(state, time)) {
        note_jump(
            state, origin,
            "the clock goes back an hour, as when daylight saving ends; time is taken to go on");
        state->shift += EPISC_HOUR;
        state->last_repeat = time / EPISC_HOUR;
    } else if (is_reboot(state, state->doubted.form, time)) {
        note_jump(state, origin,
                  "the clock starts again, as after a boot; new sequences begin here");
        state->next->end(state->next);
        state->shift += state->last;
    } else if (time < state->last) {
        starts_anew = true;
        state->unsteady = STEADY_RUN;
    }
    for (episc_text keys[EPISC_MAX_KEYS]; episc_kept(&state->doubted) > 0; starts_anew = false) {
        const episc_event event = episc_take_event(&state->doubted, keys);
        pass_on(state, &event, event.time, starts_anew);
    }
}

/* A straggler keeps its time, and can still be put in order. */
static void disbelieve_jump(steadier *state) {
    const int64_t last = state->last;
    for (episc_text keys[EPISC_MAX_KEYS]; episc_kept(&state->doubted) > 0;) {
        const episc_event event = episc_take_event(&state->doubted, keys);
        const bool is_misdated = !state->unsteady && distance(event.time, last) > LONGEST_USUAL_GAP;
        if (is_misdated)
            episc_note_trouble(state->doubted.memory, &state->misdated,
                               "%s:%" PRIu64 ": this line is dated %s away from those around it, "
                               "and is taken at the time of the one above",
                               episc_name_of_file(state->names, event.origin),
                               episc_line_of(event.origin),
                               episc_rough_duration(distance(event.time, last)).text);
        pass_on(state, &event, is_misdated ? last : event.time, false);
    }
    state->last = last;
}

static bool is_jump(const steadier *state, const episc_event *event) {
    if (!state->has_last || !event->form->has_times)
        return false;
    if (event->time < state->last)
        return distance(event->time, state->last) > LONGEST_STRAGGLE ||
               is_reboot(state, event->form, event->time);
    /* A silence that the wall clock has seen is no jump. */
    return distance(event->time, state->last) > LONGEST_USUAL_GAP &&
           event->form->clock.style != EPISC_NUMBERS &&
           (state->last_pause == 0 ||
            (double)(distance(event->time, state->last) - LONGEST_USUAL_GAP) >
                1e9 * (episc_now() - state->last_pause));
}

static void steady_event(episc_sink *sink, const episc_event *event) {
    steadier *state = (steadier *)sink;
    if (episc_kept(&state->doubted) > 0) {
        const int64_t doubted = first_doubted(state);
        const bool returns = !is_jump(state, event) &&
                             distance(event->time, state->last) <= distance(event->time, doubted) &&
                             (doubted > state->last || event->time >= state->last);
        if (returns) {
            disbelieve_jump(state);
        } else {
            episc_keep_event(&state->doubted, event);
            if (episc_kept(&state->doubted) >= WITNESSES)
                believe_jump(state);
            return;
        }
    }
    if (is_jump(state, event))
        episc_keep_event(&state->doubted, event);
    else
        pass_on(state, event, event->time, false);
    state->last_pause = 0;
}

static void pause_steadier(episc_sink *sink, episc_pause pause) {
    steadier *state = (steadier *)sink;
    const size_t doubted = episc_kept(&state->doubted);
    if (pause.is_quiet && state->last_pause == 0)
        state->last_pause = episc_now();
    if (pause.is_quiet &&
        (doubted > 1 || (doubted == 1 && repeats_hour(state, first_doubted(state)))))
        believe_jump(state);
    state->next->pause(state->next, pause);
}

/* A last line that has no witness is believed only if it lies ahead, as a quiet log's may. */
static void end_steadier(episc_sink *sink) {
    steadier *state = (steadier *)sink;
    if (episc_kept(&state->doubted) > 0)
        believe_jump(state);
    state->next->end(state->next);
    state->has_last = false;
    state->shift = 0;
    state->unsteady = 0;
}

episc_sink *episc_new_steadier(pool *memory, const char *const *names, bool is_raw,
                               episc_sink *next) {
    steadier *state = POOL_ARRAY(memory, steadier, 1);
    *state = (steadier){.sink = {steady_event, pause_steadier, end_steadier},
                        .next = next,
                        .names = names,
                        .is_raw = is_raw,
                        .doubted = {.memory = memory}};
    return &state->sink;
}
