/* NumPy arrays (numpy.lib.format, versions 1 to 3): [points][steps][6] tensors, [points][steps]
 * scalars, or one signal. In C order that is the dataset's own layout, and streams straight in. */
#include "api/formats/import/model.h"
#include "api/formats/import/text.h"
#include "api/formats/read/readers.h"

#include <inttypes.h>
#include <math.h>

enum { MAX_AXES = 3, MAX_HEADER = 1 << 16, BATCH = 512 };

typedef struct {
    binary_type type;
    bool fortran_order;
    uint64_t points, steps;
    size_t width;
    region data;
} npy_array;

bool npy_recognise(span start) {
    return span_starts(start, "\x93NUMPY");
}

/* What follows a key of the header, which is a Python dictionary. */
static span value_of(span header, const char *key) {
    const char *at = memmem(header.start, span_length(header), key, strlen(key));
    at = at ? memchr(at, ':', (size_t)(header.end - at)) : NULL;
    return at ? span_trim((span){at + 1, header.end}) : span_of("");
}

static bool read_type(importer *im, span text, binary_type *type) {
    if (span_length(text) >= 5 && text.start[4] == text.start[0] &&
        span_among((span){text.start + 2, text.start + 4}, "f4|f8|i1|i2|i4|i8|u1|u2|u4|u8") &&
        text.start[2] >= 'a') {
        *type = (binary_type){text.start[2], (size_t)(text.start[3] - '0'), text.start[1] == '>'};
        return true;
    }
    return import_fail(im, "the array does not hold plain real numbers. Save it with "
                           "numpy.save(file, array.astype(float)).");
}

static bool read_shape(importer *im, span text, npy_array *array) {
    uint64_t axes[MAX_AXES] = {0, 0, 1};
    size_t count = 0;
    span list = text;
    span_next(&text, ')', &list);
    bool valid = span_starts(list, "(");
    for (span rest = {list.start + valid, list.end}, item; valid && span_next(&rest, ',', &item);) {
        int64_t length = 0;
        item = span_trim(item);
        if (item.start == item.end && !rest.start)
            break;
        valid = count < MAX_AXES && span_integer(item, &length) && length > 0;
        if (valid)
            axes[count++] = (uint64_t)length;
    }
    if (!valid || count == 0 ||
        (axes[2] != 1 && axes[2] != TENSOR_WIDTH && !import_option_text(im, "components")) ||
        axes[2] > 2 * TENSOR_WIDTH)
        return import_fail(im,
                           "the array's shape is %.*s). It must be (points, steps, 6) for tensors "
                           "or (points, steps) for scalars, and not empty.",
                           SPAN_SHOWN(list));
    array->points = count == 1 ? 1 : axes[0];
    array->steps = axes[count > 1];
    array->width = axes[2];
    if (count == 2 && array->steps == TENSOR_WIDTH)
        reply_note(im, "The array was read as scalars at 6 steps. For one point's tensors, give it "
                       "the shape (1, steps, 6).");
    return import_check_counts(im, array->points, array->steps);
}

static bool check_length(importer *im, const npy_array *array) {
    uint64_t size;
    if (__builtin_mul_overflow(array->points * array->steps, array->width * array->type.size,
                               &size) ||
        size > array->data.size)
        return import_fail(
            im, "the file is cut off in point %" PRIu64 " of %" PRIu64 ". Upload it again.",
            array->data.size / (array->steps * array->width * array->type.size) + 1, array->points);
    return size == array->data.size ||
           import_fail(im, "there is more after the array. Save one array to a file.");
}

