#include "core/lower/rules.h"

#include "core/lower/set.h"
#include "core/lower/timed.h"
#include "core/syntax/steps.h"

/* Pairs of a route and an item, which become a table by route. */
typedef struct {
    pool *memory;
    const catalog *source;
    word_vector pairs;
} route_list;

static uint32_t id_of(const catalog *source, episc_text symbol) {
    return episc_interner_find(&source->symbols, symbol.bytes, symbol.size);
}

static void add_route(route_list *list, uint32_t key, uint32_t symbol, uint32_t item) {
    PUSH(list->memory, list->pairs,
         ((uint64_t)key * interner_count(&list->source->symbols) + symbol) << 32 | item);
}

static void add_routes(route_list *list, episc_text label, uint32_t key, uint32_t item) {
    const episc_texts symbols = step_of_label(list->memory, label).symbols;
    for (size_t i = 0; i < symbols.count; i++)
        add_route(list, key, id_of(list->source, symbols.items[i]), item);
}

/* Items that differ only in the bits of `merged` become one. Returns them, and sets their index. */
static const uint32_t *index_routes(route_list *list, uint32_t merged, const uint32_t **index) {
    const size_t routes = (list->source->keys.count + 1) * interner_count(&list->source->symbols);
    uint32_t *first = POOL_ARRAY(list->memory, uint32_t, routes + 1);
    uint32_t *items = POOL_ARRAY(list->memory, uint32_t, list->pairs.count);
    const uint64_t *pairs = list->pairs.items;
    sort_words(list->pairs.items, list->pairs.count);
    for (size_t i = 0, count = 0; i < list->pairs.count; i++) {
        const bool is_new = i == 0 || (pairs[i] | merged) != (pairs[i - 1] | merged);
        count += is_new;
        first[(pairs[i] >> 32) + 1] += is_new;
        items[count - 1] |= (uint32_t)pairs[i];
    }
    for (size_t route = 0; route < routes; route++)
        first[route + 1] += first[route];
    *index = first;
    return items;
}

static void route_steps(pool *memory, const program *built, episc_rules *rules) {
    route_list list = {memory, built->source, {0}};
    for (uint32_t label = 1; label <= built->set.symbols.count; label++) {
        const episc_text text = built->set.symbols.text[label];
        if (built->timed->first_use[label] < built->timed->first_use[label + 1])
            add_routes(&list, text, step_of_label(memory, text).key, label);
    }
    rules->steps = index_routes(&list, 0, &rules->first_step);
}

/* Every symbol is a chance for `only`, and those that it does not list break it. */
static void add_only_roles(route_list *list, const listed_rule *rule, uint32_t index) {
    const episc_texts allowed = step_of_label(list->memory, rule->a).symbols;
    const uint32_t count = interner_count(&list->source->symbols);
    bool *is_allowed = POOL_ARRAY(list->memory, bool, count);
    for (size_t i = 0; i < allowed.count; i++)
        is_allowed[id_of(list->source, allowed.items[i])] = true;
    for (uint32_t symbol = 0; symbol < count; symbol++)
        if (!is_step_label(interner_key(&list->source->symbols, symbol)))
            add_route(list, rule->key, symbol, 4 * index + !is_allowed[symbol]);
}

static void add_forbidden_roles(route_list *list, const listed_episode *listed, uint32_t index) {
    episode order;
    unpack_episode(written_form(listed), &order);
    for (uint32_t node = 0; node < order.count; node++)
        add_routes(list, interner_key(&list->source->symbols, order.label[node]), listed->key,
                   4 * index);
}

static void route_roles(pool *memory, const catalog *source, episc_rules *rules) {
    route_list list = {memory, source, {0}};
    for (uint32_t i = 0, forbidden = 0; i < source->rules.count; i++) {
        const listed_rule *rule = &source->rules.items[i];
        if (rule->form == EPISC_ONLY) {
            add_only_roles(&list, rule, i);
        } else if (rule->form == EPISC_NO) {
            add_forbidden_roles(&list, &source->forbidden.items[forbidden++], i);
        } else {
            add_routes(&list, rule->a, rule->key, 4 * i + EPISC_AS_A);
            add_routes(&list, rule->b, rule->key, 4 * i + EPISC_AS_B);
        }
    }
    rules->roles = index_routes(&list, EPISC_AS_A | EPISC_AS_B, &rules->first_role);
}

static const char *spell_label(pool *memory, const catalog *source, episc_text label) {
    return is_step_label(label) ? step_of_label(memory, label).spelling
                                : source->spellings[id_of(source, label)];
}

