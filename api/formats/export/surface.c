/* The stored outer surface, with its vertices tied to a result's rows. export.h has the layout. */
#include "api/formats/export/stream.h"

enum { HEADER, POSITIONS, ROWS, TRIANGLES, LINES, END };
enum { SURFACE_VERSION = 1 };

static uint32_t count_of(const export_stream *stream, part_kind kind, size_t words) {
    return (uint32_t)(dataset_part_size(stream->source.dataset, kind) / (words * sizeof(uint32_t)));
}

static void put_header(export_stream *stream) {
    uint32_t words[] = {SURFACE_VERSION, count_of(stream, PART_SURFACE_POINTS, 1),
                        count_of(stream, PART_SURFACE_TRIANGLES, 3),
                        count_of(stream, PART_SURFACE_LINES, 2)};
    export_print(stream, "FTGS");
    export_put(stream, words, sizeof words);
    export_next_section(stream);
}

static void fill(export_stream *stream) {
    uint32_t rows[EXPORT_BATCH];
    switch (stream->section) {
    case HEADER:
        put_header(stream);
        break;
    case POSITIONS:
        export_copy_part(stream, PART_SURFACE_POSITIONS);
        break;
    case ROWS:
        export_put(stream, rows,
                   export_match_rows(stream, PART_SURFACE_POINTS, rows) * sizeof *rows);
        break;
    case TRIANGLES:
        export_copy_part(stream, PART_SURFACE_TRIANGLES);
        break;
    case LINES:
        export_copy_part(stream, PART_SURFACE_LINES);
        break;
    default:
        stream->ended = true;
    }
}

export_stream *export_surface(const export_source *source) {
    return export_new(source, fill);
}
