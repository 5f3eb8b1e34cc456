/* Brackets the largest equivalent cycle on each plane, one plane a lane. */

typedef struct {
    floats weight[6];
} lane_blend;

typedef struct {
    floats low, high;
} lane_extent;

/* a.s.b */
static inline floats between(const floats a[3], const float s[6], const floats b[3]) {
    return a[0] * (s[0] * b[0] + s[3] * b[1] + s[4] * b[2]) +
           a[1] * (s[3] * b[0] + s[1] * b[1] + s[5] * b[2]) +
           a[2] * (s[4] * b[0] + s[5] * b[1] + s[2] * b[2]);
}

SPECIALISED lane_blend resolve(int rank, const floats a[3], const float basis[6][6],
                               const floats n[3]) {
    lane_blend blend = {0};
    for (int k = 0; k < rank; k++)
        blend.weight[k] = between(a, basis[k], n);
    return blend;
}

SPECIALISED lane_blend turned(int rank, floats c, const lane_blend *u, floats s,
                              const lane_blend *v) {
    lane_blend blend = {0};
    for (int k = 0; k < rank; k++)
        blend.weight[k] = c * u->weight[k] + s * v->weight[k];
    return blend;
}

SPECIALISED floats lane_product(int rank, const lane_blend *a, const lane_blend *b) {
    floats sum = a->weight[0] * b->weight[0];
    for (int k = 1; k < rank; k++)
        sum += a->weight[k] * b->weight[k];
    return sum;
}

SPECIALISED floats lane_value(int rank, const ftg_signals *signals, const lane_blend *blend,
                              size_t i) {
    floats sum = blend->weight[0] * signals->row[0][i];
    for (int k = 1; k < rank; k++)
        sum += blend->weight[k] * signals->row[k][i];
    return sum;
}

/* `doubt` turns positive where an instant that was left out could lie beyond an extent. */
SPECIALISED void lane_extents(int rank, const ftg_outline *outline, const lane_blend blends[2],
                              lane_extent out[2], floats *doubt) {
    out[0] = out[1] = (lane_extent){f_all(INFINITY), f_all(-INFINITY)};
    for (size_t i = 0; i < outline->signals.count; i++)
        for (int k = 0; k < 2; k++) {
            floats value = lane_value(rank, &outline->signals, &blends[k], i);
            out[k] = (lane_extent){f_min(out[k].low, value), f_max(out[k].high, value)};
        }
    for (int k = 0; k < 2; k++)
        *doubt = f_max(*doubt,
                       outline->inner_radius * f_sqrt(lane_product(rank, &blends[k], &blends[k])) -
                           f_min(out[k].high, -out[k].low));
}

/* The two directions that the signal may take. Only a box has two different ones. */
SPECIALISED void lane_axes(int rank, const ftg_outline *outline, int signal, const floats n[3],
                           lane_blend axes[2], floats *doubt) {
    floats x = n[0] + 1e-15F, across = f_sqrt(x * x + n[1] * n[1]), c = x / across,
           s = n[1] / across;
    lane_blend uv[2] = {resolve(rank, (floats[]){-s, c, f_all(0)}, outline->basis, n),
                        resolve(rank, (floats[]){-n[2] * c, -n[2] * s, across}, outline->basis, n)};
    if (signal == FTG_ALONG_DIAGONAL) {
        lane_extent box[2];
        lane_extents(rank, outline, uv, box, doubt);
        c = box[0].high - box[0].low + 1e-15F;
        s = box[1].high - box[1].low;
    } else {
        floats half =
            0.5F * (lane_product(rank, &uv[0], &uv[0]) - lane_product(rank, &uv[1], &uv[1]));
        floats mixed = lane_product(rank, &uv[0], &uv[1]);
        floats lead = f_sqrt(half * half + mixed * mixed) + f_abs(half) + 1e-15F;
        c = f_select(f_less(half, f_all(0)), mixed, lead);
        s = f_select(f_less(half, f_all(0)), lead, mixed);
    }
    floats per_length = 1.0F / f_sqrt(c * c + s * s);
    axes[0] = axes[1] = turned(rank, c * per_length, &uv[0], s * per_length, &uv[1]);
    if (signal == FTG_ALONG_DIAGONAL)
        axes[1] = turned(rank, c * per_length, &uv[0], -s * per_length, &uv[1]);
    if (signal == FTG_ALONG_NORMAL)
        axes[0] = axes[1] = resolve(rank, n, outline->basis, n);
}

SPECIALISED void bracket_rank(int rank, const ftg_outline *outline, const ftg_cycle_form *form,
                              const floats n[3], float *lower, float *upper) {
    floats doubt = f_all(0);
    lane_blend axes[2], tags = resolve(rank, n, form->tag_basis, n);
    lane_extent lengths[2];
    lane_axes(rank, outline, (int)form->signal, n, axes, &doubt);
    lane_extents(rank, outline, axes, lengths, &doubt);
    f_mask first =
        f_less((lengths[1].high - lengths[1].low) * 1.000001F, lengths[0].high - lengths[0].low);
    floats high = f_select(first, lengths[0].high, lengths[1].high);
    floats low = f_select(first, lengths[0].low, lengths[1].low);
    for (int k = 0; k < rank; k++)
        axes[0].weight[k] = f_select(first, axes[0].weight[k], axes[1].weight[k]);
    floats middle = 0.5F * (high + low), half = 0.5F * (high - low),
           tag_mean = between(n, form->tag_mean, n);
    floats end_tag = f_all(0);
    floats bound = lane_equivalent(
        &form->linear,
        half + f_abs(middle) + outline->inner_radius * f_sqrt(lane_product(rank, axes, axes)),
        tag_mean + outline->inner_radius * f_sqrt(lane_product(rank, &tags, &tags)));
    for (size_t i = 0; i < outline->signals.count; i++) {
        floats out = f_abs(lane_value(rank, &outline->signals, axes, i) - middle);
        floats tag = tag_mean + lane_value(rank, &outline->signals, &tags, i);
        bound = f_max(bound, lane_equivalent(&form->linear, half + out, tag));
        end_tag = f_max(end_tag, f_select(f_less(0.999999F * half, out), tag, f_all(0)));
    }
    f_mask unsure = f_less(f_all(0), doubt);
    floats widest = f_select(f_less(f_all(form->linear.gate), high - low),
                             lane_equivalent(&form->linear, high - low, end_tag), f_all(0));
    f_store(lower, f_select(unsure, f_all(0), widest));
    f_store(upper, f_select(unsure, f_all(INFINITY), bound));
}

static void bracket_cycles(const ftg_outline *outline, const ftg_cycle_form *form,
                           float *const normals[3], size_t planes, float *lower, float *upper) {
    for (size_t i = 0; i < planes; i += f_lanes) {
        const floats n[3] = {f_load(normals[0] + i), f_load(normals[1] + i),
                             f_load(normals[2] + i)};
        FOR_RANK(outline->signals.rank, bracket_rank, outline, form, n, lower + i, upper + i)
    }
}
