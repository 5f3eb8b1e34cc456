/* A result's rows of doubles, in a file or in memory. Threads may use distinct rows at once. */
#ifndef API_ROWS_H
#define API_ROWS_H

#include "api/problem.h"

typedef struct {
    double *memory; /* Where NULL, the rows are in `file`. */
    int file;
    size_t width; /* 0 until it is open. */
} api_rows;

bool api_rows_read(const api_rows *rows, size_t first, size_t count, double *values,
                   api_problem *problem);
bool api_rows_write(const api_rows *rows, size_t first, size_t count, const double *values,
                    api_problem *problem);
/* Returns once what was written is on the disk. */
bool api_rows_sync(const api_rows *rows, api_problem *problem);
void api_rows_close(api_rows *rows);

#endif
