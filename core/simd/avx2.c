/* The kernels, built for one instruction set. */
#include "core/simd/lanes_avx2.h"

#define KERNELS ftg_avx2_kernels
#include "core/simd/kernels/table.h"
