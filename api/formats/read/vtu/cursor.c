/* One array as a stream of numbers: text, or bytes that may be in base64 and compressed in blocks.
 * Bytes follow their length; compressed ones follow the blocks' count, their size, the last one's
 * size, and each one's packed size. */
#include "api/formats/read/vtu/vtu.h"

#include <errno.h>
#include <math.h>
#define ZLIB_CONST
#include <zlib.h>

enum { BUFFER = 1 << 14, LONGEST_NUMBER = 1024 };

typedef struct {
    char bytes[BUFFER];
    size_t at, size;
} byte_queue;

struct vtu_cursor {
    const vtu_document *document;
    const vtu_array *array;
    input in;
    uint64_t line;
    bool is_base64, is_inflating, in_block;
    byte_queue stored, inflated;
    uint64_t left; /* Bytes of numbers still to come. */
    z_stream stream;
};

static bool refuse(const vtu_cursor *cursor, const char *what) {
    return import_fail_line(cursor->document->im, cursor->line, "the array \"%s\" %s.",
                            cursor->array->name, what);
}

static bool refuse_short(const vtu_cursor *cursor) {
    return refuse(cursor, "is cut off, or has fewer numbers than the mesh needs");
}

/* ---- Text ---- */

static span skip_blanks(vtu_cursor *cursor) {
    for (;;) {
        span text = input_peek(&cursor->in, LONGEST_NUMBER);
        const char *at = text.start;
        for (; at < text.end && is_blank(*at); at++)
            cursor->line += *at == '\n';
        if (at == text.start)
            return text;
        input_take(&cursor->in, (size_t)(at - text.start));
    }
}

static bool next_in_text(vtu_cursor *cursor, double *number) {
    span text = skip_blanks(cursor), word = {text.start, text.start};
    while (word.end < text.end && !is_blank(*word.end) && *word.end != '<')
        word.end++;
    if (word.start == word.end)
        return refuse_short(cursor);
    if (!span_number(word, number))
        *number = NAN;
    input_take(&cursor->in, span_length(word));
    return true;
}

/* ---- Bytes ---- */

static int base64_digit(char letter) {
    if (letter >= 'A' && letter <= 'Z')
        return letter - 'A';
    if (letter >= 'a' && letter <= 'z')
        return letter - 'a' + 26;
    if (is_digit(letter))
        return letter - '0' + 52;
    return letter == '+' ? 62 : letter == '/' ? 63 : -1;
}

/* Padding may come in the middle, since some writers encode the length on its own. */
static void decode_base64(vtu_cursor *cursor) {
    byte_queue *out = &cursor->stored;
    span text = input_peek(&cursor->in, BUFFER);
    const char *done = text.start;
    unsigned bits = 0, letters = 0, digits = 0;
    for (const char *at = done; at < text.end && out->size + 3 <= BUFFER; at++) {
        int digit = base64_digit(*at);
        if (is_blank(*at))
            continue;
        if (digit < 0 && (*at != '=' || letters < 2))
            break;
        bits = bits << 6 | (digit < 0 ? 0 : (unsigned)digit);
        digits += digit >= 0;
        if (++letters < 4)
            continue;
        for (unsigned i = 0; i + 1 < digits; i++)
            out->bytes[out->size++] = (char)(bits >> (16 - 8 * i));
        bits = letters = digits = 0;
        done = at + 1;
    }
    input_take(&cursor->in, (size_t)(done - text.start));
}

static bool refill_stored(vtu_cursor *cursor) {
    byte_queue *out = &cursor->stored;
    out->at = out->size = 0;
    if (cursor->is_base64) {
        decode_base64(cursor);
    } else {
        span bytes = input_peek(&cursor->in, BUFFER);
        out->size = lesser(span_length(bytes), BUFFER);
        memcpy(out->bytes, bytes.start, out->size);
        input_take(&cursor->in, out->size);
    }
    return out->size > 0 || refuse_short(cursor);
}

/* May give nothing, at the end of a block. */
static bool refill_inflated(vtu_cursor *cursor) {
    byte_queue *from = &cursor->stored, *out = &cursor->inflated;
    z_stream *stream = &cursor->stream;
    if (from->at == from->size && !refill_stored(cursor))
        return false;
    stream->next_in = (const unsigned char *)from->bytes + from->at;
    stream->avail_in = (unsigned)(from->size - from->at);
    stream->next_out = (unsigned char *)out->bytes;
    stream->avail_out = BUFFER;
    int status = inflate(stream, Z_NO_FLUSH);
    from->at = from->size - stream->avail_in;
    out->at = 0;
    out->size = BUFFER - stream->avail_out;
    cursor->in_block = status == Z_OK;
    return status == Z_OK || (status == Z_STREAM_END && inflateReset(stream) == Z_OK) ||
           refuse(cursor, "has damaged compressed data");
}

