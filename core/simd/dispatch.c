/* Picks the kernels that this build and this processor both have. */
#include "core/simd/kernels.h"

const char *ftg_simd_name(ftg_simd simd) {
    static const char *const names[] = {"auto", "scalar", "avx2", "avx512"};
    return (size_t)simd < sizeof names / sizeof *names ? names[simd] : NULL;
}

#if defined HAVE_AVX2 || defined HAVE_AVX512
static bool has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
           __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}
#endif

const ftg_kernels *ftg_kernels_for(ftg_simd simd) {
#ifdef HAVE_AVX2
    if (simd == FTG_SIMD_AVX2 && has_avx2())
        return &ftg_avx2_kernels;
#endif
#ifdef HAVE_AVX512
    if (simd == FTG_SIMD_AVX512 && has_avx2() && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512bw"))
        return &ftg_avx512_kernels;
#endif
    return simd == FTG_SIMD_SCALAR ? &ftg_scalar_kernels : NULL;
}

bool ftg_simd_available(ftg_simd simd) {
    return simd == FTG_SIMD_AUTO || ftg_kernels_for(simd);
}

ftg_simd ftg_simd_best(void) {
    if (ftg_kernels_for(FTG_SIMD_AVX512))
        return FTG_SIMD_AVX512;
    return ftg_kernels_for(FTG_SIMD_AVX2) ? FTG_SIMD_AVX2 : FTG_SIMD_SCALAR;
}
