/* A result in NumPy's format, version 1.0: a table of records, or one field as a plain array. */
#include "api/formats/export/stream.h"

#include <inttypes.h>

enum { PREFIX_SIZE = 10, ALIGNMENT = 64, INTEGER_LETTERS = 20 };

static void begin_header(export_stream *stream) {
    export_put(stream, "\x93NUMPY\x01\0\0\0", PREFIX_SIZE);
    export_print(stream, "{'descr': ");
}

static void end_header(export_stream *stream, size_t width) {
    export_print(stream, ", 'fortran_order': False, 'shape': (%zu,", stream->source.rows);
    if (width > 1)
        export_print(stream, " %zu", width);
    export_print(stream, "), }");
    export_print(stream, "%*s\n", (int)(ALIGNMENT - 1 - stream->size % ALIGNMENT), "");
    if (stream->failed)
        return;
    size_t length = stream->size - PREFIX_SIZE;
    stream->buffer[PREFIX_SIZE - 2] = (char)(length & 0xFF);
    stream->buffer[PREFIX_SIZE - 1] = (char)(length >> 8);
    export_next_section(stream);
}

/* 0 where the ids are integers. Otherwise integers among them are spelt out, and must fit too. */
static size_t id_letters(const export_stream *stream) {
    size_t longest = dataset_shape_of(stream->source.dataset)->longest_text_id;
    return longest && longest < INTEGER_LETTERS ? INTEGER_LETTERS : longest;
}

static void put_table_header(export_stream *stream) {
    begin_header(stream);
    if (id_letters(stream))
        export_print(stream, "[('id', '<U%zu')", id_letters(stream));
    else
        export_print(stream, "[('id', '<i8')");
    for (size_t i = 0; i < stream->source.field_count; i++) {
        export_print(stream, ", ('%s', '<f8'", stream->fields[i].name);
        if (stream->fields[i].width > 1)
            export_print(stream, ", (%zu,)", stream->fields[i].width);
        export_print(stream, ")");
    }
    export_print(stream, "]");
    end_header(stream, 1);
}

/* NumPy's text is UTF-32, padded with zeros. */
static void put_text(export_stream *stream, const char *text, size_t letters) {
    uint32_t wide[DATASET_ID_MAX] = {0};
    const unsigned char *at = (const unsigned char *)text;
    for (size_t i = 0; i < letters && *at; i++) {
        unsigned lead = *at++, more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
        wide[i] = more ? lead & (0x3FU >> more) : lead;
        for (; more > 0 && *at; more--)
            wide[i] = wide[i] << 6 | (*at++ & 0x3FU);
    }
    export_put(stream, wide, letters * sizeof *wide);
}

static void put_record(export_stream *stream, size_t row, size_t letters) {
    dataset_id *id = &stream->ids[row];
    if (letters && !id->text[0])
        snprintf(id->text, sizeof id->text, "%" PRId64, id->number);
    if (letters)
        put_text(stream, id->text, letters);
    else
        export_put(stream, &id->number, sizeof id->number);
    const double *values = stream->values;
    for (size_t i = 0; i < stream->source.field_count; i++) {
        size_t width = stream->fields[i].width;
        export_put(stream, values + row * width, width * sizeof *values);
        values += EXPORT_BATCH * width;
    }
}

static void fill_table(export_stream *stream) {
    if (stream->section == 0)
        put_table_header(stream);
    else if (export_load_table(stream))
        for (size_t row = 0; row < stream->count; row++)
            put_record(stream, row, id_letters(stream));
}

static void fill_field(export_stream *stream) {
    if (stream->source.field_count == 0) {
        stream->failed = true;
    } else if (stream->section == 0) {
        begin_header(stream);
        export_print(stream, "'<f8'");
        end_header(stream, stream->fields[0].width);
    } else if (export_load_next_rows(stream) && export_load_field(stream, 0, stream->values)) {
        export_put(stream, stream->values,
                   stream->count * stream->fields[0].width * sizeof(double));
    } else {
        stream->ended = true;
    }
}

export_stream *export_npy(const export_source *source) {
    return export_new(source, fill_table);
}

export_stream *export_npy_field(const export_source *source) {
    return export_new(source, fill_field);
}
