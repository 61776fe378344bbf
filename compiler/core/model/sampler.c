#include "core/model/sampler.h"

#include "base/random.h"

sampler new_sampler(pool *memory, const model *null, uint64_t seed) {
    const uint32_t count = interner_count(&null->symbols);
    const sampler source = {count, POOL_ARRAY(memory, uint64_t, count), seed};
    mpq_t sum;
    mpz_t bound;
    mpq_init(sum);
    mpz_init(bound);
    for (uint32_t symbol = 0; symbol < count; symbol++) {
        mpq_add(sum, sum, &null->probabilities.items[symbol]);
        mpz_mul_2exp(bound, mpq_numref(sum), 63);
        mpz_tdiv_q(bound, bound, mpq_denref(sum));
        mpz_export(&source.bounds[symbol], NULL, 1, sizeof(uint64_t), 0, 0, bound);
    }
    mpq_clear(sum);
    mpz_clear(bound);
    return source;
}

uint32_t draw_symbol(sampler *source) {
    const uint64_t point = next_random(&source->state) >> 1;
    uint32_t low = 0;
    for (uint32_t size = source->count; size > 0; size /= 2)
        low += source->bounds[low + size / 2] <= point ? size - size / 2 : 0;
    return low;
}
