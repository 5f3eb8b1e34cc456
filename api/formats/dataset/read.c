/* Reads from an open dataset, in few system calls and with no state between them. */
#include "api/formats/dataset/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH_NUMBERS = 4096, BATCH_IDS = 128, BATCH_MEMBERS = 1024 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool has_points(const dataset_file *dataset, size_t first, size_t count) {
    return (first <= dataset->shape.points && count <= dataset->shape.points - first) ||
           dataset_refuse(ERANGE);
}

const dataset_shape *dataset_shape_of(const dataset_file *dataset) {
    return &dataset->shape;
}

uint64_t dataset_part_size(const dataset_file *dataset, part_kind kind) {
    return dataset->single[kind].size;
}

bool dataset_read_part(const dataset_file *dataset, part_kind kind, uint64_t offset, size_t size,
                       void *bytes) {
    return dataset_read_within(dataset, &dataset->single[kind], offset, size, bytes);
}

uint64_t dataset_file_size(const dataset_file *dataset) {
    return dataset->whole.size;
}

bool dataset_read_bytes(const dataset_file *dataset, uint64_t offset, size_t size, void *bytes) {
    return dataset_read_within(dataset, &dataset->whole, offset, size, bytes);
}

ftg_quantity dataset_locate(const dataset_file *dataset, uint64_t offset, size_t points,
                            uint64_t *end) {
    const dataset_shape *shape = &dataset->shape;
    for (ftg_quantity quantity = 0; quantity < FTG_QUANTITIES; quantity++) {
        const file_part *part = &dataset->single[PART_VALUES + quantity];
        if (!shape->width[quantity] || offset < part->offset || offset - part->offset >= part->size)
            continue;
        *end = part->offset + part->size / shape->points * smaller(points, shape->points);
        return quantity;
    }
    return FTG_QUANTITIES;
}

/* ---- Values ---- */

/* Short histories are read whole, many at once; of a long one, only the steps that are wanted. */
static bool read_chosen(const dataset_file *dataset, ftg_quantity quantity, size_t first,
                        size_t count, const size_t *steps, size_t step_count, double *values) {
    const file_part *part = &dataset->single[PART_VALUES + quantity];
    size_t width = dataset->shape.width[quantity], stride = dataset->shape.steps * width;
    size_t batch = BATCH_NUMBERS / stride, step_size = width * sizeof(double);
    double buffer[BATCH_NUMBERS];
    for (size_t i = 0; i < count; i++) {
        uint64_t offset = (uint64_t)(first + i) * stride * sizeof(double);
        if (batch && i % batch == 0 &&
            !dataset_read_within(dataset, part, offset,
                                 smaller(batch, count - i) * stride * sizeof(double), buffer))
            return false;
        for (size_t j = 0; j < step_count; j++, values += width) {
            if (batch)
                memcpy(values, buffer + i % batch * stride + steps[j] * width, step_size);
            else if (!dataset_read_within(dataset, part, offset + steps[j] * step_size, step_size,
                                          values))
                return false;
        }
    }
    return true;
}

bool dataset_read_values(const dataset_file *dataset, ftg_quantity quantity, size_t first,
                         size_t count, const size_t *steps, size_t step_count, double *values) {
    const dataset_shape *shape = &dataset->shape;
    if (quantity >= FTG_QUANTITIES || !shape->width[quantity] || !has_points(dataset, first, count))
        return dataset_refuse(ERANGE);
    if (!steps) {
        size_t size = shape->steps * shape->width[quantity] * sizeof(double);
        return dataset_read_within(dataset, &dataset->single[PART_VALUES + quantity],
                                   (uint64_t)first * size, count * size, values);
    }
    for (size_t i = 0; i < step_count; i++)
        if (steps[i] >= shape->steps)
            return dataset_refuse(ERANGE);
    return read_chosen(dataset, quantity, first, count, steps, step_count, values);
}

bool dataset_read_time(const dataset_file *dataset, double *time) {
    return dataset_read_part(dataset, PART_TIME, 0, dataset->shape.samples * sizeof *time, time);
}

bool dataset_read_channel(const dataset_file *dataset, size_t channel, double *values) {
    if (channel >= dataset->shape.channels)
        return dataset_refuse(ERANGE);
    const file_part *part = &dataset->channels[channel];
    return dataset_read_within(dataset, part, 0, part->size, values);
}

const char *dataset_channel_name(const dataset_file *dataset, size_t channel) {
    return channel < dataset->shape.channels ? dataset->channels[channel].name : NULL;
}

