/* From counted cycles to their damage, one cycle a lane. */

static void widen(const float *values, size_t count, double factor, double offset, double *out) {
    for (size_t i = 0; i < count; i += d_lanes)
        d_store(out + i, d_load_floats(values + i) * factor + offset);
}

static void linear_equivalents(ftg_float_counter *counter, const ftg_linear_form *given) {
    const ftg_float_counter c = *counter;
    const ftg_linear_form form = *given;
    size_t kept = 0, whole = 0;
    for (size_t i = 0; i < c.count; i += f_lanes) {
        const floats ends[2] = {f_load(c.ends[0] + i), f_load(c.ends[1] + i)};
        const floats tags[2] = {f_load(c.end_tags[0] + i), f_load(c.end_tags[1] + i)};
        unsigned stays =
            f_record_lanes(&c, kept, first_lanes(c.count - i, f_lanes), ends, tags, &form);
        kept += count_bits(stays);
        whole += count_bits(stays & first_lanes(c.whole > i ? c.whole - i : 0, f_lanes));
    }
    counter->count = kept;
    counter->whole = whole;
}

enum { DAMAGE_BLOCK = 256 };

/* Harmless cycles are dropped first, so that the table is read without a branch to mispredict. */
static double damage(const ftg_lookup *lookup, const double *amplitudes, size_t count, bool exact,
                     double *largest) {
    const ftg_lookup table = *lookup;
    doubles top = d_all(*largest), harmless = d_all(lookup->harmless);
    double sum = 0, damaging[DAMAGE_BLOCK + d_lanes];
    for (size_t i = 0; i < count;) {
        size_t kept = 0;
        for (size_t end = i + DAMAGE_BLOCK; i < end && i < count; i += d_lanes) {
            doubles amplitude = d_load(amplitudes + i);
            unsigned stays = ~d_bits(d_less(amplitude, harmless)) & first_lanes(count - i, d_lanes);
            d_pack(damaging + kept, stays, amplitude);
            kept += count_bits(stays);
            top = d_max(d_select(d_lanes_under(count - i), amplitude, top), top);
        }
        for (size_t k = 0; exact && k < kept; k++)
            sum += ftg_lookup_damage(&table, damaging[k], true);
        for (size_t k = 0; !exact && k < kept; k++)
            sum += ftg_lookup_damage(&table, damaging[k], false);
    }
    *largest = d_top(top);
    return sum;
}

static double float_damage(const ftg_lookup *lookup, const float *amplitudes, size_t count,
                           double unit, double *largest) {
    const ftg_lookup table = *lookup;
    floats top = f_all(-INFINITY), harmless = f_all((float)ftg_min(table.harmless / unit, 1e30));
    float damaging[DAMAGE_BLOCK + f_lanes];
    double sum = 0, scaled[DAMAGE_BLOCK];
    for (size_t i = 0; i < count;) {
        size_t kept = 0;
        for (size_t end = i + DAMAGE_BLOCK; i < end && i < count; i += f_lanes) {
            floats amplitude = f_load(amplitudes + i);
            unsigned stays = ~f_bits(f_less(amplitude, harmless)) & first_lanes(count - i, f_lanes);
            f_pack(damaging + kept, stays, amplitude);
            kept += count_bits(stays);
            top = f_max(f_select(f_lanes_under(count - i), amplitude, top), top);
        }
        widen(damaging, kept, unit * table.per_origin, 0, scaled);
        for (size_t k = 0; k < kept; k++)
            sum += ftg_lookup_at(&table, &scaled[k], unit * damaging[k], false);
    }
    *largest = ftg_max(*largest, unit * f_top(top));
    return sum;
}
