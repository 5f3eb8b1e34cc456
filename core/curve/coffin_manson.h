/* The strain-life curve S = (sf/E)(2N)^b + ef (2N)^c, and its forms for a mean stress. */
#ifndef FTG_COFFIN_MANSON_H
#define FTG_COFFIN_MANSON_H

#include "core/curve/curve.h"

typedef struct {
    double strength_coefficient, strength_exponent;
    double ductility_coefficient, ductility_exponent;
    double endurance_cycles;
    double young;
} ftg_coffin_manson;

extern const ftg_option ftg_coffin_manson_constants[];

double ftg_coffin_manson_amplitude(const ftg_coffin_manson *shape, double cycles);
double ftg_coffin_manson_cycles(const ftg_coffin_manson *shape, double amplitude);

/* The curve of the same form for stress times strain: Smith, Watson and Topper's. */
ftg_coffin_manson ftg_coffin_manson_product(const ftg_coffin_manson *shape);
/* The shape must outlive the curve. */
ftg_curve ftg_coffin_manson_as_curve(ftg_coffin_manson *shape);

#endif
