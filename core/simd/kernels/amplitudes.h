/* The smallest circles round the shear paths of many planes at once, one plane a lane, by the
 * method of Elzinga and Hearn: take in the farthest point until none is outside. */

typedef struct {
    floats u, v;
} lane_point;

/* A circle on two points repeats one of them. */
typedef struct {
    lane_point support[3], centre;
    floats squared_radius;
} lane_circle;

static inline lane_point select_point(f_mask mask, lane_point yes, lane_point no) {
    return (lane_point){f_select(mask, yes.u, no.u), f_select(mask, yes.v, no.v)};
}

/* The smallest circle round p, a and b, given that p is on it. */
static inline lane_circle circle_with(lane_point p, lane_point a, lane_point b) {
    floats au = a.u - p.u, av = a.v - p.v, bu = b.u - p.u, bv = b.v - p.v;
    floats aa = au * au + av * av, bb = bu * bu + bv * bv, ab = au * bu + av * bv;
    floats half_over_area = 0.5F / (au * bv - av * bu);
    lane_point through = {(aa * bv - bb * av) * half_over_area,
                          (bb * au - aa * bu) * half_over_area};
    lane_point longer = select_point(f_less(aa, bb), (lane_point){bu, bv}, (lane_point){au, av});
    /* A triangle with p on its circle that is not acute at all three corners has its longest side
     * as diameter. Where that side is ab, the caller's other choices are larger. */
    f_mask acute = f_less(f_all(1e-6F) * (aa + bb), f_min(ab, f_min(aa, bb) - ab));
    lane_point offset =
        select_point(acute, through, (lane_point){0.5F * longer.u, 0.5F * longer.v});
    return (lane_circle){
        {p, a, b}, {p.u + offset.u, p.v + offset.v}, offset.u * offset.u + offset.v * offset.v};
}

static inline void keep_larger(lane_circle *best, lane_circle other) {
    f_mask larger = f_less(best->squared_radius, other.squared_radius);
    for (int k = 0; k < 3; k++)
        best->support[k] = select_point(larger, other.support[k], best->support[k]);
    best->centre = select_point(larger, other.centre, best->centre);
    best->squared_radius = f_max(other.squared_radius, best->squared_radius);
}

typedef struct {
    lane_point point;
    floats distance;
} lane_find;

static inline void keep_farther(lane_find *best, lane_find other) {
    best->point = select_point(f_less(best->distance, other.distance), other.point, best->point);
    best->distance = f_max(other.distance, best->distance);
}

static inline lane_find measure_point(const float *points, size_t i, lane_point centre) {
    lane_point point = {f_load(points + 2 * i * f_lanes), f_load(points + (2 * i + 1) * f_lanes)};
    floats du = point.u - centre.u, dv = point.v - centre.v;
    return (lane_find){point, du * du + dv * dv};
}

/* Two searches side by side, so that neither waits for its last comparison. */
static inline lane_find farthest_lane_point(const float *points, size_t count, lane_point centre) {
    lane_find odd = measure_point(points, count - 1, centre), even = odd;
    for (size_t i = 0; i + 1 < count; i += 2) {
        keep_farther(&even, measure_point(points, i, centre));
        keep_farther(&odd, measure_point(points, i + 1, centre));
    }
    keep_farther(&even, odd);
    return even;
}

static inline floats lane_radius(const float *points, size_t count, lane_point a, lane_point b,
                                 float floor) {
    lane_circle circle = circle_with(a, b, b);
    for (int round = 0; round < 12; round++) {
        lane_find far = farthest_lane_point(points, count, circle.centre);
        if (!f_bits(f_less(f_max(circle.squared_radius * 1.004F, f_all(floor * floor + 1e-10F)),
                           far.distance)))
            break;
        lane_circle old = circle;
        for (int k = 0; k < 3; k++)
            keep_larger(&circle, circle_with(far.point, old.support[k], old.support[(k + 1) % 3]));
    }
    return f_sqrt(circle.squared_radius);
}

/* The factors on a path's five components that give the shear along u and along v. */
typedef struct {
    floats u[5], v[5];
} lane_weights;

static inline lane_weights shear_weights(floats x, floats y, floats z) {
    x += 1e-10F; /* Gives the pole an azimuth. */
    floats across = f_sqrt(x * x + y * y), c = x / across, s = y / across;
    floats vx = -z * c, vy = -z * s;
    return (lane_weights){{-s * x, c * y, c * x - s * y, -s * z, c * z},
                          {vx * x - across * z, vy * y - across * z, vx * y + vy * x,
                           vx * z + across * x, vy * z + across * y}};
}

static inline lane_point shear_point(const lane_weights *weights, const float tensor[5]) {
    lane_point point = {weights->u[0] * tensor[0], weights->v[0] * tensor[0]};
    for (int k = 1; k < 5; k++) {
        point.u += weights->u[k] * tensor[k];
        point.v += weights->v[k] * tensor[k];
    }
    return point;
}

static void amplitudes(const ftg_path *path, const float start[2][5], float *const normals[3],
                       size_t planes, float floor, float *scratch, float *out) {
    const ftg_path p = *path;
    for (size_t plane = 0; plane < planes; plane += f_lanes) {
        lane_weights weights = shear_weights(f_load(normals[0] + plane), f_load(normals[1] + plane),
                                             f_load(normals[2] + plane));
        for (size_t i = 0; i < p.count; i++) {
            float tensor[5] = {p.c[0][i], p.c[1][i], p.c[2][i], p.c[3][i], p.c[4][i]};
            lane_point point = shear_point(&weights, tensor);
            f_store(scratch + 2 * i * f_lanes, point.u);
            f_store(scratch + (2 * i + 1) * f_lanes, point.v);
        }
        f_store(out + plane, lane_radius(scratch, p.count, shear_point(&weights, start[0]),
                                         shear_point(&weights, start[1]), floor));
    }
}
