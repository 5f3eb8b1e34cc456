/* The outer surface, which is all that a viewer needs of a solid: the faces that no two cells
 * share, cut into triangles that keep the nodes on their edges, with only the nodes they use.
 * Faces are matched in a hash table, a share of them at a time so that it stays small. */
#include "api/formats/mesh/mesh.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_PASSES = 16 };

typedef struct {
    uint32_t joints[4]; /* Rising; a triangle's last is DATASET_NONE. */
    uint64_t number;    /* Of the first face that had them, from 1; 0 in an empty slot. */
} face_slot;

typedef struct {
    importer *im;
    mesh *m;
    input *cells;
    uint64_t *hidden;  /* A bit for each face. */
    uint64_t *used;    /* A bit for each node. */
    uint32_t *earlier; /* For each word of `used`, how many are used before it. */
    spool triangles, lines;
} surface;

static void set_bit(uint64_t *bits, uint64_t index) {
    bits[index / 64] |= 1ULL << (index % 64);
}

static bool bit(const uint64_t *bits, uint64_t index) {
    return bits[index / 64] >> (index % 64) & 1;
}

/* ---- Shared faces ---- */

static uint64_t identify(const mesh_cell *cell, const char *face, uint32_t joints[4]) {
    joints[3] = DATASET_NONE;
    for (size_t i = 0; face[i]; i++) {
        uint32_t joint = cell->joints[face[i] - '0'];
        size_t at = i;
        for (; at > 0 && joints[at - 1] > joint; at--)
            joints[at] = joints[at - 1];
        joints[at] = joint;
    }
    uint64_t hash = 0;
    for (size_t i = 0; i < 4; i++) {
        hash = (hash + joints[i]) * 0x9E3779B97F4A7C15;
        hash ^= hash >> 29;
    }
    return hash;
}

static void hide_shared(surface *s, face_slot *slots, size_t count, size_t pass, size_t passes) {
    uint64_t number = 0;
    size_t vacant = count;
    memset(slots, 0, count * sizeof *slots);
    input_seek(s->cells, 0);
    for (mesh_cell cell; mesh_next_cell(s->cells, &cell);) {
        for (const char *const *face = shape_of(cell.type)->outline->faces; *face; face++) {
            face_slot entry = {.number = ++number};
            uint64_t hash = identify(&cell, *face, entry.joints);
            if ((hash >> 48) * passes >> 16 != pass)
                continue;
            size_t at = (uint32_t)hash * (uint64_t)count >> 32;
            while (slots[at].number &&
                   memcmp(slots[at].joints, entry.joints, sizeof entry.joints) != 0)
                at = at + 1 == count ? 0 : at + 1;
            if (slots[at].number) {
                set_bit(s->hidden, slots[at].number);
                set_bit(s->hidden, number);
            } else if (vacant > 1) {
                slots[at] = entry;
                vacant--;
            }
        }
    }
}

static bool find_hidden(surface *s) {
    uint64_t faces = s->m->face_count;
    size_t passes =
        lesser(faces * sizeof(face_slot) / (2 * s->im->limits.sort_bytes) + 1, MAX_PASSES);
    size_t count = faces / passes * 5 / 4 + 256;
    face_slot *slots = import_allocate(s->im, count, sizeof *slots);
    for (size_t pass = 0; slots && pass < passes; pass++)
        hide_shared(s, slots, count, pass, passes);
    import_free(s->im, slots);
    return import_ok(s->im);
}

/* ---- Triangles and lines ---- */

static void add(surface *s, spool *to, const uint32_t *nodes, size_t count) {
    for (size_t i = 0; i < count; i++)
        set_bit(s->used, nodes[i]);
    spool_write(s->im, to, nodes, count * sizeof *nodes);
}

static void add_triangle(surface *s, uint32_t a, uint32_t b, uint32_t c) {
    if (a != b && b != c && c != a)
        add(s, &s->triangles, (uint32_t[]){a, b, c}, 3);
}

/* A quadratic face loses its corners first, which leaves the polygon of its middle nodes. */
static void add_face(surface *s, const mesh_cell *cell, const char *face) {
    const cell_shape *shape = shape_of(cell->type);
    bool is_quadratic = shape->nodes > shape->outline->corners;
    size_t sides = strlen(face);
    uint32_t ring[4] = {0};
    for (size_t i = 0; i < sides; i++) {
        size_t corner = (size_t)(face[i] - '0'), next = (size_t)(face[(i + 1) % sides] - '0');
        ring[i] = cell->nodes[is_quadratic ? shape_middle(shape->outline, corner, next) : corner];
    }
    for (size_t i = 0; is_quadratic && i < sides; i++)
        add_triangle(s, ring[(i + sides - 1) % sides], cell->nodes[face[i] - '0'], ring[i]);
    for (size_t i = 2; i < sides; i++)
        add_triangle(s, ring[0], ring[i - 1], ring[i]);
}

