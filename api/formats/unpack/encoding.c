/* Brings text to UTF-8 without a byte-order mark, in one place, for every reader of text. */
#include "api/formats/import/text.h"
#include "api/formats/unpack/unpack.h"

#include <errno.h>
#include <iconv.h>

enum { PIECE = 1 << 16, SAMPLE = 64, LONGEST_CHARACTER = 8 };

static const struct byte_order_mark {
    const char *bytes;
    size_t size;
    const char *encoding;
} marks[] = {
    {"\xEF\xBB\xBF", 3, "UTF-8"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},  {"\xFE\xFF", 2, "UTF-16BE"},
};

/* Mostly Latin text in UTF-16 has a zero in every other byte. */
static const char *unmarked_utf16(const char *start, size_t size) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += start[i] == 0;
    if (zeros[0] + zeros[1] <= size / 4 || (zeros[0] && zeros[1]))
        return NULL;
    return zeros[1] ? "UTF-16LE" : "UTF-16BE";
}

static bool convert(importer *im, iconv_t converter, const char *encoding, input *in, spool *out) {
    char piece[PIECE];
    uint64_t line = 1;
    for (span text; text = input_peek(in, LONGEST_CHARACTER), text.start != text.end;) {
        char *from = (char *)text.start, *to = piece;
        size_t left = span_length(text), room = sizeof piece;
        iconv(converter, &from, &left, &to, &room);
        if (from == text.start)
            return import_fail_at(im, (fault){.line = line, .option = "encoding"},
                                  "the text is cut off or is not %s. Save it as UTF-8, or name "
                                  "its encoding with encoding=NAME.",
                                  encoding);
        for (const char *at = piece; at < to; at++)
            line += *at == '\n';
        input_take(in, span_length(text) - left);
        if (!spool_write(im, out, piece, sizeof piece - room))
            return false;
    }
    return import_ok(im) && spool_flush(im, out);
}

static bool transcode(importer *im, const char *encoding) {
    /* A suffix such as //IGNORE would drop bytes in silence. */
    iconv_t converter = iconv_open("UTF-8", strchr(encoding, '/') ? "?" : encoding);
    if ((intptr_t)converter == -1)
        return import_fail_at(im, (fault){.kind = FAULT_INVALID_OPTION, .option = "encoding"},
                              "the encoding \"%.60s\" is not known. Try a name like windows-1251.",
                              encoding);
    input in;
    spool out = {0};
    bool ok = input_open(im, im->source, &in) && convert(im, converter, encoding, &in, &out);
    iconv_close(converter);
    input_close(&in);
    im->source = out.written;
    return ok;
}

bool unpack_encoding(importer *im) {
    char start[SAMPLE];
    size_t size = lesser(sizeof start, im->source.size);
    if (!region_read(im, im->source, 0, size, start))
        return false;
    const char *encoding = import_option_text(im, "encoding");
    for (const struct byte_order_mark *mark = marks; mark < marks + COUNT_OF(marks); mark++) {
        if (size >= mark->size && memcmp(start, mark->bytes, mark->size) == 0) {
            im->source = region_part(im->source, mark->size, UINT64_MAX);
            return mark == marks || transcode(im, mark->encoding);
        }
    }
    if (!encoding)
        encoding = unmarked_utf16(start, size);
    return !encoding || transcode(im, encoding);
}
