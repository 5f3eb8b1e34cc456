/* The nearest plane on which the circle round two or three given instants is largest. */
#ifndef FTG_SUPPORT_PEAK_H
#define FTG_SUPPORT_PEAK_H

#include "core/plane/circle.h"
#include "core/plane/plane.h"
#include "core/tensor/principal.h"

/* The two planes of largest shear, which bisect the first and third principal directions. */
static inline ftg_two_planes ftg_bisectors(const ftg_principal *principal) {
    const ftg_vector *direction = principal->direction;
    return (ftg_two_planes){ftg_mix(M_SQRT1_2, direction[0], M_SQRT1_2, direction[2]),
                            ftg_mix(M_SQRT1_2, direction[0], -M_SQRT1_2, direction[2])};
}

/* The value is the circle's radius there. The climb gives up early, with a radius under
 * `wanted`, once it is clear that the peak is under it. */
ftg_plane ftg_support_peak(const ftg_series *series, const ftg_support *support, ftg_vector start,
                           double wanted);

#endif
