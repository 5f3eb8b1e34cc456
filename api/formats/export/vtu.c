/* A result on its mesh, as a VTK unstructured grid with raw appended arrays. Their sizes are known
 * beforehand, so the XML goes first and the arrays follow as they are read. */
#include "api/formats/export/stream.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The arrays are these, then the fields, then the ids if they are integers. */
static const struct {
    const char *before, *type, *name;
    size_t width;
    part_kind part;
} mesh_arrays[] = {
    {"<Points>\n", "Float64", "Points", 3, PART_NODES},
    {"</Points>\n<Cells>\n", "Int32", "connectivity", 1, PART_CONNECTIVITY},
    {"", "Int64", "offsets", 1, PART_CELL_ENDS},
    {"", "UInt8", "types", 1, PART_CELL_TYPES},
};
enum { MESH_ARRAYS = sizeof mesh_arrays / sizeof *mesh_arrays };

static uint64_t node_count(const export_stream *stream) {
    return dataset_part_size(stream->source.dataset, PART_NODE_POINTS) / sizeof(uint32_t);
}

static size_t array_count(const export_stream *stream) {
    return MESH_ARRAYS + stream->source.field_count +
           (dataset_shape_of(stream->source.dataset)->longest_text_id == 0);
}

/* NULL for the ids. */
static const ftg_field *field_of(const export_stream *stream, size_t array) {
    size_t field = array - MESH_ARRAYS;
    return field < stream->source.field_count ? &stream->fields[field] : NULL;
}

static uint64_t array_size(const export_stream *stream, size_t array) {
    if (array < MESH_ARRAYS)
        return dataset_part_size(stream->source.dataset, mesh_arrays[array].part);
    const ftg_field *field = field_of(stream, array);
    return node_count(stream) * (field ? field->width : 1) * sizeof(double);
}

static void declare(export_stream *stream, const char *type, const char *name, size_t width,
                    uint64_t offset) {
    export_print(stream, "<DataArray type=\"%s\" Name=\"%s\"", type, name);
    if (width > 1)
        export_print(stream, " NumberOfComponents=\"%zu\"", width);
    export_print(stream, " format=\"appended\" offset=\"%" PRIu64 "\"/>\n", offset);
}

static void put_header(export_stream *stream) {
    export_print(stream,
                 "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                 "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n"
                 "<Piece NumberOfPoints=\"%" PRIu64 "\" NumberOfCells=\"%" PRIu64 "\">\n",
                 node_count(stream), dataset_part_size(stream->source.dataset, PART_CELL_TYPES));
    uint64_t offset = 0;
    size_t array = 0;
    for (; array < MESH_ARRAYS; offset += sizeof offset + array_size(stream, array++)) {
        export_print(stream, "%s", mesh_arrays[array].before);
        declare(stream, mesh_arrays[array].type, mesh_arrays[array].name, mesh_arrays[array].width,
                offset);
    }
    export_print(stream, "</Cells>\n<PointData>\n");
    for (; array < array_count(stream); offset += sizeof offset + array_size(stream, array++)) {
        const ftg_field *field = field_of(stream, array);
        if (field)
            declare(stream, "Float64", field->name, field->width, offset);
        else
            declare(stream, "Int64", "id", 1, offset);
    }
    export_print(stream, "</PointData>\n</Piece>\n</UnstructuredGrid>\n"
                         "<AppendedData encoding=\"raw\">\n_");
}

static void put_node_values(export_stream *stream, size_t array) {
    static const double no_value = NAN;
    static const int64_t no_id = -1;
    uint32_t rows[EXPORT_BATCH];
    size_t count = export_match_rows(stream, PART_NODE_POINTS, rows);
    const ftg_field *field = field_of(stream, array);
    if (count == 0 || !(field ? export_load_field(stream, array - MESH_ARRAYS, stream->values)
                              : export_load_ids(stream)))
        return;
    for (size_t i = 0; i < count; i++) {
        bool absent = rows[i] == DATASET_NONE;
        size_t at = rows[i] - stream->first;
        if (!field)
            export_put(stream, absent ? &no_id : &stream->ids[at].number, sizeof no_id);
        for (size_t j = 0; field && j < field->width; j++)
            export_put(stream, absent ? &no_value : &stream->values[at * field->width + j],
                       sizeof no_value);
    }
}

/* After the header, each array takes two sections: its size, and its content. */
static void fill(export_stream *stream) {
    size_t array = (stream->section - 1) / 2;
    if (stream->section == 0) {
        put_header(stream);
        export_next_section(stream);
    } else if (array == array_count(stream)) {
        export_print(stream, "\n</AppendedData>\n</VTKFile>\n");
        stream->ended = true;
    } else if (stream->section % 2 == 1) {
        export_put(stream, &(uint64_t){array_size(stream, array)}, sizeof(uint64_t));
        export_next_section(stream);
    } else if (array < MESH_ARRAYS) {
        export_copy_part(stream, mesh_arrays[array].part);
    } else {
        put_node_values(stream, array);
    }
}

export_stream *export_vtu(const export_source *source) {
    return export_new(source, fill);
}
