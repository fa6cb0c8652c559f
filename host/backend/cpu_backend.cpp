#include "host/backend/cpu_backend.h"

#include <utility>

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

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
    // Batches leave in order, so no more than `slots_.size()` in a row are ever under way.
    const auto slot = [&](size_t index) -> Slot& { return slots_[index % slots_.size()]; };
    const auto start = [&](size_t index) {
      slot(index).batch = describe(index);
      return index;
    };
    const auto evaluate = [&](size_t index) {
      slot(index).samples = slot(index).evaluator.evaluate(terrain_->view(), slot(index).batch);
      return index;
    };
    const auto finish = [&](size_t index) {
      consume(index, slot(index).batch, slot(index).samples);
    };

    if (threads_ == 1 || count == 1) {
      for (size_t index = 0; index < count; ++index) finish(evaluate(start(index)));
      return;
    }

    size_t next = 0;
    const auto start_next = [&](tbb::flow_control& control) {
      if (next < count) return start(next++);
      control.stop();
      return count;
    };
    using tbb::filter_mode;
    tbb::task_arena(threads_).execute([&] {
      tbb::parallel_pipeline(
          slots_.size(), tbb::make_filter<void, size_t>(filter_mode::serial_in_order, start_next) &
                             tbb::make_filter<size_t, size_t>(filter_mode::parallel, evaluate) &
                             tbb::make_filter<size_t, void>(filter_mode::serial_in_order, finish));
    });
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
