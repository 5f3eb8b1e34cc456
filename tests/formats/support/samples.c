/* Writes the sample history from each format's own description. No code is shared with the readers.
 */
#include "tests/formats/support/samples.h"

#include <criterion/criterion.h>
#include <stdint.h>
#include <string.h>
#include <zlib.h>

/* Both CalculiX and VTK end with xy, yz, xz. */
static const int solver_order[6] = {0, 1, 2, 3, 5, 4};

double sample_value(ftg_quantity quantity, int point, int step, int component) {
    double size = 100 * (component + 1) + 10 * point + step + 0.5;
    return (step == 1 ? -size : size) / (quantity == FTG_STRESS ? 1 : 2);
}

double sample_position(int point, int axis) {
    return point == axis + 1;
}

double sample_time(int step) {
    return 0.5 * (step + 1);
}

bytes sample_table(const char *header, char delimiter, const char *order, double shear) {
    FILE *out = begin_bytes();
    fprintf(out, "%s\n", header);
    for (int step = 0; step < SAMPLE_STEPS; step++) {
        for (int point = 0; point < SAMPLE_POINTS; point++) {
            fprintf(out, "%d%c%g", SAMPLE_FIRST_ID + point, delimiter, sample_time(step));
            for (int i = 0; i < (shear ? 12 : 6); i++) {
                int component = order[i % 6] - '0';
                double value =
                    sample_value(i < 6 ? FTG_STRESS : FTG_STRAIN, point, step, component);
                fprintf(out, "%c%g", delimiter, i >= 6 && component >= 3 ? shear * value : value);
            }
            fputc('\n', out);
        }
    }
    return end_bytes(out);
}

/* ---- CalculiX ---- */

static void frd_record(FILE *out, frd_style style, int point, const double *values, int count) {
    int32_t id = SAMPLE_FIRST_ID + point;
    if (style == FRD_BINARY)
        fwrite(&id, sizeof id, 1, out);
    else
        fprintf(out, " -1%10d", id);
    for (int i = 0; i < count; i++) {
        char number[32];
        int length = snprintf(number, sizeof number, "%.5E", values[i]);
        if (style == FRD_TEXT)
            fprintf(out, "%12s", number);
        else if (style == FRD_WINDOWS)
            fprintf(out, "%.*s0%s", length - 2, number, number + length - 2);
        else if (count == 3)
            fwrite(&values[i], sizeof(double), 1, out);
        else
            fwrite(&(float){(float)values[i]}, sizeof(float), 1, out);
    }
    if (style != FRD_BINARY)
        fputs(point == SAMPLE_POINTS - 1 ? "\n -3\n" : "\n", out);
}

static void frd_field(FILE *out, frd_style style, int step, const char *name,
                      ftg_quantity quantity) {
    static const char *const axes[] = {"XX", "YY", "ZZ", "XY", "YZ", "ZX"};
    fprintf(out, "    1PSTEP%26d\n  100CL%5d%12.9f%12d%22d%5d%12d\n -4  %-8s    7    1\n", step + 1,
            101 + step, sample_time(step), SAMPLE_POINTS, 0, step + 1, style == FRD_BINARY ? 2 : 1,
            name);
    for (int i = 0; i < 6; i++)
        fprintf(out, " -5  %c%s         1    4    1    1\n", quantity ? 'E' : 'S', axes[i]);
    fputs(" -5  ALL         1    2    0    0    1ALL\n", out);
    for (int point = 0; point < SAMPLE_POINTS; point++) {
        double values[6];
        for (int i = 0; i < 6; i++)
            values[i] = sample_value(quantity, point, step, solver_order[i]);
        frd_record(out, style, point, values, 6);
    }
}

