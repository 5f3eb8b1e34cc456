/* Doubles to and from decimal text: exact, fast, and the same in every locale. */
#ifndef FORMATS_NUMBER_H
#define FORMATS_NUMBER_H

#include <stddef.h>

#define NUMBER_TEXT_SIZE 32

/* The shortest text that reads back as `value`, with an exponent outside [1e-6, 1e15): 300, 0.1,
 * 1.5e-7, 1e+15. Otherwise "inf", "-inf" or "nan". Ends it with a zero byte, and returns its
 * length. */
size_t number_print(double value, char text[NUMBER_TEXT_SIZE]);

/* Reads the number at the start of [text, end), whose decimal mark is `mark`, and returns where
 * it stops: NULL if there is no finite number. Takes a leading plus and Fortran's D exponent. */
const char *number_scan(const char *text, const char *end, char mark, double *value);

#endif
