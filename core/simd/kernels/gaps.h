/* Distances between the instants of a deviatoric path, one instant a lane. */

/* Tresca's stress T needs no principal values: e = T^2/J2 - 3 lies in [0, 1] and solves
 * e sqrt(3 + e) = 2q, where q^2 = 1 - 27 J3^2 / (4 J2^3). A quartic gives e to 2e-5.
 * Near q = 0 the root magnifies round-off, so q^2 is raised by more than that can be. */
static inline floats tresca_squared(const floats d[5], floats j2) {
    floats zz = -d[0] - d[1];
    floats j3 = d[0] * (d[1] * zz - d[4] * d[4]) - d[2] * (d[2] * zz - 2.0F * d[3] * d[4]) -
                d[1] * d[3] * d[3];
    floats q = f_sqrt(f_max(1.000004F - 6.75F * j3 * j3 / (j2 * j2 * j2 + 1e-30F), f_all(0)));
    return j2 * (3.0F + q * (1.154014F + q * (-0.214621F + q * (0.079098F - q * 0.018510F))));
}

static float gaps(const ftg_path *path, const float from[5], size_t first, bool tresca, float floor,
                  float *out) {
    const ftg_path instants = *path;
    const float origin[5] = {from[0], from[1], from[2], from[3], from[4]};
    floats largest = f_all(0);
    for (size_t i = first; i < instants.count; i += f_lanes) {
        floats d[5], gap = f_all(0);
        for (int k = 0; k < 5; k++)
            d[k] = f_load(instants.c[k] + i) - origin[k];
        floats j2 = d[0] * (d[0] + d[1]) + d[1] * d[1] + d[2] * d[2] + d[3] * d[3] + d[4] * d[4];
        if (!tresca)
            gap = 3.0F * j2;
        else if (f_bits(f_less(f_all(floor / 4), j2)))
            gap = tresca_squared(d, j2);
        f_store(out + i, gap);
        largest = f_max(largest, gap);
    }
    return f_top(largest);
}
