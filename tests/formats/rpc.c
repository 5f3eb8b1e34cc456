/* RPC III load channels. */
#include "tests/formats/support/load.h"

#include <math.h>

FORMATS_SUITE(rpc);

/* Two channels of three frames of two samples, in groups of four: the last group is padded. */
static const char header[] =
    "FILE_TYPE=TIME_HISTORY&DELTA_T=2.5E-01&CHANNELS=2&FRAMES=3&"
    "PTS_PER_FRAME=2&PTS_PER_GROUP=4&DESC.CHAN_1=\"Left wheel\"&"
    "UNITS.CHAN_1=kN&SCALE.CHAN_1=0.5&DESC.CHAN_2=Left wheel&SCALE.CHAN_2=2";
static const short samples[] = {1, 2, 3, 4, -1, -2, -3, -4, 5, 6, 0, 0, -5, -6, 0, 0};

static bytes rpc_file(const char *format, const char *pairs, const void *data, size_t size) {
    char records[20][128] = {0};
    char *rest = printed("FORMAT=%s&NUM_HEADER_BLOCKS=5&NUM_PARAMS=20&%s", format, pairs).data;
    for (size_t i = 0; rest; i++) {
        snprintf(records[i], 32, "%s", strsep(&rest, "="));
        snprintf(records[i] + 32, 96, "%s", strsep(&rest, "&"));
    }
    FILE *out = begin_bytes();
    fwrite(records, 1, sizeof records, out);
    fwrite(data, 1, size, out);
    return end_bytes(out);
}

static bytes with_header(const char *old, const char *new) {
    return rpc_file("BINARY", replaced(text(header), old, new).data, samples, sizeof samples);
}

Test(rpc, groups_are_untangled_and_scaled) {
    short swapped[16];
    for (size_t i = 0; i < 16; i++)
        swapped[i] = (short)__builtin_bswap16((uint16_t)samples[i]);
    bytes files[] = {with_header("", ""),
                     rpc_file("BINARY_IEEE_BIG_END", header, swapped, sizeof swapped)};
    for (size_t i = 0; i < 2; i++) {
        load(files[i], "");
        expect_channel(0, "Left wheel", "0.5 1 1.5 2 2.5 3");
        expect_channel(1, "CHAN_2", "-2 -4 -6 -8 -10 -12");
        expect_time("0 0.25 0.5 0.75 1 1.25");
        expect_reply("units", "{\"Left wheel\":\"kN\"}");
        cr_expect_eq(last.shape->points, 0);
    }
}

Test(rpc, channels_can_be_counted_as_points) {
    load(with_header("UNITS.CHAN_1=kN", "SAMPLES=2&UNITS.CHAN_1=%"), "as=strain");
    expect_ids("'Left wheel' 'CHAN_2'");
    expect_values(FTG_STRAIN, 0, "0.005 0.01");
    expect_values(FTG_STRAIN, 1, "-2 -4");
}

Test(rpc, playback_that_is_not_followed_is_noted) {
    load(with_header("FRAMES=3", "FRAMES=3&REPEATS=40&HALF_FRAMES=1"), "");
    expect_channel(0, "Left wheel", "0.5 1 1.5 2 2.5 3");
    expect_note("REPEATS is 40");
    expect_note("HALF_FRAMES");
}

Test(rpc, floats_are_not_scaled) {
    float values[16] = {1.5F, 2, 3, 4, [8] = 5, 6};
    const char *pairs = printed("DATA_TYPE=FLOATING_POINT&%s", header).data;
    load(rpc_file("BINARY", pairs, values, sizeof values), "");
    expect_channel(0, "Left wheel", "1.5 2 3 4 5 6");
    expect_note("SCALE");
    values[13] = NAN;
    refuse(rpc_file("BINARY", pairs, values, sizeof values), "", "", 0, "Sample 6 of CHAN_2");
}

Test(rpc, bad_files) {
    refuse(with_header("FRAMES=3", "FRAMES=5"), "", "", 0, "cut off");
    refuse(with_header("CHANNELS=2", "CHANNELS=0"), "", "", 0, "CHANNELS");
    refuse(with_header("&SCALE.CHAN_2=2", ""), "", "", 0, "SCALE.CHAN_2");
    refuse(with_header("2.5E-01", "0"), "", "", 0, "DELTA_T");
    refuse(with_header("TIME_HISTORY", "MATRIX"), "", "", 0, "only TIME_HISTORY");
}
