/* Two instants have their peak in closed form. For three, the circle through a triangle with
 * squared sides a, b and c has R^2 = abc / (2ab + 2bc + 2ca - a^2 - b^2 - c^2), and each side is
 * the shear of a difference of tensors. Newton's method climbs that, with exact derivatives. */
#include "core/plane/support_peak.h"

#include "core/plane/jet.h"
#include "core/plane/pairs.h"

/* A tensor in a plane's frame, less its normal value: the shear p, and the block D in the plane. */
typedef struct {
    double pu, pv, uu, uv, vv;
} framed;

static framed in_frame(ftg_tensor tensor, const ftg_frame *frame) {
    ftg_vector along_n = ftg_apply(tensor, frame->n), along_u = ftg_apply(tensor, frame->u);
    double nn = ftg_dot(frame->n, along_n), uu = ftg_dot(frame->u, along_u);
    double vv = tensor.c[FTG_XX] + tensor.c[FTG_YY] + tensor.c[FTG_ZZ] - nn - uu;
    return (framed){ftg_dot(frame->u, along_n), ftg_dot(frame->v, along_n), uu - nn,
                    ftg_dot(frame->v, along_u), vv - nn};
}

/* The squared shear is |p|^2 + 2 Dp.t + t.(D^2 - 3pp - |p|^2)t, for a tilt t. */
static ftg_jet squared_shear(framed f) {
    double pp = f.pu * f.pu + f.pv * f.pv;
    return (ftg_jet){pp,
                     2 * (f.uu * f.pu + f.uv * f.pv),
                     2 * (f.uv * f.pu + f.vv * f.pv),
                     2 * (f.uu * f.uu + f.uv * f.uv - 3 * f.pu * f.pu - pp),
                     2 * (f.uv * (f.uu + f.vv) - 3 * f.pu * f.pv),
                     2 * (f.vv * f.vv + f.uv * f.uv - 3 * f.pv * f.pv - pp)};
}

static inline ftg_jet mixed(double p, ftg_jet a, double q, ftg_jet b) {
    return (ftg_jet){p * a.value + q * b.value, p * a.u + q * b.u,   p * a.v + q * b.v,
                     p * a.uu + q * b.uu,       p * a.uv + q * b.uv, p * a.vv + q * b.vv};
}

static inline ftg_jet product(ftg_jet a, ftg_jet b) {
    return (ftg_jet){a.value * b.value,
                     a.value * b.u + a.u * b.value,
                     a.value * b.v + a.v * b.value,
                     a.value * b.uu + 2 * a.u * b.u + a.uu * b.value,
                     a.value * b.uv + a.u * b.v + a.v * b.u + a.uv * b.value,
                     a.value * b.vv + 2 * a.v * b.v + a.vv * b.value};
}

static inline ftg_jet quotient(ftg_jet a, ftg_jet b) {
    double per = 1 / b.value, value = a.value * per;
    double u = (a.u - value * b.u) * per, v = (a.v - value * b.v) * per;
    return (ftg_jet){value,
                     u,
                     v,
                     (a.uu - 2 * u * b.u - value * b.uu) * per,
                     (a.uv - u * b.v - v * b.u - value * b.uv) * per,
                     (a.vv - 2 * v * b.v - value * b.vv) * per};
}

static ftg_jet squared_radius(const ftg_tensor sides[2], const ftg_frame *frame) {
    framed p = in_frame(sides[0], frame), q = in_frame(sides[1], frame);
    ftg_jet a = squared_shear(p), b = squared_shear(q);
    ftg_jet c =
        squared_shear((framed){p.pu - q.pu, p.pv - q.pv, p.uu - q.uu, p.uv - q.uv, p.vv - q.vv});
    const ftg_jet *longest = a.value > b.value ? &a : &b;
    longest = c.value > longest->value ? &c : longest;
    if (2 * longest->value >= (a.value + b.value + c.value) * (1 - 1e-12))
        return mixed(0.25, *longest, 0, *longest);
    ftg_jet ab = product(a, b), excess = mixed(1, mixed(1, a, 1, b), -1, c);
    return quotient(product(ab, c), mixed(4, ab, -1, product(excess, excess)));
}

static ftg_plane triple_peak(const ftg_series *series, const size_t instant[3], ftg_vector start,
                             double wanted) {
    ftg_tensor sides[2];
    for (int k = 0; k < 2; k++)
        sides[k] = ftg_scaled(1 / series->range, ftg_difference(series, instant[k], instant[2]));
    double goal = wanted / series->range * (wanted / series->range), reach = 0.15;
    ftg_frame frame = ftg_frame_of(start);
    ftg_jet jet = squared_radius(sides, &frame);
    for (int step = 0; step < 40; step++) {
        ftg_tilt tilt = ftg_newton_tilt(&jet, reach, 1e-12 * jet.value);
        double squared_length = tilt.u * tilt.u + tilt.v * tilt.v;
        if (squared_length < reach * reach / 2 && jet.value + 2 * tilt.gain < goal)
            break;
        ftg_vector normal = ftg_tilted(&frame, tilt.u, tilt.v);
        if (squared_length < 1e-9)
            return (ftg_plane){normal, series->range * sqrt(jet.value + tilt.gain)};
        ftg_frame next_frame = ftg_frame_of(normal);
        ftg_jet next = squared_radius(sides, &next_frame);
        if (next.value >= jet.value)
            frame = next_frame, jet = next;
        else
            reach = sqrt(squared_length) / 3;
    }
    return (ftg_plane){frame.n, series->range * sqrt(jet.value)};
}

ftg_plane ftg_support_peak(const ftg_series *series, const ftg_support *support, ftg_vector start,
                           double wanted) {
    if (support->count == 3)
        return triple_peak(series, support->instant, start, wanted);
    ftg_principal principal =
        ftg_principal_of(ftg_difference(series, support->instant[0], support->instant[1]));
    ftg_two_planes planes = ftg_bisectors(&principal);
    bool first = ftg_closeness(planes.first, start) > ftg_closeness(planes.second, start);
    return (ftg_plane){first ? planes.first : planes.second,
                       (principal.value[0] - principal.value[2]) / 4};
}
