/* The kernels, built for one instruction set. */
#include "core/simd/lanes_avx512.h"

#define KERNELS ftg_avx512_kernels
#include "core/simd/kernels/table.h"
