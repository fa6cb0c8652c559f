// Each thread evaluates a block and compacts it at once, while it is still in that core's cache.
#include <algorithm>
#include <chrono>
#include <optional>

#include "host/base/parallel.h"
#include "host/device/cpu_backend.h"
#include "host/mesh/block_mesh.h"
#include "host/mesh/block_mesher.h"

namespace craton {
namespace {

Range range_of_heights(const float* heights, const BatchShape& shape) {
  // A pair for each place in a quad, so that no comparison waits for the one before it.
  std::array<float, quad_size> low{};
  low.fill(heights[0]);
  std::array<float, quad_size> high = low;
  for (int row = 0; row < shape.height; ++row) {
    for (int column = 0; column < shape.width; column += quad_size) {
      for (int i = 0; i < quad_size; ++i) {
        const float height = heights[shape.index(0, row, std::min(column + i, shape.width - 1))];
        low[i] = std::min(low[i], height);
        high[i] = std::max(high[i], height);
      }
    }
  }
  return {std::ranges::min(low), std::ranges::max(high)};
}

template <class T>
void gather_kept(const T* samples, const BatchShape& shape, const mesh::Block& block,
                 std::span<const SampleSite> sites, std::vector<T>& kept) {
  kept.clear();
  if (samples == nullptr) return;
  for (const SampleSite site : sites) {
    kept.push_back(samples[shape.index(0, site.row - block.rows.rect_start(),
                                       site.column - block.columns.rect_start())]);
  }
}

class CpuCompactor final : public BlockCompactor {
 public:
  CpuCompactor(const BackendOptions& resolved, TerrainPtr terrain, const BlockPlan& plan)
      : terrain_(std::move(terrain)),
        plan_(&plan),
        instruction_set_(resolved.instruction_set),
        workers_(resolved.threads),
        slots_(size_t{4} * resolved.threads) {}

  void run(const mesh::Rules& rules, const Outputs& outputs, const Consume& consume) override {
    const auto slot = [&](size_t number) -> Slot& { return slots_[number % slots_.size()]; };
    with_threads(static_cast<int>(workers_.size()), [&] {
      for_each_in_order(
          plan_->size(), slots_.size(), [](size_t) {},
          [&](size_t number) { compact_block(rules, outputs, plan_->block(number), slot(number)); },
          [&](size_t number) { consume(slot(number).mesh); });
    });
  }

 private:
  struct Worker {
    Worker(const BlockPlan& plan, InstructionSet set) : evaluator(set), mesher(plan, set) {}
    CpuEvaluator evaluator;
    BlockMesher mesher;
  };

  struct Slot {
    BlockTopology topology;
    std::vector<Vertex> vertices;
    std::vector<Rgba8> colors;
    BlockMesh mesh;
  };

  /// Made by the thread that needs it, so that a small job pays for few.
  Worker& own_worker() {
    std::optional<Worker>& worker = workers_[thread_number()];
    if (!worker) worker.emplace(*plan_, instruction_set_);
    return *worker;
  }

  void compact_block(const mesh::Rules& rules, const Outputs& outputs, const mesh::Block& block,
                     Slot& slot) {
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;
    Worker& worker = own_worker();
    const BatchShape shape = plan_->shape(1);

    const Clock::time_point started = Clock::now();
    const SampleBuffers samples = worker.evaluator.evaluate(
        terrain_->view(), {{plan_->rect(block)}, shape.width, shape.height, outputs});
    const Range heights = range_of_heights(samples.height, shape);
    const Clock::time_point generated = Clock::now();

    worker.mesher.mesh(rules, block, samples.height, slot.topology);
    gather_kept(samples.vertices, shape, block, slot.topology.sites, slot.vertices);
    gather_kept(samples.color, shape, block, slot.topology.sites, slot.colors);
    slot.mesh = {block,
                 slot.topology.sites,
                 slot.vertices,
                 slot.colors,
                 slot.topology.triangles,
                 slot.topology.error,
                 heights,
                 Seconds(generated - started).count(),
                 Seconds(Clock::now() - generated).count()};
  }

  TerrainPtr terrain_;
  const BlockPlan* plan_;
  InstructionSet instruction_set_;
  std::vector<std::optional<Worker>> workers_;
  std::vector<Slot> slots_;
};

}  // namespace

std::unique_ptr<BlockCompactor> make_cpu_compactor(const BackendOptions& resolved,
                                                   TerrainPtr terrain, const BlockPlan& plan) {
  return std::make_unique<CpuCompactor>(resolved, std::move(terrain), plan);
}

}  // namespace craton
