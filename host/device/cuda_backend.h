// The CUDA backend. A CPU-only build has these functions too, and they say so.
#pragma once

#include <string>

#include "host/device/backend.h"

namespace craton {

/// Why kernels cannot run on that GPU, with the remedy, or nothing if they can.
std::string why_cuda_is_unavailable(int device);

/// The name of a GPU that is available.
std::string cuda_device_name(int device);

std::unique_ptr<Backend> make_cuda_backend(const BackendOptions& resolved, TerrainPtr terrain);

}  // namespace craton
