// Each thread evaluates a block and compacts it at once, while it is still in that core's cache.
#include <algorithm>
#include <chrono>

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include "host/backend/compaction/block_mesh.h"
#include "host/backend/compaction/block_mesher.h"
#include "host/backend/cpu_backend.h"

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
    kept.push_back(samples[shape.index(0, site.row - block.rows.chunk_start(),
                                       site.column - block.columns.chunk_start())]);
  }
}

class CpuCompactor final : public BlockCompactor {
 public:
  CpuCompactor(const BackendOptions& resolved, TerrainPtr terrain, const BlockPlan& plan)
      : terrain_(std::move(terrain)),
        plan_(&plan),
        arena_(resolved.threads),
        workers_([&plan, set = resolved.instruction_set] {
          return Worker{CpuEvaluator(set), BlockMesher(plan, set)};
        }),
        slots_(size_t{4} * resolved.threads) {}

  void run(const mesh::Rules& rules, const Outputs& outputs, const Consume& consume) override {
    // Blocks leave in order, so no more than `slots_.size()` in a row are ever under way.
    size_t next = 0;
    const auto start = [&](tbb::flow_control& control) {
      if (next == plan_->size()) control.stop();
      return next++;
    };
    const auto work = [&](size_t number) {
      Slot& slot = slots_[number % slots_.size()];
      compact_block(rules, outputs, plan_->block(number), slot);
      return &slot;
    };
    const auto finish = [&](const Slot* slot) { consume(slot->mesh); };
    using tbb::filter_mode;
    arena_.execute([&] {
      tbb::parallel_pipeline(
          slots_.size(), tbb::make_filter<void, size_t>(filter_mode::serial_in_order, start) &
                             tbb::make_filter<size_t, Slot*>(filter_mode::parallel, work) &
                             tbb::make_filter<Slot*, void>(filter_mode::serial_in_order, finish));
    });
  }

 private:
  struct Worker {
    CpuEvaluator evaluator;
    BlockMesher mesher;
  };

  struct Slot {
    BlockTopology topology;
    std::vector<Vertex> vertices;
    std::vector<Rgba8> colors;
    BlockMesh mesh;
  };

  void compact_block(const mesh::Rules& rules, const Outputs& outputs, const mesh::Block& block,
                     Slot& slot) {
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;
    Worker& worker = workers_.local();
    const BatchShape shape = plan_->shape(1);

    const Clock::time_point started = Clock::now();
    const SampleBuffers samples = worker.evaluator.evaluate(
        terrain_->view(), {{plan_->chunk(block)}, shape.width, shape.height, outputs});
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
  tbb::task_arena arena_;
  tbb::enumerable_thread_specific<Worker> workers_;
  std::vector<Slot> slots_;
};

}  // namespace

std::unique_ptr<BlockCompactor> make_cpu_compactor(const BackendOptions& resolved,
                                                   TerrainPtr terrain, const BlockPlan& plan) {
  return std::make_unique<CpuCompactor>(resolved, std::move(terrain), plan);
}

}  // namespace craton
