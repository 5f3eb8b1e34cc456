/* Expands a gzip file into a scratch file. One that is on course to pass the size limit is first
 * measured without being written, so that it is refused before it fills the disk. */
#include "api/formats/unpack/unpack.h"

#include <errno.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum { PIECE = 1 << 16, GZIP_WINDOW = 16 + MAX_WBITS };

typedef struct {
    input in;
    z_stream stream;
    spool out;
    uint64_t produced;
    bool is_measured; /* Known to fit. */
} expansion;

static bool is_gzip(span start) {
    return span_length(start) >= 2 && memcmp(start.start, "\x1F\x8B", 2) == 0;
}

/* Several gzip members may follow each other, and then zeros, which tape formats add. */
static bool has_next_member(importer *im, input *in) {
    if (is_gzip(input_peek(in, 2)))
        return true;
    for (const char *byte; (byte = input_take(in, 1));)
        if (*byte)
            return import_fail(im, "there is something else after the gzip data.");
    return false;
}

static bool heads_past_limit(const importer *im, const expansion *run) {
    double share = (double)input_offset(&run->in) / (double)run->in.from.size;
    return !run->is_measured && (double)run->produced > share * (double)im->limits.max_bytes;
}

/* False with no error where it gave up writing, because the file should be measured first. */
static bool expand(importer *im, expansion *run, bool writes) {
    unsigned char piece[PIECE];
    z_stream *stream = &run->stream;
    run->produced = 0;
    input_seek(&run->in, 0);
    for (int status = Z_STREAM_END; status != Z_STREAM_END || has_next_member(im, &run->in);) {
        if (status == Z_STREAM_END)
            inflateReset(stream);
        span packed = input_peek(&run->in, 1);
        stream->next_in = (const unsigned char *)packed.start;
        stream->avail_in = (unsigned)span_length(packed);
        stream->next_out = piece;
        stream->avail_out = sizeof piece;
        status = inflate(stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            return import_fail(im, "the gzip data is %s. Upload it again.",
                               status == Z_BUF_ERROR ? "cut off" : "damaged");
        input_take(&run->in, span_length(packed) - stream->avail_in);
        size_t size = sizeof piece - stream->avail_out;
        run->produced += size;
        if (!import_check_size(im, run->produced) ||
            (writes && (heads_past_limit(im, run) || !spool_write(im, &run->out, piece, size))))
            return false;
    }
    return import_ok(im);
}

static bool expand_within_limit(importer *im, expansion *run) {
    if (expand(im, run, true))
        return true;
    spool_discard(im, &run->out);
    run->is_measured = true;
    return import_ok(im) && expand(im, run, false) && expand(im, run, true);
}

bool unpack_gzip(importer *im) {
    expansion run = {0};
    if (!input_open(im, im->source, &run.in))
        return false;
    if (is_gzip(input_peek(&run.in, 2))) {
        errno = ENOMEM;
        if (inflateInit2(&run.stream, GZIP_WINDOW) != Z_OK)
            return import_fail_system(im, "expand the file");
        if (expand_within_limit(im, &run) && spool_flush(im, &run.out))
            im->source = run.out.written;
        inflateEnd(&run.stream);
    }
    input_close(&run.in);
    return import_ok(im);
}
