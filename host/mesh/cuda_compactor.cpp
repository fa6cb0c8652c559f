// Two batches of blocks are in flight, each on its own stream: while the host welds one, the GPU
// evaluates and compacts the next. Only what is kept comes back.
#include <algorithm>
#include <chrono>

#include "cuda/kernels/compaction.h"
#include "cuda/runtime/device.h"
#include "host/device/device_batch.h"
#include "host/device/launch_limit.h"
#include "host/mesh/block_mesh.h"

namespace craton {
namespace {

/// One batch on its way through the device.
class BlockFlight {
 public:
  /// Enqueues `count` blocks from `first` on, and returns without waiting.
  void start(const DeviceTerrain& terrain, const BlockPlan& plan, const mesh::Rules& rules,
             const Outputs& outputs, size_t first, size_t count) {
    const BatchShape shape = plan.shape(static_cast<int>(count));
    Batch batch{{}, shape.width, shape.height, outputs};
    blocks_.clear();
    for (size_t number = first; number < first + count; ++number) {
      blocks_.push_back(plan.block(number));
      batch.rects.push_back(plan.rect(blocks_.back()));
    }
    summaries_.reserve(count);
    const BatchView samples = samples_.enqueue(terrain, batch, stream_);
    generated_.record(stream_);
    on_device_ = compaction_.enqueue(rules, samples, blocks_.data(), stream_);
    stream_.download(summaries_.data(), on_device_.summaries, count);
  }

  /// Waits for the batch, and hands over its blocks.
  void finish(const BlockCompactor::Consume& consume) {
    using Clock = std::chrono::steady_clock;
    const auto share = [&](Clock::duration wait) {
      return std::chrono::duration<double>(wait).count() / static_cast<double>(blocks_.size());
    };
    const Clock::time_point started = Clock::now();
    generated_.synchronize();
    const Clock::time_point generated = Clock::now();
    stream_.synchronize();

    const gpu::BlockSummary& last = summaries_.data()[blocks_.size() - 1];
    fetch(sites_, on_device_.sites, last.vertex_end);
    fetch(vertices_, on_device_.vertices, last.vertex_end);
    fetch(colors_, on_device_.colors, last.vertex_end);
    fetch(triangles_, on_device_.triangles, last.triangle_end);
    stream_.synchronize();
    const Clock::time_point compacted = Clock::now();

    gpu::BlockSummary before{};
    for (size_t i = 0; i < blocks_.size(); ++i) {
      const gpu::BlockSummary& summary = summaries_.data()[i];
      const auto own = [&]<class T>(const std::vector<T>& all) {
        if (all.empty()) return std::span<const T>();
        return std::span(all).first(summary.vertex_end).subspan(before.vertex_end);
      };
      consume({blocks_[i],
               own(sites_),
               own(vertices_),
               own(colors_),
               std::span(triangles_).first(summary.triangle_end).subspan(before.triangle_end),
               summary.error,
               {summary.lowest, summary.highest},
               share(generated - started),
               share(compacted - generated)});
      before = summary;
    }
  }

 private:
  /// The device's types are plain twins of the host's.
  template <class Host, class Device>
  void fetch(std::vector<Host>& host, const Device* device, size_t count) {
    static_assert(sizeof(Host) == sizeof(Device));
    host.resize(device == nullptr ? 0 : count);
    if (!host.empty()) stream_.download(reinterpret_cast<Device*>(host.data()), device, count);
  }

  std::vector<mesh::Block> blocks_;
  DeviceBatch samples_;
  gpu::Compaction compaction_;
  gpu::CompactedBatch on_device_;
  gpu::PinnedBuffer<gpu::BlockSummary> summaries_;
  std::vector<SampleSite> sites_;
  std::vector<Vertex> vertices_;
  std::vector<Rgba8> colors_;
  std::vector<std::array<uint32_t, 3>> triangles_;
  gpu::Event generated_;
  gpu::Stream stream_;  // Last, so that it drains before the memory above is freed.
};

class CudaCompactor final : public BlockCompactor {
 public:
  /// `device` must be current.
  CudaCompactor(int device, TerrainPtr terrain, const BlockPlan& plan)
      : device_(device), terrain_(std::move(terrain)), plan_(&plan) {
    // About 500 patches, each of which keeps a warp busy and takes 1.2 MB.
    const size_t samples = std::min(safe_launch_samples(terrain_.host()), size_t{1} << 21);
    // The tiny patches of a close core grid take far more for their samples.
    const size_t workspace_bytes = mesh::workspace_for(plan.rules(), plan.shape(1)).size() *
                                   sizeof(mesh::Triangle) * plan.rules().patches_per_block();
    const size_t blocks =
        std::min(samples / plan.shape(1).entries(), (size_t{256} << 20) / workspace_bytes);
    batch_blocks_ = std::clamp<size_t>(blocks, 1, plan.size());
  }

  void run(const mesh::Rules& rules, const Outputs& outputs, const Consume& consume) override {
    const gpu::DeviceScope scope(device_);
    size_t consumed = 0;
    const Consume count_and_consume = [&](const BlockMesh& mesh) {
      consume(mesh);
      ++consumed;
    };
    while (consumed < plan_->size()) {
      try {
        run_from(consumed, rules, outputs, count_and_consume);
      } catch (const gpu::OutOfMemory&) {
        if (batch_blocks_ == 1) throw;
        batch_blocks_ /= 2;
        for (auto& flight : flights_) flight.reset();
      }
    }
  }

 private:
  void run_from(size_t first, const mesh::Rules& rules, const Outputs& outputs,
                const Consume& consume) {
    const size_t batches = (plan_->size() - first + batch_blocks_ - 1) / batch_blocks_;
    const auto start = [&](size_t batch) {
      std::unique_ptr<BlockFlight>& flight = flights_[batch % 2];
      if (!flight) flight = std::make_unique<BlockFlight>();
      const size_t block = first + batch * batch_blocks_;
      flight->start(terrain_, *plan_, rules, outputs, block,
                    std::min(batch_blocks_, plan_->size() - block));
    };
    start(0);
    for (size_t batch = 0; batch < batches; ++batch) {
      if (batch + 1 < batches) start(batch + 1);
      flights_[batch % 2]->finish(consume);
    }
  }

  int device_;
  DeviceTerrain terrain_;
  const BlockPlan* plan_;
  size_t batch_blocks_;
  std::array<std::unique_ptr<BlockFlight>, 2> flights_;
};

}  // namespace

std::unique_ptr<BlockCompactor> make_cuda_compactor(const BackendOptions& resolved,
                                                    TerrainPtr terrain, const BlockPlan& plan) {
  const gpu::DeviceScope scope(resolved.device);
  return std::make_unique<CudaCompactor>(resolved.device, std::move(terrain), plan);
}

}  // namespace craton