/* ---- Ids ---- */

static bool read_id_batch(const dataset_file *dataset, size_t first, size_t count,
                          dataset_id *ids) {
    id_entry entries[BATCH_IDS];
    char text[BATCH_IDS * DATASET_ID_MAX];
    if (!dataset_read_part(dataset, PART_IDS, first * sizeof *entries, count * sizeof *entries,
                           entries))
        return false;
    uint64_t start = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        if (entries[i].length > dataset->shape.longest_text_id)
            return dataset_refuse(EBADMSG);
        if (size == 0 && entries[i].length > 0)
            start = (uint64_t)entries[i].value;
        size += entries[i].length;
    }
    if (!dataset_read_part(dataset, PART_ID_TEXT, start, size, text))
        return false;
    for (size_t i = 0, at = 0; i < count; at += entries[i++].length) {
        ids[i].number = entries[i].length ? 0 : entries[i].value;
        memcpy(ids[i].text, text + at, entries[i].length);
        ids[i].text[entries[i].length] = '\0';
    }
    return true;
}

bool dataset_read_ids(const dataset_file *dataset, size_t first, size_t count, dataset_id *ids) {
    if (!has_points(dataset, first, count))
        return false;
    if (dataset_part_size(dataset, PART_IDS) == 0) {
        for (size_t i = 0; i < count; i++) {
            ids[i].number = (int64_t)(first + i + 1);
            ids[i].text[0] = '\0';
        }
        return true;
    }
    for (size_t done = 0; done < count; done += BATCH_IDS)
        if (!read_id_batch(dataset, first + done, smaller(BATCH_IDS, count - done), ids + done))
            return false;
    return true;
}

bool dataset_find_id(const dataset_file *dataset, const char *id, size_t *point) {
    char printed[24];
    int64_t number = strtoll(id, NULL, 10);
    snprintf(printed, sizeof printed, "%" PRId64, number);
    bool is_integer = strcmp(printed, id) == 0;
    size_t points = dataset->shape.points;
    *point = DATASET_NONE;
    if (dataset_part_size(dataset, PART_IDS) == 0) {
        if (is_integer && number >= 1 && (uint64_t)number <= points)
            *point = (size_t)number - 1;
        return true;
    }
    dataset_id ids[BATCH_IDS];
    for (size_t i = 0; i < points; i++) {
        if (i % BATCH_IDS == 0 && !read_id_batch(dataset, i, smaller(BATCH_IDS, points - i), ids))
            return false;
        const dataset_id *candidate = &ids[i % BATCH_IDS];
        if (candidate->text[0] ? strcmp(candidate->text, id) == 0
                               : is_integer && candidate->number == number) {
            *point = i;
            break;
        }
    }
    return true;
}

/* ---- Groups ---- */

const char *dataset_group_name(const dataset_file *dataset, size_t group) {
    return group < dataset->shape.groups ? dataset->groups[group].name : NULL;
}

size_t dataset_group_size(const dataset_file *dataset, size_t group) {
    return group < dataset->shape.groups ? dataset->groups[group].size / sizeof(uint32_t) : 0;
}

bool dataset_read_group(const dataset_file *dataset, size_t group, size_t first, size_t count,
                        uint32_t *points) {
    if (group >= dataset->shape.groups || first >= DATASET_NONE || count >= DATASET_NONE)
        return dataset_refuse(ERANGE);
    return dataset_read_within(dataset, &dataset->groups[group], first * sizeof *points,
                               count * sizeof *points, points);
}

bool dataset_mark_group(const dataset_file *dataset, size_t group, size_t first, size_t count,
                        bool *member) {
    if (group >= dataset->shape.groups || !has_points(dataset, first, count))
        return dataset_refuse(ERANGE);
    uint32_t points[BATCH_MEMBERS] = {0};
    size_t size = dataset_group_size(dataset, group), low = 0;
    for (size_t high = size; high - low > BATCH_MEMBERS;) {
        size_t middle = low + (high - low) / 2;
        if (!dataset_read_group(dataset, group, middle, 1, points))
            return false;
        *(points[0] < first ? &low : &high) = middle;
    }
    for (; low < size; low += BATCH_MEMBERS) {
        size_t batch = smaller(BATCH_MEMBERS, size - low);
        if (!dataset_read_group(dataset, group, low, batch, points))
            return false;
        for (size_t i = 0; i < batch; i++) {
            if (points[i] >= first + count)
                return true;
            if (points[i] >= first)
                member[points[i] - first] = true;
        }
    }
    return true;
}
