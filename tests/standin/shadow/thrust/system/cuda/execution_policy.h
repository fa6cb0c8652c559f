// Takes the place of Thrust's header of this name, and runs its algorithms serially on the host.
#pragma once

#include <thrust/system/cpp/execution_policy.h>
#include <thrust/system_error.h>

#include "tests/standin/state.h"

namespace craton::standin {

/// For as long as it lives, the stream has caught up and device memory is open.
class ThrustPolicy : public thrust::system::cpp::execution_policy<ThrustPolicy> {
 public:
  explicit ThrustPolicy(cudaStream_t stream) {
    const cudaError_t status = admit_launch(stream);
    if (status != cudaSuccess) throw thrust::system_error(status, thrust::generic_category());
    finish(stream);
  }

 private:
  Call call_;
  DeviceAccess access_;
};

template <class Allocator>
struct ThrustPolicyMaker {
  Allocator& allocator;

  [[nodiscard]] ThrustPolicy on(cudaStream_t stream) const {
    // The serial algorithms need no scratch. The real ones do, so ask for some.
    constexpr int bytes = 1024;
    allocator.deallocate(allocator.allocate(bytes), bytes);
    return ThrustPolicy(stream);
  }
};

}  // namespace craton::standin

THRUST_NAMESPACE_BEGIN
namespace cuda {

template <class Allocator>
craton::standin::ThrustPolicyMaker<Allocator> par_nosync(Allocator& allocator) {
  return {allocator};
}

}  // namespace cuda
THRUST_NAMESPACE_END
