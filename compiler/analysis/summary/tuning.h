/* Every tuned value of the search for a summary, with its reason. Sizes that only bound memory or
 * time stay with their code. tests/bench/accuracy.py measures the effect of a change. */
#ifndef EPISC_SUMMARY_TUNING_H
#define EPISC_SUMMARY_TUNING_H

/* ---- Time scales ---- */

/* The longest delay tried is the time that this many events usually take. Past that, an
 * episode's steps are rarely neighbours, and the cost of the sieve grows with it. */
#define EVENTS_IN_REACH 8

/* The shortest delay tried is this quantile of the gaps: a shorter one pairs next to nothing. */
#define SHORTEST_GAP_SHARE 0.05

/* In a bursty log most events are close, so the longest delay also reaches this quantile of
 * single gaps, which lies between bursts. */
#define LONG_GAP_SHARE 0.75

/* The sieve looks this many events ahead: three times the usual reach, for busy spells. */
#define NEIGHBOURS 24

/* With --window, delays may be far longer than the data suggests. */
#define NEIGHBOURS_FOR_GIVEN_WINDOW 256

/* With this share of ordered ties, the clock is too coarse to tell what follows what. */
#define COARSE_TIES 0.3

/* ---- Joining ---- */

/* One block gives a P of 1/16 at best, so fewer occurrences cannot pass the level for all pairs. */
#define FEWEST_EVENTS 5

/* A parent of which this share takes part goes along whole: the rest merely lack an event. It
 * is just over half, so that only one join can claim a parent. */
#define MOST 0.55

/* Strands with a label in common join only if this share of the larger episode takes part. Less
 * is only a burst of that label. */
#define REPEAT_SHARE 0.7

/* A label stays in a strand while this share of its occurrences have it. That is under
 * NODE_SHARE, so that a later join can still bring it over. */
#define CORE_SHARE 0.4

/* About how many times a step is tried for one episode. */
#define STEP_ALLOWANCE 4.0

/* A pairing with a P above 0.08 is not worth climbing from. */
#define PROMISING_EVIDENCE 2.5

/* A bound on the work, far above what any benchmark log needs. */
#define JOINS_PER_LABEL 40

/* Tries for a shared period. One is enough on a strict schedule; the rest allow for missed runs. */
#define FAR_SLIDES 24

/* The sieve's guess is rough, so a pair of labels is slid from a P of 0.03 on. */
#define LEAST_PAIR_EVIDENCE 3.5
/* The way to a slow job's true delay leads through delays at which it has little lift. */
#define CLIMBING_LIFT 1.25

/* ---- Busy hours ---- */

/* A block of two hours can hold both the start of a working day and the quiet before it. */
#define SHORTEST_UNEVEN_BLOCK (7200.0 * EPISC_SECOND)

/* A working week is this much busier than its mean. More is an incident, and may be the finding. */
#define MOST_CROWDING 4.5

/* A lift like this, for most occurrences, is that of a job with a schedule. */
#define SCHEDULE_LIFT 8.0

/* A long job has less, as some shifts reach its next run. But however busy the hour, unrelated
 * events do not take turns: at most about two thirds of them pair up. */
#define ONE_TO_ONE 0.8

/* Less than this share of a sequence, seen after a move, says too little. */
#define LEAST_EXPOSURE 0.25

/* Events that tell how busy the log is at a place, to within a fifth. */
#define FEWEST_AROUND 32

/* ---- Reading an episode off its occurrences ---- */

/* A node is one that most occurrences have. */
#define NODE_SHARE 0.5

/* Nodes are dropped until this share of the occurrences have them all, and two at least. */
#define WHOLE_SHARE 0.1
#define FEWEST_WHOLE 2

/* An arrow is what this share obey: well over a coin's half, and under USUAL_OBEDIENCE. */
#define ARROW_SHARE 0.85

/* Of a true arrow, given stray events of its labels. */
#define USUAL_OBEDIENCE 0.94

/* The logarithm of odds of 1,000 to 1, as an episode has up to that many pairs. */
#define NO_DOUBT 7.0

/* With fewer occurrences, a few strays can push a true arrow under ARROW_SHARE. */
#define MANY 40.0

/* Arrows are dropped until most of the whole occurrences obey them all, in so many rounds. */
#define ORDER_SHARE 0.6
#define STRICTNESSES 4

/* Occurrences that lack the same nodes are a variant from this share on; less is lost events. */
#define VARIANT_SHARE 0.02

/* An occurrence that takes this many times as long as the median one spans a pause. */
#define PAUSE_FACTOR 1000

/* A limit covers this share of the occurrences. The rest are mostly stray pairs. */
#define USUAL_SPAN_SHARE 0.97

/* With fewer keys, one may well have most of a true finding. */
#define MANY_SEQUENCES 10

/* Quartiles of the gaps need this many. */
#define FEWEST_BEATS 4

/* More findings than one screen holds. */
#define STORM_FINDINGS 12

/* ---- Links ---- */

/* A cause of fewer events is worth nothing: in a large log, some three pairs are tight by luck. */
#define FEWEST_EXPLAINED 4.5

/* A cause may owe some of its lift to the blocks of another, so it needs less than a finding. */
#define LIFT_SHARE 0.75

/* The slide only proposes. The full bar is for a cause's worth beside the others. That fit
 * knows little of busy hours, so a slow link must clear the bar both times. */
#define PROPOSAL_SHARE 0.3

/* A bound on the fit's size; the strongest are kept. */
#define MOST_CAUSES 40

/* A kernel is taken as 0 once it has decayed for so many of its scales, to 1/3000. */
#define FORGOTTEN 8.0

/* ---- Bursts ---- */

/* A label is bursty if this share of its events, more than chance gives, follow another closely. */
#define BURSTY_LABEL_SHARE 0.3

/* Fewer close events or bursts are an incident, and no habit. */
#define FEWEST_CLOSE 10
#define FEWEST_BURSTS 3

/* A longer gap must take in this share more of the events, or noise would choose it. */
#define LONGER_BURST_GAIN 0.02

/* With this share of all events in bursts, the paper's test finds mostly those. */
#define BURSTY_LOG_SHARE 0.1

#endif
