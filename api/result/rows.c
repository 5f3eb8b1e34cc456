/* Reads and writes result rows by their number. */
#include "api/result/rows.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool transfer(const api_rows *rows, size_t first, size_t count, char *bytes, bool writes) {
    size_t offset = first * rows->width * sizeof(double);
    size_t size = count * rows->width * sizeof(double);
    if (rows->memory) {
        char *kept = (char *)rows->memory + offset;
        memcpy(writes ? kept : bytes, writes ? bytes : kept, size);
        return true;
    }
    for (size_t done = 0; done < size;) {
        off_t place = (off_t)(offset + done);
        ssize_t moved = writes ? pwrite(rows->file, bytes + done, size - done, place)
                               : pread(rows->file, bytes + done, size - done, place);
        if (moved == 0)
            errno = ENODATA;
        if (moved <= 0 && errno != EINTR)
            return false;
        done += moved > 0 ? (size_t)moved : 0;
    }
    return true;
}

bool api_rows_read(const api_rows *rows, size_t first, size_t count, double *values,
                   api_problem *problem) {
    return transfer(rows, first, count, (char *)values, false) ||
           api_fail_errno(problem, "read the result");
}

bool api_rows_write(const api_rows *rows, size_t first, size_t count, const double *values,
                    api_problem *problem) {
    return transfer(rows, first, count, (char *)values, true) ||
           api_fail_errno(problem, "write the result");
}

bool api_rows_sync(const api_rows *rows, api_problem *problem) {
    return rows->memory || fdatasync(rows->file) == 0 ||
           api_fail_errno(problem, "write the result");
}

void api_rows_close(api_rows *rows) {
    if (rows->width && !rows->memory)
        close(rows->file);
    free(rows->memory);
    *rows = (api_rows){0};
}
