// Chunks made on a GPU, a batch a frame. The heavy stages run into device memory while frames are
// drawn. Only the last kernel needs OpenGL's buffers, and it is not launched until they are done.
#include <algorithm>
#include <exception>
#include <optional>

#include "cuda/kernels/lod_chunks.h"
#include "cuda/runtime/device.h"
#include "cuda/runtime/gl_interop.h"
#include "host/device/backend.h"
#include "host/device/device_batch.h"
#include "host/device/launch_limit.h"
#include "host/lod/chunk_maker.h"

namespace craton::lod {
namespace {

class CudaChunkMaker final : public ChunkMaker {
 public:
  /// With the device current.
  CudaChunkMaker(const BackendOptions& resolved, ChunkStore& store)
      : device_(resolved.device), store_(store), description_(describe_backend(resolved)) {
    const SharedBuffers buffers = store.shared_buffers();
    if (buffers.vertices != 0) share(buffers);
    if (downloads()) host_data_.reserve(chunks_per_launch);
  }

  [[nodiscard]] size_t room() const override { return pending_.empty() ? batch_limit_ : 0; }

  void submit(const TerrainPtr& terrain, std::span<const ChunkRequest> orders) override {
    if (orders.empty()) return;
    attempt([&] {
      if (!terrain_ || &terrain_->host() != terrain.get()) terrain_.emplace(terrain);
      std::ranges::copy(orders, host_orders_.data());
      pending_ = {host_orders_.data(), orders.size()};
      start_batch();
    });
  }

  std::vector<FinishedChunk> collect() override {
    std::vector<FinishedChunk> made;
    attempt([&] {
      if (batch_.count == 0 || !planned_.reached()) return;
      made = deliver_batch();
      start_batch();
    });
    return made;
  }

  void wait() override {
    attempt([&] { planned_.synchronize(); });
  }

  [[nodiscard]] std::string description() const override { return description_; }

 private:
  [[nodiscard]] bool downloads() const { return !shared_ && !store_.is_on_device(); }

  /// A failure loses orders, so every later call fails too, rather than wait for them for ever.
  template <class Step>
  void attempt(const Step& step) {
    if (failure_) std::rethrow_exception(failure_);
    try {
      const gpu::DeviceScope scope(device_);
      step();
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
  }

  std::vector<FinishedChunk> deliver_batch() {
    if (shared_) {
      shared_->with_mapped(stream_, [&](std::span<void* const> buffers) {
        const ChunkOutput pool{static_cast<MorphVertex*>(buffers[0]),
                               static_cast<uint16_t*>(buffers[1]),
                               static_cast<ChunkTexels*>(buffers[2])};
        gpu::write_chunks(batch_, pool, stream_);
      });
    }
    std::vector<FinishedChunk> made;
    for (size_t place = 0; place < batch_.count; ++place) {
      made.push_back({pending_[place].slot, host_summaries_.data()[place]});
      if (shared_) store_.adopt_texels(made.back().slot, place);
      if (downloads()) store_.upload(made.back(), host_data_.data()[place]);
    }
    if (store_.is_on_device()) store_.adopt(made, data_.data(), stream_);
    pending_ = pending_.subspan(batch_.count);
    batch_ = {};
    return made;
  }

  /// Starts on as many of the pending orders as the device has memory for.
  void start_batch() {
    while (!pending_.empty() && batch_.count == 0) {
      try {
        const size_t safe =
            safe_launch_samples(terrain_->host()) / (size_t{chunk_side} * chunk_side);
        batch_ = enqueue(pending_.first(std::min({pending_.size(), batch_limit_, safe + 1})));
      } catch (const gpu::OutOfMemory&) {
        stream_.synchronize();
        own_ = {};
        quarters_ = {};
        data_ = {};
        if (batch_limit_ == 1) throw;
        batch_limit_ /= 2;
      }
    }
  }

  gpu::ChunkBatch enqueue(std::span<const ChunkRequest> orders) {
    // Room for the largest batch, as growing later would stall a frame.
    const ChunkBatches batches(orders);
    own_.reserve(batches.own, batch_limit_);
    quarters_.reserve(batches.quarters, batch_limit_);
    if (!shared_) data_.reserve(batch_limit_);

    stream_.upload(orders_.data(), orders.data(), orders.size());
    const gpu::ChunkBatch batch{
        .count = orders.size(),
        .orders = orders_.data(),
        .samples = {own_.enqueue(*terrain_, batches.own, stream_).samples,
                    quarters_.enqueue(*terrain_, batches.quarters, stream_).samples.height},
        .plans = plans_.data(),
        .summaries = summaries_.data()};
    gpu::plan_chunks(batch, stream_);
    stream_.download(host_summaries_.data(), summaries_.data(), batch.count);
    if (!shared_) gpu::write_chunks(batch, data_.data(), stream_);
    if (downloads()) stream_.download(host_data_.data(), data_.data(), batch.count);
    planned_.record(stream_);
    return batch;
  }

  /// Only a real registration and mapping tells whether the context is on this GPU.
  void share(const SharedBuffers& buffers) {
    try {
      shared_.emplace(std::vector{buffers.vertices, buffers.indices, buffers.texels});
      shared_->with_mapped(stream_, [](std::span<void* const>) {});
      description_ += ", writing into OpenGL buffers";
    } catch (const Error& error) {
      shared_.reset();
      description_ += ", copying through pinned memory as OpenGL interop failed: ";
      description_ += error.what();
    }
  }

  int device_;
  ChunkStore& store_;
  std::string description_;
  std::optional<gpu::GlBuffers> shared_;
  std::optional<DeviceTerrain> terrain_;
  std::span<const ChunkRequest> pending_;  ///< Those of `host_orders_` not yet collected.
  gpu::ChunkBatch batch_;                  ///< The first of them, which are under way.
  size_t batch_limit_ = chunks_per_launch;
  std::exception_ptr failure_;

  DeviceBatch own_;
  DeviceBatch quarters_;
  gpu::PinnedBuffer<ChunkRequest> host_orders_{chunks_per_launch};
  gpu::DeviceBuffer<ChunkRequest> orders_{chunks_per_launch};
  gpu::DeviceBuffer<ChunkPlan> plans_{chunks_per_launch};
  gpu::DeviceBuffer<ChunkSummary> summaries_{chunks_per_launch};
  gpu::PinnedBuffer<ChunkSummary> host_summaries_{chunks_per_launch};
  gpu::DeviceBuffer<ChunkData> data_;  ///< These two serve only without OpenGL interop.
  gpu::PinnedBuffer<ChunkData> host_data_;

  gpu::Event planned_;
  gpu::Stream stream_;  ///< Last, so that its work ends before any memory goes.
};

}  // namespace

std::unique_ptr<ChunkMaker> make_cuda_chunk_maker(const BackendOptions& resolved,
                                                  ChunkStore& store) {
  const gpu::DeviceScope scope(resolved.device);
  return std::make_unique<CudaChunkMaker>(resolved, store);
}

}  // namespace craton::lod
