/* How the numbers of a file become a quantity: which is which component, and in what measure. */
#ifndef FORMATS_QUANTITY_H
#define FORMATS_QUANTITY_H

#include "api/formats/import/importer.h"

enum { TENSOR_WIDTH = 6, FIRST_SHEAR = 3, NO_COMPONENT = -1 };

typedef struct {
    ftg_quantity quantity;
    size_t width;                    /* 1 or 6; 0 where the file does not have the quantity. */
    const char *field;               /* What the file calls the whole; may be NULL. */
    int from[TENSOR_WIDTH];          /* Each component's place in the file, or NO_COMPONENT. */
    const char *names[TENSOR_WIDTH]; /* What the file calls each; may be NULL. */
    bool engineering_shear;          /* The format's custom, which the option overrides. */
    double unit;                     /* 0 stands for 1. */
    double factor[TENSOR_WIDTH];     /* Set by mapping_settle. */
} mapping;

/* "stress" and so on: the names of the options too. */
const char *quantity_name(ftg_quantity quantity);
const char *component_name(int component);
/* The component that a name's last two characters spell: SXY, EPZX, S23. Or NO_COMPONENT. */
int component_of(span name);

/* Refuses the field that the quantity's option names, and offers those reported as ignored. */
bool import_refuse_field(importer *im, ftg_quantity quantity);

mapping mapping_empty(ftg_quantity quantity, const char *field);
/* Takes the file's value number `place` as the component that its name spells, if any. */
bool mapping_offer(importer *im, mapping *map, int place, const char *name);
/* Orders an array with no names by the `components` option, or else as `usual` says. */
bool mapping_order(importer *im, mapping *map, size_t count, const char *usual);
/* Whether a tensor has all its components, or those of a plane model. The second refuses it. */
bool mapping_is_complete(const mapping *map);
bool mapping_check_complete(importer *im, const mapping *map);
/* Refuses a strain whose names leave its shears in doubt, unless the option settles it. */
bool mapping_check_shear(importer *im, const mapping *map);
/* Works out the factors, and describes the mapping in the reply. */
bool mapping_settle(importer *im, mapping *map);

static inline void mapping_apply(const mapping *map, const double *raw, double *values) {
    for (size_t i = 0; i < map->width; i++)
        values[i] = map->from[i] == NO_COMPONENT ? 0 : raw[map->from[i]] * map->factor[i];
}

#endif
