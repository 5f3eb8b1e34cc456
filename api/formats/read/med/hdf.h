/* The little of HDF5 that a MED file needs, by path, and confined to the one file. */
#ifndef FORMATS_HDF_H
#define FORMATS_HDF_H

#include "api/formats/import/importer.h"

enum { HDF_PATH_SIZE = 512 };

typedef struct {
    char text[HDF_PATH_SIZE];
} hdf_path;

typedef struct {
    importer *im;
    int64_t file, links;
} hdf_file;

/* The file is to be closed even if it did not open. */
bool hdf_open(importer *im, hdf_file *file);
void hdf_close(hdf_file *file);

hdf_path hdf_join(const hdf_path *parent, const char *name);
bool hdf_exists(const hdf_file *file, const hdf_path *path);
/* Adds the names in a group, as `char *`, in alphabetical order. An absent group has none. */
bool hdf_list(const hdf_file *file, const hdf_path *path, vector *names);

/* An absent attribute gives the fallback, or an empty text. */
double hdf_number(const hdf_file *file, const hdf_path *path, const char *name, double fallback);
char *hdf_text(const hdf_file *file, const hdf_path *path, const char *name);

/* Arrays have one dimension. This gives the length, and refuses one that is absent. */
bool hdf_length(const hdf_file *file, const hdf_path *path, uint64_t *length);
bool hdf_read(const hdf_file *file, const hdf_path *path, uint64_t first, size_t count,
              double *numbers);
/* A whole array, which must have this length. */
double *hdf_load_numbers(const hdf_file *file, const hdf_path *path, uint64_t length);
int32_t *hdf_load_integers(const hdf_file *file, const hdf_path *path, uint64_t length);
/* Names of `width` bytes each, end to end. */
char *hdf_load_names(const hdf_file *file, const hdf_path *path, size_t width, uint64_t *count);

#endif
