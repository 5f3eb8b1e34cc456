/* HDF5 has three ways to reach another file (external links, external storage and virtual
 * datasets) and can load plugins. All four are shut here. */
#include "api/formats/read/med/hdf.h"

#include "api/formats/import/text.h"

#include <hdf5.h>

enum { MAX_TEXT = 1 << 20, MAX_NAMES = 1000000 };

static bool refuse_outside(importer *im) {
    return import_fail(im, "the file refers to data in another file. Write it again as one file.");
}

static bool refuse_array(const hdf_file *file, const hdf_path *path) {
    return import_fail(
        file->im, "the MED file's array %s is missing, damaged or of the wrong size.", path->text);
}

static herr_t on_external_link(const char *file, const char *group, const char *target,
                               const char *object, unsigned *flags, hid_t access, void *im) {
    (void)file, (void)group, (void)target, (void)object, (void)access;
    *flags = H5F_ACC_RDONLY;
    refuse_outside(im);
    return -1;
}

bool hdf_open(importer *im, hdf_file *file) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    H5PLset_loading_state(0);
    *file = (hdf_file){.im = im, .file = H5I_INVALID_HID, .links = H5Pcreate(H5P_DATASET_ACCESS)};
    /* The file may be a scratch file with no name, which only the stdio driver will open. */
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", im->source.descriptor);
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    if (H5Pset_elink_cb(file->links, on_external_link, im) >= 0 && H5Pset_fapl_stdio(access) >= 0)
        file->file = H5Fopen(path, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    return file->file >= 0 ||
           import_fail(im, "the file is cut off or damaged, or is not HDF5, as a MED file is.");
}

void hdf_close(hdf_file *file) {
    H5Fclose(file->file);
    H5Pclose(file->links);
}

hdf_path hdf_join(const hdf_path *parent, const char *name) {
    hdf_path path;
    if (snprintf(path.text, sizeof path.text, "%s/%s", parent ? parent->text : "", name) >=
        HDF_PATH_SIZE)
        return (hdf_path){"/(a path that is too long)"};
    return path;
}

bool hdf_exists(const hdf_file *file, const hdf_path *path) {
    return H5Lexists(file->file, path->text, file->links) > 0;
}

typedef struct {
    importer *im;
    vector *names;
} listing;

static herr_t on_name(hid_t group, const char *name, const H5L_info_t *link, void *context) {
    const listing *list = context;
    (void)group, (void)link;
    char **slot = list->names->count < MAX_NAMES
                      ? vector_extend(list->im, list->names, 1, sizeof *slot)
                      : NULL;
    if (slot)
        *slot = import_allocate(list->im, strlen(name) + 1, 1);
    if (!slot || !*slot)
        return -1;
    memcpy(*slot, name, strlen(name) + 1);
    return 0;
}

bool hdf_list(const hdf_file *file, const hdf_path *path, vector *names) {
    if (!hdf_exists(file, path))
        return import_ok(file->im);
    return H5Literate_by_name(file->file, path->text, H5_INDEX_NAME, H5_ITER_INC, NULL, on_name,
                              &(listing){file->im, names}, file->links) >= 0 ||
           import_fail(file->im, "the MED file's group %s is damaged.", path->text);
}

/* ---- Attributes ---- */

static hid_t open_single(const hdf_file *file, const hdf_path *path, const char *name) {
    hid_t attribute = H5Aopen_by_name(file->file, path->text, name, H5P_DEFAULT, file->links);
    hid_t space = H5Aget_space(attribute);
    bool is_single = H5Sget_simple_extent_npoints(space) == 1;
    H5Sclose(space);
    if (!is_single)
        H5Aclose(attribute);
    return is_single ? attribute : H5I_INVALID_HID;
}

double hdf_number(const hdf_file *file, const hdf_path *path, const char *name, double fallback) {
    double value;
    hid_t attribute = open_single(file, path, name);
    bool is_read = H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) >= 0;
    H5Aclose(attribute);
    return is_read ? value : fallback;
}