static bool take_bytes(vtu_cursor *cursor, char *bytes, size_t size) {
    byte_queue *queue = cursor->is_inflating ? &cursor->inflated : &cursor->stored;
    for (size_t done = 0, piece; done < size; done += piece) {
        if (queue->at == queue->size &&
            !(cursor->is_inflating ? refill_inflated : refill_stored)(cursor))
            return false;
        piece = lesser(size - done, queue->size - queue->at);
        memcpy(bytes + done, queue->bytes + queue->at, piece);
        queue->at += piece;
    }
    return true;
}

static bool take_length(vtu_cursor *cursor, uint64_t *length) {
    char bytes[sizeof *length] = "";
    if (!take_bytes(cursor, bytes, cursor->document->length_type.size))
        return false;
    *length = binary_bits(cursor->document->length_type, bytes);
    return true;
}

static bool begin_blocks(vtu_cursor *cursor) {
    uint64_t blocks, size, last, packed;
    if (!take_length(cursor, &blocks) || !take_length(cursor, &size) || !take_length(cursor, &last))
        return false;
    for (uint64_t i = 0; i < blocks; i++)
        if (!take_length(cursor, &packed))
            return false;
    if (blocks > 0 && (__builtin_mul_overflow(blocks - 1, size, &cursor->left) ||
                       __builtin_add_overflow(cursor->left, last ? last : size, &cursor->left)))
        cursor->left = UINT64_MAX;
    errno = ENOMEM;
    cursor->is_inflating = inflateInit(&cursor->stream) == Z_OK;
    return cursor->is_inflating || import_fail_system(cursor->document->im, "expand an array");
}

static bool begin_bytes(vtu_cursor *cursor, uint64_t length) {
    const vtu_document *document = cursor->document;
    if (!(document->is_compressed ? begin_blocks(cursor) : take_length(cursor, &cursor->left)))
        return false;
    if (document->is_compressed && !import_spend(document->im, cursor->left))
        return false;
    return length == VTU_ANY_LENGTH || cursor->left == length * cursor->array->type.size ||
           refuse(cursor, "does not have as many numbers as the mesh needs");
}

/* ---- Either ---- */

vtu_cursor *vtu_open(const vtu_document *document, const vtu_array *array, uint64_t length) {
    vtu_cursor *cursor = import_allocate(document->im, 1, sizeof *cursor);
    if (!cursor)
        return NULL;
    bool is_appended = array->storage == AS_APPENDED;
    cursor->document = document;
    cursor->array = array;
    cursor->line = array->line;
    cursor->is_base64 = is_appended ? document->appends_base64 : array->storage == AS_BASE64;
    uint64_t offset = array->offset + (is_appended ? document->appended_at : 0);
    bool ok =
        (array->type.size || refuse(cursor, "does not hold numbers")) &&
        (!is_appended || document->appended_at || refuse_short(cursor)) &&
        input_open(document->im, region_part(document->content, offset, UINT64_MAX), &cursor->in) &&
        (array->storage == AS_TEXT || begin_bytes(cursor, length));
    if (ok)
        return cursor;
    vtu_close(cursor);
    return NULL;
}

bool vtu_next(vtu_cursor *cursor, double *numbers, size_t count) {
    if (cursor->array->storage == AS_TEXT) {
        for (size_t i = 0; i < count; i++)
            if (!next_in_text(cursor, &numbers[i]))
                return false;
        return true;
    }
    char bytes[VTU_MAX_COMPONENTS * sizeof(double)];
    size_t size = count * cursor->array->type.size;
    if (size > cursor->left)
        return refuse_short(cursor);
    cursor->left -= size;
    if (!take_bytes(cursor, bytes, size))
        return false;
    binary_numbers(cursor->array->type, bytes, count, numbers);
    return true;
}

uint64_t vtu_line(const vtu_cursor *cursor) {
    return cursor->array->storage == AS_TEXT ? cursor->line : 0;
}

/* Reading to the end of the last block is what checks its sum. */
static bool is_spent(vtu_cursor *cursor) {
    if (cursor->array->storage == AS_TEXT) {
        span rest = skip_blanks(cursor);
        return rest.start == rest.end || *rest.start == '<';
    }
    const byte_queue *queue = &cursor->inflated;
    while (cursor->in_block && queue->at == queue->size)
        if (!refill_inflated(cursor))
            return false;
    return cursor->left == 0 && queue->at == queue->size;
}

bool vtu_close(vtu_cursor *cursor) {
    if (!cursor)
        return false;
    importer *im = cursor->document->im;
    bool ok = import_ok(im) &&
              (is_spent(cursor) || refuse(cursor, "has more numbers than the mesh needs"));
    if (cursor->is_inflating)
        inflateEnd(&cursor->stream);
    input_close(&cursor->in);
    import_free(im, cursor);
    return ok;
}
