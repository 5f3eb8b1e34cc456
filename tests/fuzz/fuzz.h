/* What the fuzz targets share. tests/fuzz/run builds and runs them. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : (fprintf(stderr, "broken: %s\n", #condition), abort()))

struct dataset_file;
/* Reads all that a dataset holds and pulls every export of it. False if any of that fails, or if
 * a number is not finite or the time does not rise. */
_Bool pull_everything(const struct dataset_file *dataset);

#endif
