/* Histories on a plane as blends of a few signals, one instant a lane. */

/* Runs `call` with the rank as a constant, so that the weights stay in registers. */
#define FOR_RANK(rank, call, ...)                                                                  \
    switch (rank) {                                                                                \
    case 1:                                                                                        \
        call(1, __VA_ARGS__);                                                                      \
        break;                                                                                     \
    case 2:                                                                                        \
        call(2, __VA_ARGS__);                                                                      \
        break;                                                                                     \
    case 3:                                                                                        \
        call(3, __VA_ARGS__);                                                                      \
        break;                                                                                     \
    case 4:                                                                                        \
        call(4, __VA_ARGS__);                                                                      \
        break;                                                                                     \
    case 5:                                                                                        \
        call(5, __VA_ARGS__);                                                                      \
        break;                                                                                     \
    default:                                                                                       \
        call(6, __VA_ARGS__);                                                                      \
    }

SPECIALISED floats blend_at(int rank, const ftg_signals *signals, const ftg_blend *blend,
                            size_t i) {
    floats sum = f_all(blend->offset);
    for (int k = 0; k < rank; k++)
        sum += blend->weight[k] * f_load(signals->row[k] + i);
    return sum;
}

SPECIALISED void blend_rank(int rank, ftg_signals signals, ftg_blend weights, float *out) {
    for (size_t i = 0; i < signals.count; i += f_lanes)
        f_store(out + i, blend_at(rank, &signals, &weights, i));
}

static void blend(const ftg_signals *signals, const ftg_blend *weights, float *out) {
    FOR_RANK(signals->rank, blend_rank, *signals, *weights, out)
}

SPECIALISED
void distance_rank(int rank, ftg_signals signals, const ftg_blend blends[2], float *out) {
    const ftg_blend first = blends[0], second = blends[1];
    for (size_t i = 0; i < signals.count; i += f_lanes) {
        floats along = blend_at(rank, &signals, &first, i);
        floats across = blend_at(rank, &signals, &second, i);
        floats length = f_sqrt(along * along + across * across);
        f_store(out + i, f_select(f_less(along, f_all(0)), -length, length));
    }
}

static void signed_distance(const ftg_signals *signals, const ftg_blend blends[2], float *out) {
    FOR_RANK(signals->rank, distance_rank, *signals, blends, out)
}
