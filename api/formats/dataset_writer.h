/* Writes a dataset file front to back, so the target may be a file or an open_memstream.
 *
 * Parts come in any order, each at most once and whole before the next. The first failure sticks
 * and is reported by dataset_writer_finish, so the other calls need no checks. The caller sees to
 * it that numbers are finite, times rise, and ids and names are unique. */
#ifndef FORMATS_DATASET_WRITER_H
#define FORMATS_DATASET_WRITER_H

#include "api/formats/dataset.h"

#include <stdio.h>

typedef struct dataset_writer dataset_writer;

/* `samples` is the length of the time and the channels. It differs from `steps` under
 * superposition, where the steps are the unit stresses. NULL when memory runs out. */
dataset_writer *dataset_writer_new(FILE *target, size_t points, size_t steps, size_t samples);

/* Asks for each point's id in order, more than once. Without this part, ids count from 1. */
typedef void dataset_id_source(void *context, size_t point, dataset_id *id);
void dataset_write_ids(dataset_writer *writer, dataset_id_source *source, void *context);

/* Opens a quantity. Its [points][steps][width] numbers follow, in pieces of any size. */
void dataset_begin_values(dataset_writer *writer, ftg_quantity quantity, size_t width);
/* Open the time or a channel. `samples` numbers follow. */
void dataset_begin_time(dataset_writer *writer);
void dataset_begin_channel(dataset_writer *writer, const char *name);
void dataset_write_numbers(dataset_writer *writer, const double *numbers, size_t count);

/* `points` are indices, strictly rising. */
void dataset_write_group(dataset_writer *writer, const char *name, const uint32_t *points,
                         size_t count);

/* Frees the writer and flushes the target, which the caller then syncs and closes. On failure,
 * errno is the system's (ENOSPC), or EINVAL for a part of the wrong size. */
bool dataset_writer_finish(dataset_writer *writer);

#endif
