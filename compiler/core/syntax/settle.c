/* Puts a set in canonical form, and checks that it can be compiled. */
#include "core/syntax/catalog.h"

#include <inttypes.h>
#include <string.h>

#include "core/syntax/plan.h"
#include "core/syntax/steps.h"

typedef struct {
    episc_text text;
    uint32_t label;
    place first_mention;
} named_label;

static int compare_labels(const void *left, const void *right) {
    return compare_texts(((const named_label *)left)->text, ((const named_label *)right)->text);
}

/* Returns the new label for each old one. */
static const uint32_t *sort_symbols(catalog *set, pool *scratch) {
    const uint32_t count = interner_count(&set->symbols);
    named_label *sorted = POOL_ARRAY(scratch, named_label, count);
    uint32_t *relabel = POOL_ARRAY(scratch, uint32_t, count);
    for (uint32_t label = 0; label < count; label++)
        sorted[label] = (named_label){
            interner_key(&set->symbols, label), label,
            label < set->first_mention.count ? set->first_mention.items[label] : (place){0}};
    episc_sort(sorted, count, sizeof *sorted, compare_labels);
    set->symbols = (interner){.memory = set->memory};
    set->first_mention.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        relabel[sorted[i].label] =
            episc_intern(&set->symbols, sorted[i].text.bytes, sorted[i].text.size);
        PUSH(set->memory, set->first_mention, sorted[i].first_mention);
    }
    return relabel;
}

/* A stem that the stemmer would shorten again goes in quotes, so that it reads back as itself. */
static void spell_symbols(catalog *set, const speller *spelling, pool *scratch) {
    text_buffer printed = {.memory = scratch};
    set->spellings = POOL_ARRAY(set->memory, const char *, interner_count(&set->symbols));
    for (uint32_t label = 1; label < interner_count(&set->symbols); label++) {
        const episc_text symbol = interner_key(&set->symbols, label);
        const episc_text reread = spelling && !is_step_label(symbol)
                                      ? spelling->respell(spelling->context, symbol, false)
                                      : symbol;
        clear_buffer(&printed);
        if (is_step_label(symbol))
            append_string(&printed, spell_step(scratch, step_of_label(scratch, symbol)));
        else
            append_symbol(&printed, symbol, compare_texts(reread, symbol) != 0);
        set->spellings[label] =
            episc_pool_copy(set->memory, printed.bytes.items, printed.bytes.count);
    }
}

static void settle_episode(const catalog *set, listed_episode *listed, const uint32_t *relabel) {
    episode order;
    packed_episode packed;
    episode_plan plan;
    unpack_episode(listed->packed, &order);
    for (uint32_t node = 0; node < order.count; node++)
        order.label[node] = relabel[order.label[node]];
    make_canonical(&order);
    pack_episode(&order, &packed);
    memcpy((char *)listed->packed.bytes, packed.words, packed.size);
    if (!listed->written.bytes)
        return;
    listed->written = listed->packed;
    plan_episode(set, listed, &plan);
    make_canonical(&plan.order);
    listed->packed = keep_packed(set->memory, &plan.order);
}

void settle_catalog(catalog *set, const speller *spelling) {
    pool *scratch = episc_pool_new(set->memory);
    const uint32_t *relabel = sort_symbols(set, scratch);
    spell_symbols(set, spelling, scratch);
    for (size_t i = 0; i < set->episodes.count; i++)
        settle_episode(set, &set->episodes.items[i], relabel);
    for (size_t i = 0; i < set->forbidden.count; i++)
        settle_episode(set, &set->forbidden.items[i], relabel);
    episc_pool_free(scratch);
}

static _Noreturn void fail_missing_symbol(const catalog *set, uint32_t label) {
    const char *symbol = set->spellings[label];
    const place where = set->first_mention.items[label];
    episc_suggestion nearest = {interner_key(&set->symbols, label), NULL, 0};
    for (uint32_t i = 0; i < interner_count(&set->model->symbols); i++)
        episc_offer(&nearest, interner_key(&set->model->symbols, i).bytes);
    if (nearest.best)
        fail_at(set->memory, where,
                "the model lacks %.200s; did you mean %s? Otherwise add it to the model", symbol,
                nearest.best);
    fail_at(set->memory, where, "the model lacks %.200s; add it, with '= 0' if it never occurs",
            symbol);
}

static void check_in_model(const catalog *set, uint32_t label) {
    const episc_text text = interner_key(&set->symbols, label);
    if (!is_step_label(text) && !probability_in_model(set->model, text))
        fail_missing_symbol(set, label);
    const episc_texts symbols =
        is_step_label(text) ? step_of_label(set->memory, text).symbols : (episc_texts){0, NULL};
    for (size_t i = 0; i < symbols.count; i++)
        check_in_model(
            set, episc_interner_find(&set->symbols, symbols.items[i].bytes, symbols.items[i].size));
}

static void check_for_paper(const catalog *set, const listed_episode *listed,
                            const episode_plan *plan) {
    for (uint32_t node = 0; node < plan->order.count; node++)
        if (plan->guard[node])
            fail_at(set->memory, listed->where,
                    "the paper's test has no 'not'; write 'null slide' or 'null shuffle'");
    if (plan->nodes > EPISC_MAX_NODES)
        fail_at(set->memory, listed->where,
                "the paper's test builds a machine, of up to %d nodes; lower the count, or write "
                "'null slide'",
                EPISC_MAX_NODES);
    if (listed->key != set->episodes.items->key)
        fail_at(set->memory, listed->where,
                "the paper's test takes all episodes by one key; give them the same 'by', or write "
                "'null slide'");
}

void check_catalog(const catalog *set, bool uses_model) {
    for (size_t i = 0; i < set->episodes.count; i++) {
        const listed_episode *listed = &set->episodes.items[i];
        episode_plan plan;
        plan_episode(set, listed, &plan);
        if (!set->in_time && plan.nodes > limit_of(set, i))
            fail_at(set->memory, listed->where,
                    "this episode has %" PRIu32 " nodes, more than a window of %" PRIu64
                    " can hold; raise the window to at least %" PRIu32,
                    plan.nodes, limit_of(set, i), plan.nodes);
        if (set->null == EPISC_NULL_INDEPENDENT)
            check_for_paper(set, listed, &plan);
        for (uint32_t node = 0; uses_model && node < plan.order.count; node++)
            check_in_model(set, plan.order.label[node]);
    }
}
