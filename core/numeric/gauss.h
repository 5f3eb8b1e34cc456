/* Gauss-Legendre quadrature. */
#ifndef FTG_GAUSS_H
#define FTG_GAUSS_H

#include <stddef.h>

/* The rising nodes and the weights of the rule on (0, 1). */
void ftg_gauss_legendre(size_t count, double *nodes, double *weights);

#endif
