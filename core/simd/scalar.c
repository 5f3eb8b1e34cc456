/* The kernels, built for one instruction set. */
#include "core/simd/lanes_scalar.h"

#define KERNELS ftg_scalar_kernels
#include "core/simd/kernels/table.h"