char *hdf_text(const hdf_file *file, const hdf_path *path, const char *name) {
    hid_t attribute = open_single(file, path, name), type = H5Aget_type(attribute);
    bool is_text = H5Tget_class(type) == H5T_STRING, is_variable = H5Tis_variable_str(type) > 0;
    char *held = NULL;
    if (is_variable && H5Aread(attribute, type, &held) < 0)
        held = NULL;
    size_t size = held ? strlen(held) : is_text && !is_variable ? H5Tget_size(type) : 0;
    size = size > MAX_TEXT ? 0 : size;
    char *text = import_allocate(file->im, size + 1, 1);
    if (text && held)
        memcpy(text, held, size);
    else if (text && size > 0 && H5Aread(attribute, type, text) < 0)
        *text = '\0';
    H5free_memory(held);
    H5Tclose(type);
    H5Aclose(attribute);
    return text;
}

/* ---- Arrays ---- */

/* An array that was never written would read as zeros. */
static hid_t open_array(const hdf_file *file, const hdf_path *path, uint64_t *length) {
    hid_t array = H5Dopen2(file->file, path->text, file->links),
          making = H5Dget_create_plist(array);
    bool is_inside =
        array < 0 || (H5Pget_layout(making) != H5D_VIRTUAL && H5Pget_external_count(making) == 0);
    H5Pclose(making);
    hid_t space = is_inside ? H5Dget_space(array) : H5I_INVALID_HID;
    hsize_t size = 0;
    bool is_sound = H5Sget_simple_extent_ndims(space) == 1 &&
                    H5Sget_simple_extent_dims(space, &size, NULL) == 1 &&
                    (size == 0 || H5Dget_storage_size(array) > 0);
    H5Sclose(space);
    *length = size;
    if (is_sound && import_check_size(file->im, size))
        return array;
    H5Dclose(array);
    (void)(is_inside ? refuse_array(file, path) : refuse_outside(file->im));
    return H5I_INVALID_HID;
}

bool hdf_length(const hdf_file *file, const hdf_path *path, uint64_t *length) {
    return H5Dclose(open_array(file, path, length)) >= 0;
}

static bool read_slab(const hdf_file *file, hid_t array, hid_t type, hsize_t first, hsize_t count,
                      void *items) {
    hid_t stored = H5Dget_space(array), memory = H5Screate_simple(1, &count, NULL);
    bool ok = count == 0 ||
              (H5Sselect_hyperslab(stored, H5S_SELECT_SET, &first, NULL, &count, NULL) >= 0 &&
               H5Dread(array, type, memory, stored, H5P_DEFAULT, items) >= 0);
    H5Sclose(memory);
    H5Sclose(stored);
    return ok && import_ok(file->im);
}

bool hdf_read(const hdf_file *file, const hdf_path *path, uint64_t first, size_t count,
              double *numbers) {
    uint64_t length;
    hid_t array = open_array(file, path, &length);
    /* Counted at the smallest size that a file would give them. */
    bool ok = array >= 0 && first + count <= length &&
              import_spend(file->im, count * sizeof(float)) &&
              read_slab(file, array, H5T_NATIVE_DOUBLE, first, count, numbers);
    H5Dclose(array);
    return ok || refuse_array(file, path);
}

static void *load(const hdf_file *file, const hdf_path *path, hid_t type, uint64_t expected) {
    uint64_t length;
    hid_t array = open_array(file, path, &length);
    void *items = NULL;
    if (array >= 0 && length == expected && import_spend(file->im, length * H5Tget_size(type)))
        items = import_allocate(file->im, length + 1, H5Tget_size(type));
    bool ok = items && read_slab(file, array, type, 0, length, items);
    H5Dclose(array);
    return ok || refuse_array(file, path) ? items : NULL;
}

double *hdf_load_numbers(const hdf_file *file, const hdf_path *path, uint64_t length) {
    return load(file, path, H5T_NATIVE_DOUBLE, length);
}

int32_t *hdf_load_integers(const hdf_file *file, const hdf_path *path, uint64_t length) {
    return load(file, path, H5T_NATIVE_INT32, length);
}

/* MED stores each name as an array of bytes, and older versions all of them as one run. */
char *hdf_load_names(const hdf_file *file, const hdf_path *path, size_t width, uint64_t *count) {
    uint64_t length;
    hid_t array = open_array(file, path, &length), type = H5Dget_type(array);
    size_t size = H5Tget_size(type);
    bool is_plain = (size == width || size == 1) && H5Tdetect_class(type, H5T_VLEN) == 0;
    char *names = is_plain ? load(file, path, type, length) : NULL;
    *count = length * size / width;
    H5Tclose(type);
    H5Dclose(array);
    return names || refuse_array(file, path) ? names : NULL;
}
