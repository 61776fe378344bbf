/* model [counted T] { SYMBOL = NUMBER ... } */
#include "core/syntax/grammar.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MOST_DIGITS = 1000, LARGEST_EXPONENT = 1000, MOST_DENOMINATOR_BITS = 1 << 16 };

typedef struct {
    parser *state;
    model *null;
    uint64_t counted;
    mpq_t sum;
    mpq_t divisor;
} model_parser;

static void clear_model_parser(void *object) {
    model_parser *built = object;
    mpq_clears(built->sum, built->divisor, NULL);
}

static long read_exponent(const char **at, const parser *state) {
    const char *digits = *at + 1 + ((*at)[1] == '-' || (*at)[1] == '+');
    if ((**at != 'e' && **at != 'E') || !isdigit((unsigned char)*digits))
        return 0;
    char *end = NULL;
    const long exponent = strtol(*at + 1, &end, 10);
    if (exponent < -LARGEST_EXPONENT || exponent > LARGEST_EXPONENT)
        fail_at(state->set->memory, state->last, "an exponent must lie between -%d and %d",
                LARGEST_EXPONENT, LARGEST_EXPONENT);
    *at = end;
    return exponent;
}

/* Reads digits, with a point and an exponent if there are any. Returns false if there are none. */
static bool read_decimal(const char **at, mpq_ptr value, const parser *state) {
    char digits[MOST_DIGITS + 1];
    size_t count = 0;
    long decimals = -1;
    for (; isdigit((unsigned char)**at) || (**at == '.' && decimals < 0); ++*at) {
        decimals += decimals >= 0 || **at == '.';
        if (**at != '.' && count == MOST_DIGITS)
            fail_at(state->set->memory, state->last, "a number has at most %d digits; round it",
                    MOST_DIGITS);
        if (**at != '.')
            digits[count++] = **at;
    }
    if (count == 0)
        return false;
    digits[count] = '\0';
    const long exponent = read_exponent(at, state) - (decimals > 0 ? decimals : 0);
    mpz_set_str(mpq_numref(value), digits, 10);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
    return true;
}

static void parse_probability(model_parser *built, mpq_ptr probability) {
    parser *state = built->state;
    if (state->next.kind != TOKEN_WORD)
        fail_expecting(state, "a probability");
    const episc_text word = token_value(advance(state), NULL);
    const char *at = word.bytes;
    bool valid = read_decimal(&at, probability, state);
    if (valid && *at == '/') {
        at++;
        valid = read_decimal(&at, built->divisor, state);
        if (valid && mpq_sgn(built->divisor) == 0)
            fail_at(state->set->memory, state->last,
                    "this fraction divides by zero; correct its denominator");
        if (valid)
            mpq_div(probability, probability, built->divisor);
    }
    if (!valid || at != word.bytes + word.size)
        fail_at(state->set->memory, state->last,
                "this is not a probability; write one like 1/20, 0.125 or 2.5e-3");
    mpq_add(built->sum, built->sum, probability);
    if (mpz_sizeinbase(mpq_denref(built->sum), 2) > MOST_DENOMINATOR_BITS)
        fail_at(state->set->memory, state->last,
                "the fractions so far need a common denominator of over %d bits; write "
                "them as decimals",
                MOST_DENOMINATOR_BITS);
}

static void parse_entry(model_parser *built) {
    parser *state = built->state;
    const episc_text symbol = parse_symbol(state);
    if (probability_in_model(built->null, symbol))
        fail_at(state->set->memory, state->last, "the model already has %.*s; keep one entry",
                BRIEF(symbol));
    if (!accept_token(state, TOKEN_EQUALS))
        fail_expecting(state, "'=' and a number (a symbol with spaces goes in double quotes)");
    if (built->null->training_events == 0) {
        parse_probability(built, add_to_model(built->null, symbol));
        return;
    }
    const uint64_t count = parse_whole_number(state, "a count", 0, INT64_MAX);
    built->counted = episc_min(built->counted, INT64_MAX) + count;
    add_count(built->null, symbol, count);
}

static void check_total(const model_parser *built, place keyword) {
    const uint64_t events = built->null->training_events;
    if (built->counted > events)
        fail_at(built->state->set->memory, keyword,
                "the counts add up to %" PRIu64 ", more than the %" PRIu64
                " training events; raise that total or lower the counts",
                built->counted, events);
    if (mpq_cmp_ui(built->sum, 1, 1) <= 0)
        return;
    char fraction[64];
    const bool fits =
        gmp_snprintf(fraction, sizeof fraction, " (%Qd)", built->sum) < (int)sizeof fraction;
    fail_at(built->state->set->memory, keyword,
            "the probabilities add up to %.15g%s, which is more than 1; lower them, or write "
            "counts under 'model counted TOTAL'",
            mpq_get_d(built->sum),
            fits && mpz_cmp_ui(mpq_denref(built->sum), 1) != 0 ? fraction : "");
}

static uint64_t parse_training_events(parser *state) {
    if (state->next.kind != TOKEN_WORD || !text_is(token_value(state->next, NULL), "counted"))
        return 0;
    advance(state);
    return parse_whole_number(state, "the number of training events", 1, INT64_MAX);
}

void parse_model(parser *state) {
    pool *memory = state->set->memory;
    const place keyword = state->last;
    model_parser *built = POOL_ARRAY(memory, model_parser, 1);
    built->state = state;
    mpq_inits(built->sum, built->divisor, NULL);
    episc_defer(memory, clear_model_parser, built);
    state->set->model = built->null = new_model(memory, parse_training_events(state));
    skip_newlines(state);
    if (!accept_token(state, TOKEN_OPEN_BRACE))
        fail_expecting(state, "'{' or 'counted TOTAL {'");
    const place opening = state->last;
    for (skip_newlines(state); !accept_token(state, TOKEN_CLOSE_BRACE); skip_newlines(state)) {
        if (state->next.kind == TOKEN_END)
            fail_at(state->set->memory, opening, "this '{' is never closed; add a '}'");
        parse_entry(built);
        if (state->next.kind != TOKEN_CLOSE_BRACE && state->next.kind != TOKEN_END &&
            !accept_token(state, TOKEN_COMMA) && !accept_token(state, TOKEN_NEWLINE))
            fail_expecting(state, "',', '}' or a new line");
    }
    check_total(built, keyword);
}
