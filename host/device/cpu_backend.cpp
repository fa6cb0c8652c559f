#include "host/device/cpu_backend.h"

#include <utility>

#include "host/base/parallel.h"

namespace craton {
namespace {

/// Each thread evaluates whole batches, small enough to be consumed from its own cache.
class CpuBackend final : public Backend {
 public:
  CpuBackend(const BackendOptions& resolved, TerrainPtr terrain)
      : terrain_(std::move(terrain)),
        threads_(resolved.threads),
        slots_(threads_ == 1 ? 1 : 3 * threads_, Slot{CpuEvaluator(resolved.instruction_set)}) {}

  void stream(size_t count, const Describe& describe, const Consume& consume) override {
    const auto slot = [&](size_t index) -> Slot& { return slots_[index % slots_.size()]; };
    const auto start = [&](size_t index) { slot(index).batch = describe(index); };
    const auto evaluate = [&](size_t index) {
      slot(index).samples = slot(index).evaluator.evaluate(terrain_->view(), slot(index).batch);
    };
    const auto finish = [&](size_t index) {
      consume(index, slot(index).batch, slot(index).samples);
    };

    run_pipeline(threads_, count, slots_.size(), start, evaluate, finish);
  }

  [[nodiscard]] size_t batch_samples() const override { return 16384; }

 private:
  struct Slot {
    CpuEvaluator evaluator;
    Batch batch;
    SampleBuffers samples;
  };

  TerrainPtr terrain_;
  int threads_;
  std::vector<Slot> slots_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(const BackendOptions& resolved, TerrainPtr terrain) {
  return std::make_unique<CpuBackend>(resolved, std::move(terrain));
}

}  // namespace craton