static bool read_header(importer *im, npy_array *array) {
    char prefix[12];
    if (!region_read(im, im->source, 0, sizeof prefix, prefix))
        return false;
    if (!npy_recognise((span){prefix, prefix + sizeof prefix}) || prefix[6] < 1 || prefix[6] > 3)
        return import_fail(im, "the file is not a NumPy array of version 1, 2 or 3.");
    binary_type length_type = {'u', prefix[6] == 1 ? 2 : 4, false};
    uint64_t start = 8 + length_type.size, length = binary_bits(length_type, prefix + 8);
    if (length > MAX_HEADER)
        return import_fail(im, "the array's header is too long.");
    char *text = import_allocate(im, length + 1, 1);
    if (!text || !region_read(im, im->source, start, length, text))
        return false;
    span header = {text, text + length}, order = value_of(header, "fortran_order");
    array->fortran_order = span_starts(order, "True");
    array->data = region_part(im->source, start + length, UINT64_MAX);
    if (!array->fortran_order && !span_starts(order, "False"))
        return import_fail(im, "the array's header does not give its order.");
    return read_type(im, value_of(header, "descr"), &array->type) &&
           read_shape(im, value_of(header, "shape"), array) && check_length(im, array);
}

static bool refuse_cell(importer *im, const npy_array *array, uint64_t cell) {
    char id[24];
    snprintf(id, sizeof id, "%" PRIu64, cell / array->steps + 1);
    return import_fail_at(im, (fault){.point = id},
                          "a value of point %s at step %" PRIu64 " is not a finite number.", id,
                          cell % array->steps + 1);
}

static bool read_by_point(importer *im, const npy_array *array, const mapping *map) {
    input in;
    if (!input_open(im, array->data, &in) || !import_begin_dataset(im, array->points, array->steps))
        return false;
    dataset_begin_values(im->writer, map->quantity, map->width);
    reply_append(im, "fields", quantity_name(map->quantity));
    double raw[BATCH * 2 * TENSOR_WIDTH], values[BATCH * TENSOR_WIDTH] = {0};
    for (uint64_t done = 0, cells = array->points * array->steps; done < cells; done += BATCH) {
        size_t count = lesser(BATCH, cells - done);
        const char *bytes = input_take(&in, count * array->width * array->type.size);
        if (!bytes)
            return false;
        binary_numbers(array->type, bytes, count * array->width, raw);
        for (size_t i = 0; i < count; i++)
            mapping_apply(map, raw + i * array->width, values + i * map->width);
        for (size_t i = 0; i < count * map->width; i++)
            if (!isfinite(values[i]))
                return refuse_cell(im, array, done + i / map->width);
        dataset_write_numbers(im->writer, values, count * map->width);
    }
    return true;
}

/* In Fortran's order each component is a block of its own, in which the point varies fastest. */
static bool read_by_component(importer *im, const npy_array *array, const mapping *map) {
    model m = {.im = im, .steps = array->steps};
    input in[2 * TENSOR_WIDTH];
    uint64_t cells = array->points * array->steps, size = cells * array->type.size;
    for (size_t i = 0; i < array->width; i++)
        if (!input_open(im, region_part(array->data, i * size, size), &in[i]))
            return false;
    for (uint64_t cell = 0; cell < cells; cell++) {
        double raw[2 * TENSOR_WIDTH];
        for (size_t i = 0; i < array->width; i++) {
            const char *bytes = input_take(&in[i], array->type.size);
            if (!bytes)
                return false;
            binary_numbers(array->type, bytes, 1, &raw[i]);
        }
        grid_place place = {(uint32_t)(cell % array->points), (uint32_t)(cell / array->points), 0};
        if (!model_add(&m, map, place, raw))
            return false;
    }
    return model_write(&m);
}

bool npy_read(importer *im) {
    npy_array array = {0};
    if (import_option_is(im, "as", "channels"))
        return import_fail_at(im, (fault){.kind = FAULT_INVALID_OPTION, .option = "as"},
                              "an array has no names for channels. Upload them as a table.");
    if (!read_header(im, &array))
        return false;
    mapping map =
        mapping_empty(import_option_is(im, "as", "strain") ? FTG_STRAIN : FTG_STRESS, NULL);
    if (array.width == 1 && !import_option_text(im, "components")) {
        map.width = 1;
        map.from[0] = 0;
    } else if (!mapping_order(im, &map, array.width, "xx,yy,zz,xy,xz,yz")) {
        return false;
    }
    return mapping_settle(im, &map) &&
           (array.fortran_order ? read_by_component : read_by_point)(im, &array, &map);
}