bytes sample_frd(frd_style style) {
    bool binary = style == FRD_BINARY;
    FILE *out = begin_bytes();
    fprintf(out, "    1C\n    1UPGM               CalculiX\n    2C%30d%38d\n", SAMPLE_POINTS,
            binary ? 3 : 1);
    for (int point = 0; point < SAMPLE_POINTS; point++)
        frd_record(out, style, point,
                   (double[]){sample_position(point, 0), sample_position(point, 1),
                              sample_position(point, 2)},
                   3);
    fprintf(out, "    3C%30d%38d\n", 1, binary ? 2 : 1);
    if (binary)
        fwrite((int32_t[]){1, 3, 0, 1, 11, 12, 13, 14}, sizeof(int32_t), 8, out);
    else
        fprintf(out, " -1%10d    3    0    1\n -2%10d%10d%10d%10d\n -3\n", 1, 11, 12, 13, 14);
    for (int step = 0; step < SAMPLE_STEPS; step++) {
        frd_field(out, style, step, "STRESS", FTG_STRESS);
        frd_field(out, style, step, "ZZSTR", FTG_STRAIN);
        frd_field(out, style, step, "TOSTRAIN", FTG_STRAIN);
    }
    fputs(" 9999\n", out);
    return end_bytes(out);
}

/* ---- NumPy ---- */

bytes npy_file(const char *type, bool fortran_order, const char *shape, const void *data,
               size_t size) {
    bytes header = printed("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", type,
                           fortran_order ? "True" : "False", shape);
    FILE *out = begin_bytes();
    fwrite("\x93NUMPY\1\0\x76\0", 1, 10, out);
    fprintf(out, "%-117s\n", header.data);
    fwrite(data, 1, size, out);
    return end_bytes(out);
}

bytes sample_npy(void) {
    double values[SAMPLE_POINTS * SAMPLE_STEPS * 6];
    for (int i = 0; i < SAMPLE_POINTS * SAMPLE_STEPS * 6; i++)
        values[i] = sample_value(FTG_STRESS, i / 18, i / 6 % 3, i % 6);
    return npy_file("<f8", false, "(4, 3, 6)", values, sizeof values);
}

/* ---- VTK ---- */

typedef struct {
    vtu_style style;
    FILE *markup, *appended;
} vtu_out;

static void put_word(FILE *out, const void *word, size_t size, bool big_endian) {
    for (size_t i = 0; i < size; i++)
        fwrite((const char *)word + (big_endian ? size - 1 - i : i), 1, 1, out);
}

static void put_encoded(FILE *out, bytes data, bool raw) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    if (raw)
        fwrite(data.data, 1, data.size, out);
    for (size_t at = 0; !raw && at < data.size; at += 3) {
        unsigned bits = 0;
        for (size_t i = at; i < at + 3; i++)
            bits = bits << 8 | (i < data.size ? (unsigned char)data.data[i] : 0);
        for (size_t i = 0; i < 4; i++)
            fputc(at + i <= data.size ? digits[bits >> (18 - 6 * i) & 63] : '=', out);
    }
}

static void put_binary(FILE *out, vtu_style style, bytes data) {
    enum { BLOCK = 40 };
    size_t word = style.wide_header ? 8 : 4;
    FILE *head = begin_bytes(), *body = begin_bytes();
    uint64_t counts[] = {style.compressed ? (data.size + BLOCK - 1) / BLOCK : data.size, BLOCK,
                         data.size % BLOCK};
    for (int i = 0; i < (style.compressed ? 3 : 1); i++)
        put_word(head, &counts[i], word, style.big_endian);
    for (size_t at = 0; style.compressed && at < data.size; at += BLOCK) {
        Bytef packed[2 * BLOCK];
        uLongf size = sizeof packed;
        compress(packed, &size, (Bytef *)data.data + at,
                 data.size - at < BLOCK ? data.size - at : BLOCK);
        fwrite(packed, 1, size, body);
        put_word(head, &(uint64_t){size}, word, style.big_endian);
    }
    if (!style.compressed)
        fwrite(data.data, 1, data.size, head);
    put_encoded(out, end_bytes(head), strcmp(style.format, "raw") == 0);
    put_encoded(out, end_bytes(body), strcmp(style.format, "raw") == 0);
}

