/* Buffered reading of a region, by line or by record, and buffered writing of scratch files. */
#ifndef FORMATS_IO_H
#define FORMATS_IO_H

#include "api/formats/import/importer.h"

bool region_read(importer *im, region whole, uint64_t offset, size_t size, void *bytes);
bool scratch_write(importer *im, int descriptor, uint64_t offset, const void *bytes, size_t size);
/* What there is of `size` bytes from `offset`. */
region region_part(region whole, uint64_t offset, uint64_t size);

enum { INPUT_CAPACITY = 1 << 20 }; /* The longest line or record. */

typedef struct {
    importer *im;
    region from;
    uint64_t loaded; /* How much of the region has been through the buffer. */
    char *buffer;
    size_t capacity;
    const char *at, *end;
    uint64_t line;     /* The number of the line last given. */
    bool unterminated; /* That line had no ending. */
    char line_end;
} input;

/* What an input gives lasts until its next call. */
bool input_open(importer *im, region from, input *in);
void input_close(input *in);
/* False at the end too; import_ok tells which. Lines end in LF, CRLF or, throughout, CR. */
bool input_line(input *in, span *line);
/* At least `size` unread bytes, or all that are left. */
span input_peek(input *in, size_t size);
/* NULL, with no error recorded, where fewer than `size` are left. */
const char *input_take(input *in, size_t size);
uint64_t input_offset(const input *in);
void input_seek(input *in, uint64_t offset);

/* An append-only scratch file. Starts zeroed, and makes its file when first needed. */
typedef struct {
    char *buffer;
    size_t used;
    region written;
} spool;

bool spool_write(importer *im, spool *out, const void *bytes, size_t size);
/* Makes `written` cover everything. */
bool spool_flush(importer *im, spool *out);
bool spool_reread(importer *im, spool *out, input *in);
void spool_discard(importer *im, spool *out);
/* Appends the spool to the dataset as a part, and discards it. */
bool spool_to_part(importer *im, spool *out, part_kind kind);

/* One number of a binary file. `kind` is 'f', 'i' or 'u'; `size` is 1, 2, 4 or 8. */
typedef struct {
    char kind;
    size_t size;
    bool big_endian;
} binary_type;

uint64_t binary_bits(binary_type type, const char *bytes);
void binary_numbers(binary_type type, const char *bytes, size_t count, double *numbers);

#endif
