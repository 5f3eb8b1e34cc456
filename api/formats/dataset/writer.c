/* Appends parts, holds each to the size that the shape implies, and ends with the directory. */
#include "api/formats/dataset/parts.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define ANY_SIZE UINT64_MAX

struct dataset_writer {
    FILE *target;
    file_trailer trailer;
    part_entry *parts;
    size_t capacity;
    uint64_t offset;
    uint64_t expected; /* The size of the open part. */
    int failure;
};

static void fail(dataset_writer *writer, int failure) {
    if (!writer->failure)
        writer->failure = failure ? failure : EIO;
}

void dataset_write_bytes(dataset_writer *writer, const void *bytes, size_t size) {
    if (writer->failure || size == 0)
        return;
    errno = 0;
    if (fwrite(bytes, 1, size, writer->target) != size)
        fail(writer, errno);
    writer->offset += size;
}

dataset_writer *dataset_writer_new(FILE *target, size_t points, size_t steps, size_t samples) {
    dataset_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return NULL;
    writer->target = target;
    writer->trailer = (file_trailer){
        .points = points, .steps = steps, .samples = samples, .magic = DATASET_MAGIC};
    if (points >= DATASET_NONE || steps >= DATASET_NONE || samples >= DATASET_NONE)
        fail(writer, EINVAL);
    dataset_write_bytes(writer, &(file_header){DATASET_MAGIC, DATASET_VERSION},
                        sizeof(file_header));
    return writer;
}

static void end_part(dataset_writer *writer) {
    if (writer->trailer.parts == 0)
        return;
    part_entry *part = &writer->parts[writer->trailer.parts - 1];
    part->size = writer->offset - part->offset;
    if (writer->expected != ANY_SIZE && part->size != writer->expected)
        fail(writer, EINVAL);
}

static void begin(dataset_writer *writer, uint32_t kind, const char *name, uint64_t expected) {
    end_part(writer);
    if (writer->trailer.parts == writer->capacity) {
        size_t capacity = 2 * writer->capacity + 8;
        part_entry *parts = reallocarray(writer->parts, capacity, sizeof *parts);
        if (!parts) {
            fail(writer, ENOMEM);
            return;
        }
        writer->parts = parts;
        writer->capacity = capacity;
    }
    size_t name_size = name ? strlen(name) + 1 : 0;
    dataset_write_bytes(writer, name, name_size);
    writer->parts[writer->trailer.parts++] =
        (part_entry){kind, (uint32_t)name_size, writer->offset, 0};
    writer->expected = expected;
}

void dataset_begin_part(dataset_writer *writer, part_kind kind) {
    begin(writer, kind, NULL, ANY_SIZE);
}

void dataset_set_flag(dataset_writer *writer, dataset_flag flag) {
    writer->trailer.flags |= flag;
}

static size_t ask_id(dataset_id_source *source, void *context, size_t point, dataset_id *id) {
    id->number = 0;
    id->text[0] = '\0';
    source(context, point, id);
    return strnlen(id->text, DATASET_ID_MAX);
}

void dataset_write_ids(dataset_writer *writer, dataset_id_source *source, void *context) {
    dataset_id id;
    uint64_t text_size = 0;
    dataset_begin_part(writer, PART_IDS);
    for (size_t point = 0; point < writer->trailer.points && !writer->failure; point++) {
        size_t length = ask_id(source, context, point, &id);
        id_entry entry = {length ? (int64_t)text_size : id.number, length};
        dataset_write_bytes(writer, &entry, sizeof entry);
        text_size += length;
        if (length > writer->trailer.longest_text_id)
            writer->trailer.longest_text_id = length;
    }
    if (text_size == 0)
        return;
    begin(writer, PART_ID_TEXT, NULL, text_size);
    for (size_t point = 0; point < writer->trailer.points && !writer->failure; point++)
        dataset_write_bytes(writer, id.text, ask_id(source, context, point, &id));
}

void dataset_begin_values(dataset_writer *writer, ftg_quantity quantity, size_t width) {
    uint64_t size = 0;
    if ((width != 1 && width != 6) || quantity >= FTG_QUANTITIES ||
        __builtin_mul_overflow(writer->trailer.points * writer->trailer.steps,
                               width * sizeof(double), &size))
        fail(writer, EINVAL);
    begin(writer, PART_VALUES + (uint32_t)quantity, NULL, size);
}

void dataset_begin_time(dataset_writer *writer) {
    begin(writer, PART_TIME, NULL, writer->trailer.samples * sizeof(double));
}

void dataset_begin_channel(dataset_writer *writer, const char *name) {
    begin(writer, PART_CHANNEL, name, writer->trailer.samples * sizeof(double));
}

void dataset_write_numbers(dataset_writer *writer, const double *numbers, size_t count) {
    dataset_write_bytes(writer, numbers, count * sizeof *numbers);
}

void dataset_write_group(dataset_writer *writer, const char *name, const uint32_t *points,
                         size_t count) {
    for (size_t i = 0; i < count; i++)
        if (points[i] >= writer->trailer.points || (i > 0 && points[i] <= points[i - 1]))
            fail(writer, EINVAL);
    begin(writer, PART_GROUP, name, ANY_SIZE);
    dataset_write_bytes(writer, points, count * sizeof *points);
}

bool dataset_writer_finish(dataset_writer *writer) {
    end_part(writer);
    dataset_write_bytes(writer, writer->parts, writer->trailer.parts * sizeof *writer->parts);
    dataset_write_bytes(writer, &writer->trailer, sizeof writer->trailer);
    if (fflush(writer->target) != 0)
        fail(writer, errno);
    int failure = writer->failure;
    free(writer->parts);
    free(writer);
    errno = failure;
    return failure == 0;
}
