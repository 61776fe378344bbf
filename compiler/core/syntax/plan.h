/* An episode's plan: its counts spelt out as nodes, and each `not` tied to the step before it. */
#ifndef EPISC_SYNTAX_PLAN_H
#define EPISC_SYNTAX_PLAN_H
#include "core/syntax/catalog.h"

typedef struct {
    episode order;                   /* its labels rise, and are those of plain steps */
    uint32_t count[EPISC_MAX_NODES]; /* above 1 only if the nodes would be too many */
    uint32_t guard[EPISC_MAX_NODES]; /* the label that must not follow the node, or 0 */
    uint32_t nodes;                  /* with their counts */
} episode_plan;

/* Fails, at the episode, if a `not` or a count stands where it cannot be compiled. */
void plan_episode(const catalog *set, const listed_episode *listed, episode_plan *plan);

#endif
