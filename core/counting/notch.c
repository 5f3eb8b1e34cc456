#include "core/counting/notch.h"

static double plastic_strain(const ftg_notch *notch, double stress) {
    return pow(stress / notch->curve.strength_coefficient, 1 / notch->curve.hardening_exponent);
}

double ftg_notch_strain(const ftg_notch *notch, double stress) {
    return stress / notch->young + plastic_strain(notch, stress);
}

/* Stress times strain equals the elastic solution's. Newton's method runs on logarithmic axes,
 * where that product is convex, from a stress that is too high. */
double ftg_notch_stress(const ftg_notch *notch, double nominal) {
    double elastic = notch->kt * nominal, wanted = elastic * elastic / notch->young;
    double n = notch->curve.hardening_exponent, strength = notch->curve.strength_coefficient;
    double stress = ftg_min(elastic, strength * pow(wanted / strength, n / (1 + n)));
    for (int i = 0; i < 50 && stress > 0; i++) {
        double plastic = plastic_strain(notch, stress), strain = stress / notch->young + plastic;
        double step = log(stress * strain / wanted) / (2 + (1 / n - 1) * plastic / strain);
        stress *= exp(-step);
        if (step < 1e-8)
            break;
    }
    return stress;
}

/* The stack holds the turns that the metal remembers: the first on the cyclic curve, and each
 * later one on a loop from the one before. Passing the start of a loop forgets that loop. */
static size_t forget(const ftg_notch_turn *stack, size_t height, double nominal) {
    if (height >= 2 && (nominal > stack[height - 1].nominal) ==
                           (stack[height - 1].nominal > stack[height - 2].nominal))
        height--;
    while (height >= 2 && fabs(nominal - stack[height - 1].nominal) >=
                              fabs(stack[height - 1].nominal - stack[height - 2].nominal))
        height -= 2;
    return height == 1 && fabs(nominal) >= fabs(stack[0].nominal) ? 0 : height;
}

static size_t move_to(const ftg_notch *notch, ftg_notch_turn *stack, size_t height,
                      double nominal) {
    if (height > 0 && nominal == stack[height - 1].nominal)
        return height;
    height = forget(stack, height, nominal);
    if (height == 0) {
        stack[0] =
            (ftg_notch_turn){nominal, copysign(ftg_notch_stress(notch, fabs(nominal)), nominal)};
        return 1;
    }
    const ftg_notch_turn *from = &stack[height - 1];
    double change = nominal - from->nominal;
    stack[height] = (ftg_notch_turn){
        nominal, from->local + copysign(2 * ftg_notch_stress(notch, fabs(change) / 2), change)};
    return height + 1;
}

void ftg_notch_follow(const ftg_notch *notch, const double *nominal, size_t count, bool repeats,
                      ftg_notch_turn *stack, double *local) {
    /* The largest load wipes out all memory, so the steady pass can start from it. */
    size_t start = 0, height = 0;
    for (size_t i = 0; repeats && i < count; i++)
        start = fabs(nominal[i]) > fabs(nominal[start]) ? i : start;
    for (size_t step = 0; step < count; step++) {
        size_t i = (start + step) % count;
        height = move_to(notch, stack, height, nominal[i]);
        local[i] = stack[height - 1].local;
    }
}
