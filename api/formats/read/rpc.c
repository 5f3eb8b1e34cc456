/* MTS's RPC III time histories. The header is blocks of 512 bytes, each four pairs of a 32-byte key
 * and a 96-byte value. The data is groups, each with a run of samples for every channel in turn. */
#include "api/formats/import/io.h"
#include "api/formats/import/keys.h"
#include "api/formats/import/signals.h"
#include "api/formats/import/text.h"
#include "api/formats/read/readers.h"

#include <inttypes.h>
#include <math.h>

enum { KEY_SIZE = 32, RECORD_SIZE = 128, BLOCK_SIZE = 512, BATCH = 2048 };
enum { MAX_BLOCKS = 8192, MAX_CHANNELS = 2048, MAX_COUNT = INT32_MAX };

typedef struct {
    importer *im;
    char *header;
    size_t records;
    region data;
    binary_type type;
    uint64_t group_size; /* Samples of one channel. */
    double *scales;
    signal_set signals;
} rpc_file;

bool rpc_recognise(span start) {
    return span_length(start) > RECORD_SIZE && span_starts(start, "FORMAT") &&
           span_starts((span){start.start + RECORD_SIZE, start.end}, "NUM_HEADER_BLOCKS");
}

static span padded(const char *text, size_t size) {
    return span_trim((span){text, text + strnlen(text, size)});
}

/* Empty where the key is absent. */
static span value_of(const rpc_file *rpc, const char *key) {
    const char *record = rpc->header;
    for (size_t i = 0; i < rpc->records; i++, record += RECORD_SIZE)
        if (*record == *key && span_is(padded(record, KEY_SIZE), key))
            return padded(record + KEY_SIZE, RECORD_SIZE - KEY_SIZE);
    return span_of("");
}

static bool read_count(const rpc_file *rpc, const char *key, uint64_t most, uint64_t *count) {
    int64_t value;
    if (!span_integer(value_of(rpc, key), &value) || value < 1 || (uint64_t)value > most)
        return import_fail(rpc->im, "the header needs %s, a whole number from 1 to %" PRIu64 ".",
                           key, most);
    *count = (uint64_t)value;
    return true;
}

static bool read_header(rpc_file *rpc) {
    importer *im = rpc->im;
    uint64_t blocks, parameters;
    rpc->records = BLOCK_SIZE / RECORD_SIZE;
    rpc->header = import_allocate(im, 1, BLOCK_SIZE);
    if (!rpc->header || !region_read(im, im->source, 0, BLOCK_SIZE, rpc->header) ||
        !read_count(rpc, "NUM_HEADER_BLOCKS", MAX_BLOCKS, &blocks) ||
        !read_count(rpc, "NUM_PARAMS", blocks * rpc->records, &parameters))
        return false;
    rpc->records = parameters;
    rpc->header = import_allocate(im, blocks, BLOCK_SIZE);
    rpc->data = region_part(im->source, blocks * BLOCK_SIZE, UINT64_MAX);
    return rpc->header && region_read(im, im->source, 0, blocks * BLOCK_SIZE, rpc->header);
}

static bool check_kind(const rpc_file *rpc, const char *key, const char *known) {
    span value = value_of(rpc, key);
    return value.start == value.end || span_among(value, known) ||
           import_fail_at(rpc->im, (fault){.kind = FAULT_UNSUPPORTED},
                          "the header's %s is %.*s, and only %s can be read.", key,
                          SPAN_SHOWN(value), known);
}

static uint64_t offset_of(const rpc_file *rpc, size_t channel, uint64_t sample) {
    uint64_t run = sample / rpc->group_size * rpc->signals.count + channel;
    return (run * rpc->group_size + sample % rpc->group_size) * rpc->type.size;
}

/* These tell a rig how to play the file. A life is in passes of the frames as they are stored. */
static void note_playback(const rpc_file *rpc) {
    int64_t value;
    if (span_integer(value_of(rpc, "REPEATS"), &value) && value > 1)
        reply_note(rpc->im, "REPEATS is %" PRId64 ", and the frames were read once.", value);
    if (span_integer(value_of(rpc, "HALF_FRAMES"), &value) && value != 0)
        reply_note(rpc->im,
                   "HALF_FRAMES is set, and only as many frames as FRAMES gives were read.");
}

