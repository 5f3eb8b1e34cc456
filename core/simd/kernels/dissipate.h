/* The radial return of the energy model, one weak scale a lane. */

static inline doubles return_to_yield(doubles x[5], const ftg_step *step, doubles rho) {
    for (int k = 0; k < 5; k++)
        x[k] += step->increment[k];
    doubles squared =
        (x[0] * x[0] + x[1] * x[1] + x[2] * x[2]) + (x[3] * x[3] + x[4] * x[4] + 1e-300);
    doubles inverse = d_inverse_root(squared), radius = rho * step->yield;
    doubles shrink = d_min(radius * inverse, d_all(1));
    for (int k = 0; k < 5; k++)
        x[k] *= shrink;
    return d_max(squared * inverse - radius, d_all(0)) * radius;
}

static void dissipate(const ftg_scales *given, const ftg_step *steps, size_t count,
                      double *energy) {
    const ftg_scales scales = *given;
    for (size_t s = 0; s < count; s++) {
        const ftg_step step = steps[s];
        doubles sum = d_all(0);
        for (size_t i = 0; i < scales.count; i += d_lanes) {
            doubles x[5];
            for (int k = 0; k < 5; k++)
                x[k] = d_load(scales.state[k] + i);
            sum += d_load(scales.weight + i) * return_to_yield(x, &step, d_load(scales.rho + i));
            for (int k = 0; k < 5; k++)
                d_store(scales.state[k] + i, x[k]);
        }
        energy[s] = d_sum(sum);
    }
}
