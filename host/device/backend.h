// The interface behind which the CPU and CUDA evaluate a terrain.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "craton/backend.h"
#include "host/compile/compiled_terrain.h"
#include "host/device/batch.h"

namespace craton {

/// Evaluates one terrain. Use a backend from one thread at a time.
class Backend {
 public:
  using Describe = std::function<Batch(size_t index)>;
  /// The buffers are host memory, and last until the call returns.
  using Consume = std::function<void(size_t index, const Batch&, const SampleBuffers&)>;

  virtual ~Backend() = default;

  /// Evaluates batches 0 to `count - 1`, working ahead while `consume` runs. Each callback is
  /// called in order and never twice at once, but on any thread and perhaps while the other runs.
  /// An exception from either ends the stream and is thrown on.
  virtual void stream(size_t count, const Describe& describe, const Consume& consume) = 0;

  /// About how many samples a batch should hold to run at full speed.
  [[nodiscard]] virtual size_t batch_samples() const = 0;
};

std::unique_ptr<Backend> make_backend(const BackendOptions& options, TerrainPtr terrain);

}  // namespace craton
