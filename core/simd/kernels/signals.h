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

SPECIALISED void blend_rank(int rank, ftg_signals signals, const ftg_blend blends[2], float *first,
                            float *second) {
    const ftg_blend a = blends[0], b = blends[second != NULL];
    for (size_t i = 0; !second && i < signals.count; i += f_lanes)
        f_store(first + i, blend_at(rank, &signals, &a, i));
    for (size_t i = 0; second && i < signals.count; i += f_lanes) {
        floats one = blend_at(rank, &signals, &a, i), other = blend_at(rank, &signals, &b, i);
        f_store(first + i, one);
        f_store(second + i, other);
    }
}

static void blend(const ftg_signals *signals, const ftg_blend blends[2], float *first,
                  float *second) {
    FOR_RANK(signals->rank, blend_rank, *signals, blends, first, second)
}

static void keep_outer(const ftg_signals *signals, float radius, ftg_signals *outer) {
    size_t kept = 0;
    for (size_t i = 0; i < signals->count; i += f_lanes) {
        floats squared = f_all(0);
        for (size_t k = 0; k < signals->rank; k++)
            squared += f_load(signals->row[k] + i) * f_load(signals->row[k] + i);
        unsigned stays = ~f_bits(f_less(squared, f_all(radius * radius))) &
                         first_lanes(signals->count - i, f_lanes);
        for (size_t k = 0; k < signals->rank; k++)
            f_pack(outer->row[k] + kept, stays, f_load(signals->row[k] + i));
        kept += count_bits(stays);
    }
    outer->rank = signals->rank;
    outer->count = kept;
    for (size_t k = 0; k < signals->rank; k++)
        for (size_t i = kept; i < ftg_padded(kept); i++)
            outer->row[k][i] = outer->row[k][kept - 1];
}

SPECIALISED void extents_rank(int rank, const ftg_signals *signals, const ftg_blend blends[2],
                              ftg_extent out[2]) {
    floats low[2] = {f_all(INFINITY), f_all(INFINITY)}, high[2] = {-low[0], -low[1]};
    for (size_t i = 0; i < signals->count; i += f_lanes)
        for (int k = 0; k < 2; k++) {
            floats value = blend_at(rank, signals, &blends[k], i);
            low[k] = f_min(low[k], value);
            high[k] = f_max(high[k], value);
        }
    for (int k = 0; k < 2; k++)
        out[k] = (ftg_extent){-f_top(-low[k]), f_top(high[k])};
}

static void blend_extents(const ftg_signals *signals, size_t rank, const ftg_blend blends[2],
                          ftg_extent out[2]){FOR_RANK(rank, extents_rank, signals, blends, out)}

SPECIALISED
    void distance_rank(int rank, ftg_signals signals, const ftg_blend given[3], float *out) {
    const ftg_blend blends[3] = {given[0], given[1], given[2]};
    for (size_t i = 0; i < signals.count; i += f_lanes) {
        floats u = blend_at(rank, &signals, &blends[0], i);
        floats v = blend_at(rank, &signals, &blends[1], i), length = f_sqrt(u * u + v * v);
        f_mask negative = f_less(blend_at(rank, &signals, &blends[2], i), f_all(0));
        f_store(out + i, f_select(negative, -length, length));
    }
}

static void signed_distance(const ftg_signals *signals, size_t rank, const ftg_blend blends[3],
                            float *out) {
    FOR_RANK(rank, distance_rank, *signals, blends, out)
}
