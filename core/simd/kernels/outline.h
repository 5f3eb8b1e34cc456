/* Sorts a history's far instants into shells round its mean, one instant a lane. */

SPECIALISED size_t list_far_instants(int rank, ftg_signals all, float radius, float *instants,
                                     float *squares) {
    size_t kept = 0;
    for (size_t i = 0; i < all.count; i += f_lanes) {
        floats squared = f_all(0);
        for (int k = 0; k < rank; k++)
            squared += f_load(all.row[k] + i) * f_load(all.row[k] + i);
        unsigned stays =
            ~f_bits(f_less(squared, f_all(radius * radius))) & first_lanes(all.count - i, f_lanes);
        f_pack(instants + kept, stays, f_positions(i));
        f_pack(squares + kept, stays, squared);
        kept += count_bits(stays);
    }
    return kept;
}

static inline void deal_into_shells(const float *instants, const float *squares, size_t count,
                                    ftg_outline *outline) {
    float *to = outline->instants, ceiling = INFINITY;
    size_t kept = 0;
    for (int shell = 0; shell < FTG_SHELLS; shell++) {
        float floor = outline->radius[shell] * outline->radius[shell];
        for (size_t i = 0; i < count; i += f_lanes) {
            floats squared = f_load(squares + i);
            unsigned inside = f_bits(f_less(squared, f_all(ceiling))) &
                              ~f_bits(f_less(squared, f_all(floor))) &
                              first_lanes(count - i, f_lanes);
            f_pack(to + kept, inside, f_load(instants + i));
            kept += count_bits(inside);
        }
        outline->end[shell] = kept;
        ceiling = floor;
    }
}

SPECIALISED void shells_rank(int rank, ftg_outline *outline, float *scratch) {
    const ftg_signals all = outline->all, outer = outline->outer;
    float *squares = scratch + all.count + FTG_WIDEST;
    size_t count = list_far_instants(rank, all, outline->radius[FTG_SHELLS - 1], scratch, squares);
    deal_into_shells(scratch, squares, count, outline);
    for (size_t i = 0; i < count; i++) {
        size_t instant = ftg_instant_in(&outline->instants[i]);
        for (int k = 0; k < rank; k++)
            outer.row[k][i] = all.row[k][instant];
    }
    outline->outer.rank = all.rank;
    outline->outer.count = count;
}

static void fill_shells(ftg_outline *outline, float *scratch) {
    FOR_RANK(outline->all.rank, shells_rank, outline, scratch)
}
