/* Taheri's data: how a metal hardened by a larger cycle answers a smaller one. */
#ifndef FTG_TAHERI_H
#define FTG_TAHERI_H

#include "core/formula/formula.h"

/* Tables, one for each prestrain, or else a formula. Neither where it was not given. */
typedef struct {
    size_t table_count;
    ftg_pairs *tables;
    double *prestrains;
    ftg_formula formula;
} ftg_relation;

typedef struct {
    ftg_relation cyclic, prestrained;
} ftg_taheri;

extern const ftg_option ftg_taheri_options[];

static inline bool ftg_relation_given(const ftg_relation *relation) {
    return relation->table_count || relation->formula.length;
}

double ftg_taheri_stress(const ftg_taheri *taheri, double prestrain, double strain);
double ftg_taheri_strain(const ftg_taheri *taheri, double stress);

#endif