/* Arrays of one component are integers. */
static void put_array(const vtu_out *vtu, const char *name, int width, const double *values,
                      int count) {
    bool is_text = strcmp(vtu->style.format, "ascii") == 0;
    FILE *data = begin_bytes();
    for (int i = 0; i < count; i++) {
        if (is_text)
            fprintf(data, "%g%c", values[i], (i + 1) % width ? ' ' : '\n');
        else if (width == 1)
            put_word(data, &(int32_t){(int32_t)values[i]}, 4, vtu->style.big_endian);
        else
            put_word(data, &values[i], 8, vtu->style.big_endian);
    }
    fprintf(vtu->markup, "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" ",
            width == 1 ? "Int32" : "Float64", name, width);
    if (is_text) {
        fprintf(vtu->markup, "format=\"ascii\">\n%s", end_bytes(data).data);
    } else if (strcmp(vtu->style.format, "binary") == 0) {
        fputs("format=\"binary\">\n", vtu->markup);
        put_binary(vtu->markup, vtu->style, end_bytes(data));
    } else {
        fprintf(vtu->markup, "format=\"appended\" offset=\"%ld\">", ftell(vtu->appended));
        put_binary(vtu->appended, vtu->style, end_bytes(data));
    }
    fputs("<InformationKey><Value>1</Value></InformationKey></DataArray>\n", vtu->markup);
}

static void put_tensors(const vtu_out *vtu, const char *name, ftg_quantity quantity, int step) {
    double values[SAMPLE_POINTS * 6];
    for (int i = 0; i < SAMPLE_POINTS * 6; i++)
        values[i] = sample_value(quantity, i / 6, step, solver_order[i % 6]);
    put_array(vtu, name, 6, values, SAMPLE_POINTS * 6);
}

bytes sample_vtu(vtu_style style, int step) {
    vtu_out vtu = {style, begin_bytes(), begin_bytes()};
    fprintf(vtu.markup,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" byte_order=\"%sEndian\" "
            "header_type=\"UInt%d\"%s>\n<UnstructuredGrid><Piece NumberOfPoints=\"4\" "
            "NumberOfCells=\"1\">\n<PointData>\n",
            style.big_endian ? "Big" : "Little", style.wide_header ? 64 : 32,
            style.compressed ? " compressor=\"vtkZLibDataCompressor\"" : "");
    for (int i = SAMPLE_STEPS; i-- > 0;) {
        if (step < 0 || step == i) {
            put_tensors(&vtu, step < 0 ? printed("stress_%d", 9 + i).data : "S", FTG_STRESS, i);
            put_tensors(&vtu, step < 0 ? printed("strain_%d", 9 + i).data : "E", FTG_STRAIN, i);
        }
    }
    put_array(&vtu, "node_id", 1, (double[]){11, 12, 13, 14}, 4);
    fputs("</PointData><Points>\n", vtu.markup);
    put_array(&vtu, "Points", 3, (double[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, 12);
    fputs("</Points><Cells>\n", vtu.markup);
    put_array(&vtu, "connectivity", 1, (double[]){0, 1, 2, 3}, 4);
    put_array(&vtu, "offsets", 1, (double[]){4}, 1);
    put_array(&vtu, "types", 1, (double[]){10}, 1);
    fputs("</Cells></Piece></UnstructuredGrid>\n", vtu.markup);
    bytes appended = end_bytes(vtu.appended);
    if (appended.size) {
        fprintf(vtu.markup, "<AppendedData encoding=\"%s\">\n _", style.format);
        fwrite(appended.data, 1, appended.size, vtu.markup);
        fputs("\n</AppendedData>\n", vtu.markup);
    }
    fputs("</VTKFile>\n", vtu.markup);
    return end_bytes(vtu.markup);
}

bytes sample_series(bool as_zip) {
    bytes list = text("<VTKFile type=\"Collection\"><Collection>\n"
                      "<DataSet timestep=\"1.5\" file=\"steps/a.vtu\"/>\n"
                      "<DataSet timestep=\"0.5\" file=\"./steps\\b.vtu\"/>\n"
                      "<DataSet timestep=\"1\" file=\"../c.vtu\"/>\n</Collection></VTKFile>\n");
    member members[] = {
        {"run/steps/a.vtu", sample_vtu((vtu_style){.format = "ascii"}, 2), NULL},
        {"run/steps/b.vtu", sample_vtu((vtu_style){.format = "raw", .compressed = true}, 0), NULL},
        {"c.vtu", sample_vtu((vtu_style){.format = "binary"}, 1), NULL},
        {"__MACOSX/run/._all.pvd", text("junk"), NULL},
        {"run/all.pvd", list, NULL},
    };
    return archived(as_zip, members, sizeof members / sizeof *members);
}
