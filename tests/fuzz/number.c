/* The target for numbers: scanning agrees with strtod, and what is printed reads back. */
#include "api/formats/number.h"
#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *text = (const char *)data;
    double value;
    const char *stop = number_scan(text, text + size, '.', &value);
    if (stop) {
        char *copy = strndup(text, (size_t)(stop - text));
        REQUIRE(copy);
        char *fortran = strpbrk(copy, "dD");
        if (fortran)
            *fortran = 'e';
        REQUIRE(strtod(copy, NULL) == value);
        free(copy);
    } else if (size >= sizeof value) {
        memcpy(&value, data, sizeof value);
    } else {
        return 0;
    }
    char printed[NUMBER_TEXT_SIZE];
    size_t length = number_print(value, printed);
    REQUIRE(length == strlen(printed) && (isnan(value) || strtod(printed, NULL) == value));
    return 0;
}
