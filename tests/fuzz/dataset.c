/* The target for stored datasets: a damaged one may fail to open or to read, and no worse. */
#include "api/formats/dataset_writer.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { MAX_COUNT = 1 << 14 };

static void name_point(void *context, size_t point, dataset_id *id) {
    (void)context;
    snprintf(id->text, sizeof id->text, "%.*s", (int)point, "weld");
}

static void write_sound(char **bytes, size_t *size) {
    FILE *out = open_memstream(bytes, size);
    dataset_writer *writer = out ? dataset_writer_new(out, 3, 1, 1) : NULL;
    REQUIRE(writer);
    dataset_write_ids(writer, name_point, NULL);
    dataset_write_group(writer, "ends", (uint32_t[]){0, 2}, 2);
    dataset_begin_values(writer, FTG_STRESS, 1);
    dataset_write_numbers(writer, (double[]){1, 2, 3}, 3);
    dataset_begin_channel(writer, "load");
    dataset_write_numbers(writer, &(double){4}, 1);
    REQUIRE(dataset_writer_finish(writer) && fclose(out) == 0);
}

/* The input is a list of damage to a sound file: two bytes of place, and one to put there. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *bytes;
    size_t length;
    write_sound(&bytes, &length);
    for (size_t i = 0; i + 3 <= size; i += 3)
        bytes[(data[i] << 8 | data[i + 1]) % length] = (char)data[i + 2];
    dataset_file *dataset = dataset_open_memory(bytes, length);
    const dataset_shape *shape = dataset ? dataset_shape_of(dataset) : NULL;
    if (shape && shape->points < MAX_COUNT && shape->steps < MAX_COUNT &&
        shape->samples < MAX_COUNT)
        pull_everything(dataset);
    dataset_close(dataset);
    free(bytes);
    return 0;
}