/* A shell is always drawn, and stands in for the face of a solid that it covers. */
static bool gather(surface *s) {
    uint64_t number = 0;
    input_seek(s->cells, 0);
    for (mesh_cell cell; import_ok(s->im) && mesh_next_cell(s->cells, &cell);) {
        const cell_outline *outline = shape_of(cell.type)->outline;
        for (const char *const *face = outline->faces; *face; face++)
            if (!bit(s->hidden, ++number) || outline->dimension == 2)
                add_face(s, &cell, *face);
        if (cell.type == CELL_LINE2)
            add(s, &s->lines, cell.nodes, 2);
        for (size_t end = 0; cell.type == CELL_LINE3 && end < 2; end++)
            add(s, &s->lines, (uint32_t[]){cell.nodes[end], cell.nodes[2]}, 2);
    }
    return import_ok(s->im);
}

/* ---- Writing ---- */

static void count_used(surface *s, size_t words) {
    if (!s->triangles.buffer && !s->lines.buffer)
        memset(s->used, 0xFF, words * sizeof *s->used);
    for (size_t i = 1; i < words; i++)
        s->earlier[i] = s->earlier[i - 1] + (uint32_t)__builtin_popcountll(s->used[i - 1]);
}

static bool write_vertex_numbers(surface *s, spool *nodes, part_kind kind) {
    input in;
    if (!spool_reread(s->im, nodes, &in))
        return false;
    dataset_begin_part(s->im->writer, kind);
    for (const char *record; (record = input_take(&in, sizeof(uint32_t)));) {
        uint32_t node;
        memcpy(&node, record, sizeof node);
        uint64_t before = s->used[node / 64] & ((1ULL << (node % 64)) - 1);
        uint32_t vertex = s->earlier[node / 64] + (uint32_t)__builtin_popcountll(before);
        dataset_write_bytes(s->im->writer, &vertex, sizeof vertex);
    }
    input_close(&in);
    return import_ok(s->im);
}

static void write_position(dataset_writer *writer, const char *record) {
    double exact[3];
    float position[3];
    memcpy(exact, record, sizeof exact);
    for (size_t i = 0; i < 3; i++)
        position[i] = (float)fmax(-FLT_MAX, fmin(exact[i], FLT_MAX));
    dataset_write_bytes(writer, position, sizeof position);
}

static bool write_vertices(surface *s, spool *nodes, part_kind kind) {
    size_t size = kind == PART_SURFACE_POSITIONS ? 3 * sizeof(double) : sizeof(uint32_t);
    input in;
    if (!spool_reread(s->im, nodes, &in))
        return false;
    dataset_begin_part(s->im->writer, kind);
    uint64_t node = 0;
    for (const char *record; (record = input_take(&in, size));) {
        if (!bit(s->used, node++))
            continue;
        if (kind == PART_SURFACE_POSITIONS)
            write_position(s->im->writer, record);
        else
            dataset_write_bytes(s->im->writer, record, size);
    }
    input_close(&in);
    return import_ok(s->im);
}

bool surface_write(importer *im, mesh *m, input *cells, spool *node_points) {
    size_t words = m->node_count / 64 + 1;
    surface s = {.im = im,
                 .m = m,
                 .cells = cells,
                 .hidden = import_allocate(im, m->face_count / 64 + 1, sizeof *s.hidden),
                 .used = import_allocate(im, words, sizeof *s.used),
                 .earlier = import_allocate(im, words, sizeof *s.earlier)};
    if (!s.hidden || !s.used || !s.earlier || !find_hidden(&s) || !gather(&s))
        return false;
    count_used(&s, words);
    return write_vertices(&s, &m->positions, PART_SURFACE_POSITIONS) &&
           write_vertices(&s, node_points, PART_SURFACE_POINTS) &&
           write_vertex_numbers(&s, &s.triangles, PART_SURFACE_TRIANGLES) &&
           write_vertex_numbers(&s, &s.lines, PART_SURFACE_LINES);
}
