/* NumPy arrays. */
#include "tests/formats/support/load.h"

#include <math.h>

FORMATS_SUITE(npy);

Test(npy, fortran_order_and_floats) {
    float values[6 * SAMPLE_STEPS * SAMPLE_POINTS];
    for (int i = 0; i < 72; i++)
        values[i] = (float)sample_value(FTG_STRESS, i % 4, i / 4 % 3, i / 12);
    load(npy_file("<f4", true, "(4, 3, 6)", values, sizeof values), "");
    expect_sample(FTG_STRESS);
    expect_ids("1 2 3 4");
}

Test(npy, scalars_of_any_byte_order) {
    load(npy_file(">i2", false, "(2, 2)", "\0\1\0\2\1\0\xFF\xFE", 8), "");
    expect_values(FTG_STRESS, 1, "256 -2");
    load(npy_file(">f4", false, "(2,)", "\x3F\xC0\0\0\xC0\0\0\0", 8), "as=strain");
    expect_values(FTG_STRAIN, 0, "1.5 -2");
}

Test(npy, options_give_the_order_and_the_shear) {
    bytes file = npy_file("<f8", false, "(1, 1, 6)", (double[]){1, 2, 3, 4, 5, 6}, 48);
    load(file, "as=strain&shear_strain=engineering&components=xx,yy,zz,xy,yz,zx");
    expect_values(FTG_STRAIN, 0, "1 2 3 2 3 2.5");
    cr_expect(last.shape->halved_shear);
    refuse(file, "components=xx,yy,zz,xy,yx,xz", "components", 0, "Name each once");
    load(npy_file("<f8", false, "(1, 1, 3)", (double[]){1, 2, 3}, 24), "components=xx,yy,xy");
    expect_values(FTG_STRESS, 0, "1 2 0 3 0 0");
}

Test(npy, bad_arrays) {
    double values[] = {1, 2, 3, 4, NAN, 6};
    refuse(npy_file("<f8", false, "(3, 2)", values, 48), "", "", 0, "point 3 at step 1");
    refuse(npy_file("<f8", true, "(3, 2)", values, 48), "", "", 0, "point 2 at step 2");
    refuse(npy_file("<f8", false, "(1, 2, 3)", values, 48), "", "", 0, "shape is (1, 2, 3)");
    refuse(npy_file("<f8", false, "(0, 2)", values, 0), "", "", 0, "not empty");
    refuse(npy_file("<f8", false, "(4, 2)", values, 48), "", "", 0, "cut off in point 4");
    refuse(npy_file("<f8", false, "(2, 2)", values, 48), "", "", 0, "more after");
    refuse(npy_file("<c16", false, "(3,)", values, 48), "", "", 0, "plain real numbers");
    refuse(npy_file("|O", false, "(6,)", values, 48), "", "", 0, "plain real numbers");
}
