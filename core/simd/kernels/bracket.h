/* Brackets the largest equivalent cycle on each plane, one plane a lane. */

/* A signal about the middle of its range, and the N that goes with it. */
typedef struct {
    lane_blend axis, tags;
    floats middle, half, tag_mean;
    int shell; /* The innermost that is read; a bound covers the instants inside it. */
} lane_signal;

/* The most that a cycle could have from an end within a radius of the mean. */
SPECIALISED floats inner_bound(int rank, float radius, const ftg_linear_form *form,
                               const lane_signal *s) {
    float r = form->per_range, t = form->per_tag;
    floats along = lane_product(rank, &s->axis, &s->axis);
    floats joint = r * r * along + t * t * lane_product(rank, &s->tags, &s->tags) +
                   2 * r * t * f_abs(lane_product(rank, &s->axis, &s->tags));
    return r * (s->half + f_abs(s->middle)) +
           f_max(t * s->tag_mean + radius * f_sqrt(joint), r * radius * f_sqrt(along));
}

/* Whether a neighbour in time lies farther out on the instant's own side of the middle. Then the
 * instant ends no cycle that crosses the middle. */
SPECIALISED f_mask is_passed(int rank, const ftg_signals *all, const lane_signal *s, size_t instant,
                             floats side) {
    floats here = side + s->middle;
    floats rise = here - lane_value(rank, all, &s->axis, instant - (instant > 0));
    floats fall = here - lane_value(rank, all, &s->axis, instant + (instant + 1 < all->count));
    return f_less(f_min(side * rise, side * fall), -1e-5F * s->half * s->half);
}

/* An instant that could not lift any lane over `floor` gets no closer look. */
SPECIALISED lane_extent bracket_signal(int rank, const ftg_outline *outline, ftg_linear_form form,
                                       const lane_signal *s, float floor) {
    const ftg_signals outer = outline->outer;
    const floats none = f_all(INFINITY), extreme = 0.999999F * s->half;
    /* Where an extreme comes several times, the widest cycle may have any of its instants. */
    floats most = -none, least_tags[2] = {none, none};
    floats base = form.per_range * s->half + form.per_tag * s->tag_mean, wanted = floor - base;
    for (size_t i = 0; i < outline->end[s->shell]; i++) {
        floats side = lane_value(rank, &outer, &s->axis, i) - s->middle, reach = f_abs(side);
        floats tag = lane_value(rank, &outer, &s->tags, i);
        floats share = form.per_range * reach + form.per_tag * tag;
        least_tags[0] = f_min(least_tags[0], f_select(f_less(extreme, side), tag, none));
        least_tags[1] = f_min(least_tags[1], f_select(f_less(side, -extreme), tag, none));
        if (f_bits(f_less(wanted, share))) {
            size_t instant = ftg_instant_in(&outline->instants[i]);
            share = f_select(is_passed(rank, &outline->all, s, instant, side), form.per_tag * tag,
                             share);
        }
        most = f_max(most, share);
    }
    floats tag = f_max(least_tags[0], least_tags[1]);
    floats widest = f_equivalent(&form, 2.0F * s->half,
                                 f_select(f_less(tag, none), tag + s->tag_mean, f_all(0)));
    floats inner = inner_bound(rank, outline->radius[s->shell], &form, s);
    return (lane_extent){f_select(f_less(f_all(form.gate), 2.0F * s->half), widest, f_all(0)),
                         f_max(widest, f_max(base + most, inner))};
}

SPECIALISED void bracket_rank(int rank, const ftg_outline *outline, const ftg_basis *tags,
                              const ftg_linear_form *form, const ftg_batch *planes,
                              const ftg_aims *aims, float floor, float *lower, float *upper) {
    for (size_t place = 0; place < planes->count; place += f_lanes) {
        floats n[3];
        load_normals(planes, place, n);
        lane_signal signal = {.tags = resolve(rank, n, tags->basis, n),
                              .middle = f_load(aims->middle + place),
                              .half = f_load(aims->half + place),
                              .tag_mean = between(n, tags->mean, n),
                              .shell = aims->shell[place]};
        for (int k = 0; k < rank; k++)
            signal.axis.weight[k] = f_load(aims->along[k] + place);
        floor = f_top(f_max(2 * form->per_range * signal.half, f_all(floor)));
        lane_extent bracket = bracket_signal(rank, outline, *form, &signal, floor);
        floor = f_top(f_max(bracket.low, f_all(floor)));
        f_store(lower + place, bracket.low);
        f_store(upper + place, bracket.high);
    }
}

static void bracket_cycles(const ftg_outline *outline, const ftg_basis *tags,
                           const ftg_linear_form *form, const ftg_batch *planes,
                           const ftg_aims *aims, float floor, float *lower, float *upper) {
    FOR_RANK(outline->all.rank, bracket_rank, outline, tags, form, planes, aims, floor, lower,
             upper)
}
