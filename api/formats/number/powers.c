/* Works out the table of powers once, in long arithmetic. 10^k has the same digits as 5^k. */
#include "api/formats/number/powers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

/* 2^1023 / 5^342 still has more than 128 bits, and 5^325 fits. */
enum { WORDS = 32 };

static wide_integer powers[POWER_MAX - POWER_MIN + 1];
static atomic_bool ready;

static uint64_t bit_at(const uint32_t *words, int bit) {
    return bit < 0 ? 0 : (words[bit / 32] >> (bit % 32)) & 1;
}

static wide_integer leading_bits(const uint32_t *words) {
    int word = WORDS - 1;
    while (!words[word])
        word--;
    int top = word * 32 + 31 - __builtin_clz(words[word]);
    wide_integer bits = {0, 0};
    for (int i = 0; i < 64; i++) {
        bits.high = bits.high << 1 | bit_at(words, top - i);
        bits.low = bits.low << 1 | bit_at(words, top - 64 - i);
    }
    return bits;
}

static void fill_table(void) {
    uint32_t large[WORDS] = {1}, small[WORDS] = {[WORDS - 1] = 1U << 31};
    for (int exponent = 0; exponent <= POWER_MAX; exponent++) {
        powers[exponent - POWER_MIN] = leading_bits(large);
        uint64_t carry = 0;
        for (int i = 0; i < WORDS; i++, carry >>= 32) {
            carry += (uint64_t)large[i] * 5;
            large[i] = (uint32_t)carry;
        }
    }
    for (int exponent = -1; exponent >= POWER_MIN; exponent--) {
        uint64_t rest = 0;
        for (int i = WORDS - 1; i >= 0; i--, rest %= 5) {
            rest = rest << 32 | small[i];
            small[i] = (uint32_t)(rest / 5);
        }
        powers[exponent - POWER_MIN] = leading_bits(small);
    }
    atomic_store_explicit(&ready, true, memory_order_release);
}

wide_integer number_power_of_ten(int exponent) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!atomic_load_explicit(&ready, memory_order_acquire))
        pthread_once(&once, fill_table);
    return powers[exponent - POWER_MIN];
}
