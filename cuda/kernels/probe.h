// Whether this build's kernels run on a GPU.
#pragma once

namespace craton::gpu {

/// Runs one tiny kernel on the current device. Throws Error, with the reason, if it cannot.
void probe_kernels();

}  // namespace craton::gpu
