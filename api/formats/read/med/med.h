/* MED 3 and 4, as code_aster and Salome write them. Within the HDF5 file:
 *
 *     /ENS_MAA/mesh/step/NOE and MAI/type   COO or NOD, and NUM, NOM, FAM
 *     /CHA/field/step/support/profile/CO    support is NOE, NOE.type or MAI.type
 *     /PROFILS, /GAUSS, /FAS                parts of the mesh, Gauss points, families of groups
 *
 * Every array lists all of its first component, then all of its second, and so on. */
#ifndef FORMATS_MED_H
#define FORMATS_MED_H

#include "api/formats/import/model.h"
#include "api/formats/import/text.h"
#include "api/formats/read/med/hdf.h"

enum { MED_SHORT_NAME = 16, MED_LONG_NAME = 80, MED_MAX_GAUSS_POINTS = 4096 };

/* In order of preference. */
typedef enum { AT_NODES, AT_ELEMENT_NODES, AT_GAUSS_POINTS, AT_NOWHERE } med_location;

/* The nodes, or the cells of one type. */
typedef struct {
    const char *name;
    cell_type type;
    size_t count, nodes_each;
    const int32_t *nodes;    /* [nodes_each][count], from 1. */
    int32_t *ids, *families; /* The second may be NULL. */
} med_entities;

/* Cells that have values at the same spots. Every cell of the type has places, used or not. */
typedef struct {
    const med_entities *cells;
    const char *localisation;
    size_t spots, first_place;
} med_block;

typedef struct {
    importer *im;
    hdf_file file;
    model model;
    med_location location;

    const char *mesh_name;
    size_t dimension;
    const double *coordinates; /* [dimension][nodes] */
    med_entities nodes;
    vector cells;  /* med_entities */
    vector blocks; /* med_block */
    size_t places;
} med_reader;

static inline size_t med_node_of(const med_entities *cells, size_t cell, size_t corner) {
    return (size_t)cells->nodes[corner * cells->count + cell] - 1;
}

bool med_load_mesh(med_reader *med);
/* Once the values are in the model. */
bool med_build_mesh(med_reader *med);
/* A dataset_id_source, whose context is the reader. */
void med_id(void *med, size_t place, dataset_id *id);
const med_block *med_block_at(const med_reader *med, size_t place);
/* Once the model is written. */
bool med_write_groups(med_reader *med);

typedef struct {
    const char *name; /* As in the file; `map.field` is the same in UTF-8. */
    hdf_path path;
    size_t components;
    med_location location;
    mapping map;
} med_field;

/* Fills in each quantity's field, whose map has no width where there is none. */
bool med_choose_fields(med_reader *med, med_field chosen[FTG_QUANTITIES]);

#endif