static const char *spell_rule(pool *memory, const catalog *source, const episc_rule *rule) {
    text_buffer text = {.memory = memory};
    const char *each = rule->counts_each ? "each " : "";
    if (rule->form == EPISC_AFTER)
        append_format(&text, "%s after %s%s", rule->b, each, rule->a);
    else if (rule->form == EPISC_BEFORE)
        append_format(&text, "%s before %s%s", rule->a, each, rule->b);
    else
        append_format(&text, rule->form == EPISC_NO ? "no %s" : "only { %s }", rule->a);
    if (rule->limit != EPISC_NO_LIMIT_SET)
        append_format(&text, " within %s", episc_limit_digits(source->in_time, rule->limit).text);
    if (rule->key > 0)
        append_format(&text, " by %s", source->keys.items[rule->key - 1].name);
    return buffer_text(&text).bytes;
}

static void describe_rules(pool *memory, const catalog *source, episc_rules *rules) {
    episc_rule *described = POOL_ARRAY(memory, episc_rule, source->rules.count);
    interner queues = {.memory = memory};
    for (size_t i = 0, forbidden = 0; i < source->rules.count; i++) {
        const listed_rule *listed = &source->rules.items[i];
        episc_rule *rule = &described[i];
        *rule = (episc_rule){.name = listed->name,
                             .b = listed->b.bytes ? spell_label(memory, source, listed->b) : NULL,
                             .form = listed->form,
                             .counts_each = listed->counts_each,
                             .key = listed->key,
                             .limit = limit_of_rule(source, listed)};
        rule->a =
            listed->form == EPISC_NO
                ? episode_text(source, memory, written_form(&source->forbidden.items[forbidden++]))
                : spell_label(memory, source, listed->a);
        rule->queue = listed->b.bytes ? episc_intern(&queues, (uint64_t[]){rule->form, rule->limit},
                                                     2 * sizeof(uint64_t))
                                      : 0;
        rule->text = spell_rule(memory, source, rule);
    }
    rules->rule_count = (uint32_t)source->rules.count;
    rules->rules = described;
    rules->queue_count = interner_count(&queues);
}

/* A timed set of their own, over the same symbols, that is scanned and never tested. */
static const episc_timed_set *lower_forbidden(pool *memory, const catalog *source,
                                              const compile_options *options) {
    catalog *part = select_episodes(memory, source, (id_span){NULL, 0});
    program *built = POOL_ARRAY(memory, program, 1);
    compile_options plain = *options;
    for (size_t i = 0; i < source->forbidden.count; i++) {
        listed_episode listed = source->forbidden.items[i];
        listed.within = listed.within.kind != EPISC_NO_LIMIT ? listed.within
                        : source->limit.kind != EPISC_NO_LIMIT
                            ? source->limit
                            : (episc_limit){EPISC_IN_TIME, EPISC_NO_LIMIT_SET};
        PUSH(memory, part->episodes, listed);
    }
    part->null = EPISC_NULL_SLIDE;
    built->source = part;
    plain.lines = NULL;
    check_catalog(part, false);
    lower_set(memory, built);
    lower_timed(memory, built, &plain);
    lower_rules(memory, built, &plain);
    return built->timed;
}

static const char *const *name_keys(pool *memory, const catalog *source) {
    const char **names = POOL_ARRAY(memory, const char *, source->keys.count + 1);
    text_buffer own = {.memory = memory};
    for (size_t i = 0; i < source->input.key.count; i++)
        append_format(&own, i ? "+%s" : "%s", source->input.key.names[i]);
    names[0] = own.bytes.count ? buffer_text(&own).bytes : "key";
    for (size_t i = 0; i < source->keys.count; i++)
        names[i + 1] = source->keys.items[i].name;
    return names;
}

void lower_rules(pool *memory, program *built, const compile_options *options) {
    const catalog *source = built->source;
    if (!source->has_rules && !options->lines && source->null != EPISC_NULL_SHUFFLE)
        return;
    episc_rules *rules = POOL_ARRAY(memory, episc_rules, 1);
    uint32_t *shuffles = POOL_ARRAY(memory, uint32_t, source->episodes.count);
    for (size_t i = 0; i < source->episodes.count; i++)
        shuffles[i] = is_shuffled(source, i);
    *rules = (episc_rules){
        .key_count = (uint32_t)source->keys.count + 1,
        .key_names = name_keys(memory, source),
        .has_lengths = source->has_lengths,
        .ties_in_order = has_ordered_ties(&source->input),
        .min_lift = source->min_lift,
        .shuffles = shuffles,
        .forbidden = source->forbidden.count ? lower_forbidden(memory, source, options) : NULL,
        .lines = options->lines};
    route_steps(memory, built, rules);
    describe_rules(memory, source, rules);
    route_roles(memory, source, rules);
    built->timed->format = EPISC_TIMED_FORMAT;
    built->timed->rules = rules;
}