static bool read_shape(rpc_file *rpc) {
    uint64_t channels, frames, frame_size;
    if (!check_kind(rpc, "FORMAT", "BINARY|BINARY_IEEE_LITTLE_END|BINARY_IEEE_BIG_END") ||
        !check_kind(rpc, "FILE_TYPE", "TIME_HISTORY") ||
        !check_kind(rpc, "DATA_TYPE", "SHORT_INTEGER|FLOATING_POINT") ||
        !read_count(rpc, "CHANNELS", MAX_CHANNELS, &channels) ||
        !read_count(rpc, "FRAMES", MAX_COUNT, &frames) ||
        !read_count(rpc, "PTS_PER_FRAME", MAX_COUNT, &frame_size) ||
        !read_count(rpc, "PTS_PER_GROUP", MAX_COUNT, &rpc->group_size))
        return false;
    bool is_float = span_is(value_of(rpc, "DATA_TYPE"), "FLOATING_POINT");
    rpc->type = (binary_type){is_float ? 'f' : 'i', is_float ? 4 : 2,
                              span_is(value_of(rpc, "FORMAT"), "BINARY_IEEE_BIG_END")};
    uint64_t samples = frames * frame_size;
    if (!import_check_counts(rpc->im, 0, samples))
        return false;
    note_playback(rpc);
    rpc->signals.count = channels;
    uint64_t groups = (samples + rpc->group_size - 1) / rpc->group_size;
    uint64_t extra =
        rpc->data.size - lesser(rpc->data.size, offset_of(rpc, 0, groups * rpc->group_size));
    if (extra >= BLOCK_SIZE)
        reply_note(rpc->im, "%" PRIu64 " bytes after the last frame were not read.", extra);
    /* Some writers say how much of the last frame is more than padding. */
    if (span_length(value_of(rpc, "SAMPLES")) && !read_count(rpc, "SAMPLES", samples, &samples))
        return false;
    rpc->signals.samples = samples;
    return offset_of(rpc, channels - 1, samples - 1) + rpc->type.size <= rpc->data.size ||
           import_fail(rpc->im,
                       "the file is cut off: its header promises %" PRIu64 " channels of %" PRIu64
                       " samples. Upload it again.",
                       channels, samples);
}

static span channel_value(const rpc_file *rpc, const char *what, size_t channel) {
    char key[KEY_SIZE];
    snprintf(key, sizeof key, "%s.CHAN_%zu", what, channel + 1);
    span value = value_of(rpc, key);
    if (span_length(value) >= 2 && value.start[0] == '"' && value.end[-1] == '"')
        return span_trim((span){value.start + 1, value.end - 1});
    return value;
}

/* A channel with no description, or with an earlier one's, is called by its number. */
static const char *channel_name(const rpc_file *rpc, size_t channel, key_index *taken) {
    char numbered[KEY_SIZE];
    snprintf(numbered, sizeof numbered, "CHAN_%zu", channel + 1);
    const char *name = import_text(rpc->im, channel_value(rpc, "DESC", channel));
    if (name && *name && keys_add_text(rpc->im, taken, span_of(name)) == channel)
        return name;
    if (keys_add_text(rpc->im, taken, span_of(numbered)) == channel)
        return import_text(rpc->im, span_of(numbered));
    import_record(rpc->im, (fault){0}, "two channels are called %s.", numbered);
    return NULL;
}

static bool read_channels(rpc_file *rpc) {
    importer *im = rpc->im;
    signal_label *labels = import_allocate(im, rpc->signals.count, sizeof *labels);
    rpc->scales = import_allocate(im, rpc->signals.count, sizeof *rpc->scales);
    rpc->signals.labels = labels;
    key_index taken = {0};
    for (size_t i = 0; labels && rpc->scales && i < rpc->signals.count; i++) {
        labels[i] = (signal_label){channel_name(rpc, i, &taken),
                                   import_text(im, channel_value(rpc, "UNITS", i))};
        bool has_scale = span_number(channel_value(rpc, "SCALE", i), &rpc->scales[i]);
        if (rpc->type.kind == 'i' && !has_scale)
            return import_fail(im, "the header needs the number SCALE.CHAN_%zu.", i + 1);
        if (rpc->type.kind == 'f' && has_scale && rpc->scales[i] != 1)
            reply_note(im, "The samples are floating-point numbers, so SCALE was not applied.");
        if (rpc->type.kind == 'f')
            rpc->scales[i] = 1;
    }
    return import_ok(im);
}

static bool copy_channel(void *context, size_t channel, double factor) {
    const rpc_file *rpc = context;
    char bytes[BATCH * sizeof(float)];
    double values[BATCH];
    for (uint64_t done = 0, count; done < rpc->signals.samples; done += count) {
        count = lesser(lesser(BATCH, rpc->signals.samples - done),
                       rpc->group_size - done % rpc->group_size);
        if (!region_read(rpc->im, rpc->data, offset_of(rpc, channel, done), count * rpc->type.size,
                         bytes))
            return false;
        binary_numbers(rpc->type, bytes, count, values);
        for (size_t i = 0; i < count; i++) {
            values[i] *= rpc->scales[channel] * factor;
            if (!isfinite(values[i]))
                return import_fail(rpc->im, "sample %" PRIu64 " of %s is not a finite number.",
                                   done + i + 1, rpc->signals.labels[channel].name);
        }
        dataset_write_numbers(rpc->im->writer, values, count);
    }
    return true;
}

bool rpc_read(importer *im) {
    rpc_file rpc = {.im = im, .signals = {.copy = copy_channel, .context = &rpc}};
    double interval;
    if (!read_header(&rpc) || !read_shape(&rpc) || !read_channels(&rpc))
        return false;
    uint64_t samples = rpc.signals.samples;
    if (!span_number(value_of(&rpc, "DELTA_T"), &interval) || interval <= 0 ||
        !isfinite(interval * (double)samples))
        return import_fail(im, "the header needs DELTA_T, the time between samples.");
    if (!signals_write(im, &rpc.signals))
        return false;
    dataset_begin_time(im->writer);
    for (uint64_t i = 0; i < samples; i++)
        dataset_write_numbers(im->writer, &(double){(double)i * interval}, 1);
    reply_time(im, 0, (double)(samples - 1) * interval);
    return import_ok(im);
}
