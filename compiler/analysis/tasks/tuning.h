/* Every tuned value of the search for tasks, with its reason. tests/bench/tasks.py measures the
 * effect of a change. */
#ifndef EPISC_TASKS_TUNING_H
#define EPISC_TASKS_TUNING_H

/* ---- Keys ---- */

/* Keys are chosen on so many neighbouring lines: thousands of tasks, and a small part of the time
 * that a large log takes to read. */
#define KEY_SAMPLE 40000
/* Slots are one key if they share this much of the smaller one's values. It is under a half, as a
 * step may follow any of several. */
#define SHARED_VALUES 0.4
/* Two mentions of a value are close if they are this many times nearer than its frequency would put
 * them. Chance does that to one pair in five, half of SHARED_VALUES. */
#define CLOSENESS 5
/* Bounds on the work. A log with more kinds of id has mostly kinds that hold few lines. */
#define MOST_CANDIDATES 24
#define MOST_FOUND_KEYS 4
/* A key must save this share of the bits that the log takes with none. Keys that explain nothing
 * save under 1%. */
#define LEAST_SAVING 0.03
/* A level or a program follows from the message, and so does a measurement that most messages leave
 * as "NA". A field that does so on this share of the lines only repeats it. */
#define DETERMINED_SHARE 0.7

/* ---- Stories ---- */

/* A story has this share of the tasks, so that there are at most 33, and enough of them to show an
 * order. */
#define STORY_SHARE 0.03
#define FEWEST_IN_STORY 5
/* Keys are tasks if stories cover this share. Programs' tasks are over 90%, and hospital cases,
 * each with a course of its own, 66%. */
#define TASK_COVERAGE 0.75
/* A task moves on: in this share of a story's, one step is over before another begins. A device's
 * alarms never are. */
#define PHASE_SHARE 0.9
/* Noise that is cut at any one symbol looks like cycles, but is mostly repeats, and has no order
 * past its start. So a cycle's steps must hold this share of its events, and this share of their
 * pairs must have an order: more than the two of three that a start alone gives. */
#define CYCLE_FIT 0.5
#define CYCLE_ORDER 0.7
/* So many tasks may disobey an arrow, as two writers' lines sometimes swap. */
#define STRAY_SHARE 0.02
/* But a story must keep this share of its tasks, or else its arrows are those that all obey. */
#define FOLLOWING_SHARE 0.9
/* Below this share of the events, the rest are searched for episodes too. */
#define WELL_EXPLAINED 0.8
/* Tasks of a story that the tester gets: far more than a P of 10^-100 takes. */
#define TESTED_TASKS 200

/* ---- Expectations ---- */

/* With fewer tasks, a symbol has no habits to learn, and is a rare message. */
#define FEWEST_FOR_RULE 10
/* A rule that ten tasks keep may still fail in one of four. So where tasks are plenty, a symbol
 * needs this share of them, or enough to bring that bound down to 5%. */
#define RULE_SHARE 0.01
#define ENOUGH_FOR_RULE 60
/* In a large log, ten tasks are nothing. This share is well under the 1 in 200 that a healthy log
 * may raise. */
#define RARE_SHARE 0.001
/* A key's rules fit one screen. They are about so many symbols, as each needs two at least, or
 * about fewer if that gives too many. */
#define MOST_HABITS 50
#define MOST_MILESTONES 24
/* More alternatives say only that something follows. */
#define MOST_ALTERNATIVES 4
/* A limit is a multiple of the 95% quantile of the waits. That is the ratio of this quantile to the
 * 75% one, to a power that carries a log-normal tail out to 3 in 10,000. It stays within bounds, as
 * waits may be all alike, or of two kinds. */
#define TAIL_POWER 1.8
#define LEAST_MARGIN 3.0
#define MOST_MARGIN 8.0
/* A busy machine stalls any step for this long. */
#define SHORTEST_LIMIT (EPISC_SECOND / 2)

#endif
