/* From counted cycles to their damage, one cycle a lane. */

static void widen(const float *values, size_t count, double factor, double offset, double *out) {
    for (size_t i = 0; i < count; i += d_lanes)
        d_store(out + i, d_load_floats(values + i) * factor + offset);
}

enum { DAMAGE_BLOCK = 256 };
static const double lane_numbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};

/* Harmless cycles are dropped first, so that the table is read without a branch to mispredict. */
static double damage(const ftg_lookup *lookup, const double *amplitudes, size_t count, bool exact,
                     double *largest) {
    doubles top = d_all(*largest), harmless = d_all(lookup->harmless);
    double sum = 0, damaging[DAMAGE_BLOCK + d_lanes];
    for (size_t i = 0; i < count;) {
        size_t kept = 0;
        for (size_t end = i + DAMAGE_BLOCK; i < end && i < count; i += d_lanes) {
            doubles amplitude = d_load(amplitudes + i);
            unsigned stays = ~d_bits(d_less(amplitude, harmless)) & first_lanes(count - i, d_lanes);
            d_pack(damaging + kept, stays, amplitude);
            kept += count_bits(stays);
            top = d_max(
                d_select(d_less(d_load(lane_numbers), d_all((double)(count - i))), amplitude, top),
                top);
        }
        for (size_t k = 0; k < kept; k++)
            sum += exact ? ftg_lookup_damage(lookup, damaging[k], true)
                         : ftg_lookup_damage(lookup, damaging[k], false);
    }
    *largest = d_top(top);
    return sum;
}
