/* A result as CSV (RFC 4180, with plain line feeds), safe to open in a spreadsheet. */
#include "api/formats/export/stream.h"
#include "api/formats/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void put_header(export_stream *stream) {
    export_print(stream, "id");
    for (size_t i = 0; i < stream->source.field_count; i++) {
        const ftg_field *field = &stream->fields[i];
        for (size_t j = 0; j < field->width; j++) {
            export_print(stream, ",%s", field->name);
            if (field->width == 3)
                export_print(stream, "_%c", "xyz"[j]);
            else if (field->width > 1)
                export_print(stream, "_%zu", j + 1);
        }
    }
    export_print(stream, "\n");
}

static bool starts_formula(const char *text) {
    text += strspn(text, " ");
    return *text && strchr("=+-@\t\r\n", *text);
}

/* A spreadsheet takes a cell that starts with an apostrophe as text. One that is set to split at
 * semicolons or tabs starts a cell there too, whatever the quotes say. */
static void put_text(export_stream *stream, const char *text) {
    bool quoted = strpbrk(text, ",;\"\t\r\n") || starts_formula(text);
    export_put(stream, "\"", quoted);
    for (const char *at = text; *at; at++) {
        if ((at == text || strchr(";\t\r\n", at[-1])) && starts_formula(at + strspn(at, "\"")))
            export_put(stream, "'", 1);
        export_put(stream, "\"", *at == '"');
        export_put(stream, at, 1);
    }
    export_put(stream, "\"", quoted);
}

static void put_row(export_stream *stream, size_t row) {
    if (stream->ids[row].text[0])
        put_text(stream, stream->ids[row].text);
    else
        export_print(stream, "%" PRId64, stream->ids[row].number);
    char *out = export_reserve(stream, stream->row_width * (NUMBER_TEXT_SIZE + 1) + 1);
    if (!out)
        return;
    const double *values = stream->values;
    for (size_t i = 0; i < stream->source.field_count; i++) {
        size_t width = stream->fields[i].width;
        for (size_t j = 0; j < width; j++) {
            *out++ = ',';
            if (!isnan(values[row * width + j]))
                out += number_print(values[row * width + j], out);
        }
        values += EXPORT_BATCH * width;
    }
    *out++ = '\n';
    stream->size = (size_t)(out - stream->buffer);
}

static void fill(export_stream *stream) {
    if (stream->section == 0) {
        put_header(stream);
        export_next_section(stream);
    } else if (export_load_table(stream)) {
        for (size_t row = 0; row < stream->count; row++)
            put_row(stream, row);
    }
}

export_stream *export_csv(const export_source *source) {
    return export_new(source, fill);
}
