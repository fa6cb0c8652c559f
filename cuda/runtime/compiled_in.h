// Whether this build has CUDA. Only the files that include this are rebuilt when that changes.
#pragma once

#include "has_cuda.h"

namespace craton::gpu {

/// Apart from device.h, anything in cuda/runtime or cuda/kernels is called under
/// `if constexpr (gpu::compiled_in)`, or from a file listed after WITH_CUDA.
inline constexpr bool compiled_in = CRATON_HAS_CUDA != 0;

}  // namespace craton::gpu
