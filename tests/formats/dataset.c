/* The stored form: what is written is what is read, and damage is noticed. */
#include "api/formats/dataset_writer.h"
#include "tests/formats/support/load.h"

#include <errno.h>

FORMATS_SUITE(dataset);

enum { POINTS = 5000 };

static void mixed_id(void *context, size_t point, dataset_id *id) {
    (void)context;
    id->number = -(int64_t)point;
    if (point % 3 == 1)
        snprintf(id->text, sizeof id->text, "weld %zu", point);
}

/* Each number is its own position. */
static bytes write_dataset(size_t points, size_t steps) {
    FILE *out = begin_bytes();
    dataset_writer *writer = dataset_writer_new(out, points, steps, 2);
    uint32_t even[POINTS / 2];
    for (uint32_t i = 0; i < points / 2; i++)
        even[i] = 2 * i;
    dataset_write_group(writer, "even", even, points / 2);
    dataset_begin_values(writer, FTG_STRAIN, 6);
    for (size_t i = 0; i < points * steps * 6; i++)
        dataset_write_numbers(writer, &(double){(double)i}, 1);
    dataset_write_ids(writer, mixed_id, NULL);
    dataset_begin_channel(writer, "torque");
    dataset_write_numbers(writer, (double[]){7, 8}, 2);
    cr_assert(dataset_writer_finish(writer));
    return end_bytes(out);
}

static void open_bytes(bytes file) {
    dataset_close(last.dataset);
    last.dataset = dataset_open_memory(file.data, file.size);
    cr_assert_not_null(last.dataset);
    last.shape = dataset_shape_of(last.dataset);
}

Test(dataset, reads_chosen_steps_of_short_and_long_histories) {
    static double values[POINTS][2][6];
    const size_t shapes[][2] = {{POINTS, 3}, {4, 1000}};
    for (size_t i = 0; i < 2; i++) {
        size_t points = shapes[i][0], steps = shapes[i][1], wrong = 0;
        open_bytes(write_dataset(points, steps));
        cr_assert(dataset_read_values(last.dataset, FTG_STRAIN, 1, points - 1, (size_t[]){2, 0}, 2,
                                      values[0][0]));
        for (size_t point = 1; point < points; point++)
            wrong += values[point - 1][0][5] != (point * steps + 2) * 6 + 5 ||
                     values[point - 1][1][0] != point * steps * 6;
        cr_expect_eq(wrong, 0);
        cr_expect_not(dataset_read_values(last.dataset, FTG_STRAIN, 0, 1, &steps, 1, values[0][0]));
        cr_expect_not(
            dataset_read_values(last.dataset, FTG_STRAIN, points, 1, NULL, 0, values[0][0]));
        cr_expect_not(dataset_read_values(last.dataset, FTG_STRESS, 0, 1, NULL, 0, values[0][0]));
    }
    expect_ids("0 'weld 1' -2 -3");
    expect_channel(0, "torque", "7 8");
}

Test(dataset, finds_ids_and_groups) {
    open_bytes(write_dataset(POINTS, 1));
    size_t point;
    cr_expect(dataset_find_id(last.dataset, "weld 4999", &point) && point == 4999);
    cr_expect(dataset_find_id(last.dataset, "-4998", &point) && point == 4998);
    cr_expect(dataset_find_id(last.dataset, "-02", &point) && point == DATASET_NONE);
    cr_expect_str_eq(dataset_group_name(last.dataset, 0), "even");
    for (size_t first = 0; first < POINTS - 2500; first += 499) {
        bool inside[2500] = {0};
        size_t wrong = 0;
        cr_assert(dataset_mark_group(last.dataset, 0, first, 2500, inside));
        for (size_t i = 0; i < 2500; i++)
            wrong += inside[i] != ((first + i) % 2 == 0);
        cr_expect_eq(wrong, 0);
    }
}

Test(dataset, refuses_a_cut_file_and_a_later_version) {
    bytes file = write_dataset(4, 2);
    for (size_t size = 0; size < file.size; size++)
        cr_assert(!dataset_open_memory(file.data, size) && errno == EBADMSG);
    file.data[8]++;
    cr_expect(!dataset_open_memory(file.data, file.size) && errno == ENOTSUP);
}

Test(dataset, the_writer_reports_a_short_part_and_a_full_disk) {
    char small[64];
    FILE *targets[] = {begin_bytes(), fmemopen(small, sizeof small, "w")};
    for (size_t i = 0; i < 2; i++) {
        dataset_writer *writer = dataset_writer_new(targets[i], 1, 2, 2);
        dataset_begin_values(writer, FTG_STRESS, 1);
        dataset_write_numbers(writer, (double[]){1, 2}, 1 + i);
        cr_expect_not(dataset_writer_finish(writer));
        cr_expect_eq(errno == EINVAL, i == 0);
    }
    end_bytes(targets[0]);
    fclose(targets[1]);
}
