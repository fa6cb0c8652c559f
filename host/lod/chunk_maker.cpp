// Makes chunks in batches, each on a Device of its own, without ever blocking a frame. Worker
// threads run a CPU's batches, of one chunk each. A GPU has one batch under way, of a few
// milliseconds, whose heavy stages run while frames are drawn. Only its last kernel needs OpenGL's
// buffers. That is launched once the others are done, on a stream of its own, so drawing waits for
// nothing else.
#include "host/lod/chunk_maker.h"

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "cuda/mesh/lod/stages.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/compiled_in.h"
#include "cuda/runtime/gl_interop.h"
#include "cuda/terrain/drained.h"
#include "host/device/device_pool.h"
#include "host/terrain/device_terrain.h"

namespace craton::lod {
namespace {

/// The batch's buffer of `Drained::film`, or null without drainage.
const float* films_of(const BatchView& batch) {
  constexpr size_t field = offsetof(DrainedSample, film) / sizeof(float);
  return batch.drained != nullptr ? batch.drained + field * batch.shape.entries() : nullptr;
}

/// A GPU shares its time between CUDA and OpenGL in slices, so a longer batch could delay a frame.
constexpr double most_batch_seconds = 0.006;
constexpr size_t first_batch_chunks = 32;

class DeviceChunkMaker final : public ChunkMaker {
 public:
  DeviceChunkMaker(const BackendOptions& resolved, ChunkStore& store)
      : options_(resolved), store_(store), description_(describe_backend(resolved)) {
    const bool is_gpu = resolved.kind == BackendKind::cuda;
    batch_limit_ = is_gpu ? chunks_per_launch : 1;
    // Enough to last the workers a slow frame, and few enough to follow a turning camera.
    slots_.resize(is_gpu ? 1 : std::clamp(24 * resolved.threads, 64, 256));
    for (Slot& slot : slots_) {
      slot.device = make_device(resolved);
      idle_.push_back(&slot);
    }
    share_gl_buffers();
    for (int worker = 0; !is_gpu && worker < resolved.threads; ++worker) {
      workers_.emplace_back([this](const std::stop_token& stop) { work(stop); });
    }
  }

  [[nodiscard]] size_t room() const override {
    return waiting_.empty() ? idle_.size() * batch_size() : 0;
  }

  void submit(const TerrainPtr& terrain, std::span<const ChunkRequest> requests) override {
    if (requests.empty()) return;
    keep_failure([&] {
      if (!terrain_ || &terrain_->host() != terrain.get()) {
        terrain_ = std::make_shared<const DeviceTerrain>(options_, terrain);
      }
      waiting_.insert(waiting_.end(), requests.begin(), requests.end());
      start_batches();
    });
  }

  std::vector<FinishedChunk> collect() override {
    std::vector<FinishedChunk> finished;
    keep_failure([&] {
      for (Slot* slot : take_finished()) {
        pace_by(*slot);
        deliver(*slot, finished);
        slot->terrain.reset();
        idle_.push_back(slot);
      }
      start_batches();
    });
    return finished;
  }

  void wait() override {
    keep_failure([&] {
      // Waking for half of them spares the caller a selection for every chunk.
      const size_t under_way = slots_.size() - idle_.size();
      std::unique_lock lock(mutex_);
      has_enqueued_.wait(lock, [&] { return failure_ || 2 * enqueued_.size() >= under_way; });
      for (Slot* slot : enqueued_) slot->device->wait(slot->end);
    });
  }

  [[nodiscard]] std::string description() const override { return description_; }

 private:
  struct Slot {
    std::shared_ptr<const DeviceTerrain> terrain;
    std::vector<ChunkRequest> requests;
    WriteChunks stage;
    std::span<const ChunkSummary> summaries;  ///< These two are in host memory.
    std::span<const ChunkData> data;
    Device::Mark start = 0;
    Device::Mark end = 0;
    std::unique_ptr<Device> device;  ///< Last, so that its work ends before the terrain goes.
  };

  /// A failure loses requests, so every later call fails too, rather than wait for them for ever.
  template <class Step>
  void keep_failure(const Step& step) {
    if (const std::scoped_lock lock(mutex_); failure_) std::rethrow_exception(failure_);
    try {
      step();
    } catch (...) {
      record_failure();
      throw;
    }
  }

  void record_failure() {
    const std::scoped_lock lock(mutex_);
    failure_ = std::current_exception();
    has_enqueued_.notify_one();
  }

  [[nodiscard]] size_t batch_size() const { return std::min(batch_limit_, paced_chunks_); }

  /// A small batch leaves the GPU partly idle, so it counts only if it was too slow or was full.
  void pace_by(const Slot& slot) {
    const double seconds = slot.device->seconds_between(slot.start, slot.end);
    if (seconds <= most_batch_seconds && slot.requests.size() < batch_size()) return;
    const double growth = most_batch_seconds / std::max(seconds, most_batch_seconds / 4);
    paced_chunks_ =
        std::clamp(static_cast<size_t>(static_cast<double>(slot.requests.size()) * growth),
                   size_t{4}, chunks_per_launch);
  }

  void start_batches() {
    while (!waiting_.empty() && !idle_.empty()) {
      const size_t safe =
          watchdog_samples(terrain_->octaves_per_sample()) / (size_t{chunk_side} * chunk_side) + 1;
      const auto end = waiting_.begin() +
                       static_cast<ptrdiff_t>(std::min({waiting_.size(), batch_size(), safe}));
      Slot& slot = *idle_.back();
      slot.terrain = terrain_;
      slot.requests.assign(waiting_.begin(), end);
      if (workers_.empty() && !try_enqueue(slot)) continue;

      waiting_.erase(waiting_.begin(), end);
      idle_.pop_back();
      const std::scoped_lock lock(mutex_);
      (workers_.empty() ? enqueued_ : for_workers_).push_back(&slot);
      has_work_.notify_one();
    }
  }

  /// Halves the batches if this one does not fit.
  bool try_enqueue(Slot& slot) try {
    enqueue(slot);
    return true;
  } catch (const gpu::OutOfMemory&) {
    slot.device->release();
    if (batch_limit_ == 1) throw;
    batch_limit_ /= 2;
    return false;
  }

  void work(const std::stop_token& stop) try {
    std::unique_lock lock(mutex_);
    while (has_work_.wait(lock, stop, [&] { return !for_workers_.empty(); }) &&
           !stop.stop_requested()) {
      Slot* slot = for_workers_.front();
      for_workers_.pop_front();
      lock.unlock();
      enqueue(*slot);
      lock.lock();
      enqueued_.push_back(slot);
      has_enqueued_.notify_one();
    }
  } catch (...) {
    record_failure();
  }

  void enqueue(Slot& slot) const {
    Device& device = *slot.device;
    const size_t count = slot.requests.size();
    // Take room for the largest batch now, as allocating later would stall a frame.
    device.begin_batch(static_cast<double>(batch_limit_) / static_cast<double>(count));
    slot.start = device.mark();

    Batch own{{}, chunk_side, chunk_side, {Channel::color, Channel::splat}};
    Batch quarters{{}, quarter_side, quarter_side};
    for (const ChunkRequest& request : slot.requests) {
      own.rects.push_back(request.job.rect);
      quarters.rects.push_back(request.job.quarter);
    }
    const DeviceProgram& program = slot.terrain->program();
    if (program.drainage != nullptr) own.channels.add(Channel::water);
    // Only the viewer draws these.
    if (store_.shared_buffers().texels != 0) {
      const Program& on_host = slot.terrain->host().program;
      if (on_host.material_count > splat_materials) own.channels.add(Channel::more_splat);
      if (on_host.scatter_count != 0) own.channels.add(Channel::canopy);
    }
    const BatchView view = enqueue_samples(device, program, own);
    const PlanChunks plan{
        count,
        device.upload<ChunkRequest>(slot.requests),
        {.own = view.samples,
         .quarter_heights = enqueue_samples(device, program, quarters).samples.height,
         .films = films_of(view)},
        device.allocate<ChunkPlan>(count),
        device.allocate<ChunkSummary>(count)};
    device.run(plan);
    slot.summaries = device.download(plan.summaries, count);

    slot.stage = {plan};
    if (!gl_buffers_) {
      slot.stage.chunks = device.allocate<ChunkData>(count);
      device.run(slot.stage);
      if (!store_.is_on_device()) slot.data = device.download(slot.stage.chunks, count);
    }
    slot.end = device.mark();
  }

  std::vector<Slot*> take_finished() {
    const std::scoped_lock lock(mutex_);
    std::vector<Slot*> finished;
    while (!enqueued_.empty() && enqueued_.front()->device->has_reached(enqueued_.front()->end)) {
      finished.push_back(enqueued_.front());
      enqueued_.pop_front();
    }
    return finished;
  }

  void deliver(Slot& slot, std::vector<FinishedChunk>& finished) {
    if (gl_buffers_) write_into_gl_buffers(slot);
    for (size_t index = 0; index < slot.requests.size(); ++index) {
      finished.push_back({slot.requests[index].slot, slot.summaries[index]});
      if (gl_buffers_) store_.adopt_texels(finished.back().slot, index);
      if (!slot.data.empty()) store_.upload(finished.back(), slot.data[index]);
    }
    if (!store_.is_on_device()) return;
    slot.device->with_stream([&](const gpu::Stream& stream) {
      store_.adopt(std::span(finished).last(slot.requests.size()), slot.stage.chunks, stream);
    });
  }

  void write_into_gl_buffers([[maybe_unused]] Slot& slot) const {
    if constexpr (gpu::compiled_in) {
      const auto write = [&](std::span<void* const> buffers) {
        slot.stage.pool = {static_cast<MorphVertex*>(buffers[0]),
                           static_cast<uint16_t*>(buffers[1]),
                           static_cast<ChunkTexels*>(buffers[2])};
        gl_writer_->run(slot.stage);
      };
      gl_writer_->with_stream([&](const gpu::Stream& stream) {
        gl_buffers_->with_mapped(stream, write);
        // The slot's next batch overwrites what that kernel reads.
        const gpu::Event written;
        written.record(stream);
        slot.device->with_stream([&](const gpu::Stream& next) { next.wait_for(written); });
      });
    }
  }

  /// Only a real registration and mapping tells whether the OpenGL context is on this GPU.
  void share_gl_buffers() {
    if constexpr (gpu::compiled_in) {
      const SharedBuffers names = store_.shared_buffers();
      if (names.vertices == 0) return;
      gl_writer_ = make_device(options_);
      gl_writer_->with_stream([&](const gpu::Stream& stream) {
        try {
          gl_buffers_ = std::make_shared<const gpu::GlBuffers>(
              std::vector{names.vertices, names.indices, names.texels});
          gl_buffers_->with_mapped(stream, [](std::span<void* const>) {});
          description_ += ", writing into OpenGL buffers";
        } catch (const Error& error) {
          gl_buffers_.reset();
          description_ += ", copying through pinned memory as OpenGL interop failed: ";
          description_ += error.what();
        }
      });
    }
  }

  const BackendOptions options_;
  ChunkStore& store_;
  std::string description_;
  std::shared_ptr<const gpu::GlBuffers> gl_buffers_;  ///< Null without OpenGL interop.
  std::shared_ptr<const DeviceTerrain> terrain_;      ///< Of the latest requests.
  size_t batch_limit_;                                ///< The most chunks that fit in memory.
  size_t paced_chunks_ = first_batch_chunks;
  std::deque<ChunkRequest> waiting_;  ///< Submitted, and not yet in a slot.
  std::vector<Slot> slots_;
  std::vector<Slot*> idle_;
  std::unique_ptr<Device>
      gl_writer_;  ///< After the slots, so that it ends before their memory goes.

  std::mutex mutex_;  ///< Guards the three members after the conditions.
  std::condition_variable_any has_work_;
  std::condition_variable has_enqueued_;
  std::deque<Slot*> for_workers_;
  std::deque<Slot*> enqueued_;
  std::exception_ptr failure_;

  std::vector<std::jthread> workers_;  ///< Last, so that they stop before the rest goes.
};

}  // namespace

std::unique_ptr<ChunkMaker> make_chunk_maker(BackendOptions options, ChunkStore& store) {
  if constexpr (gpu::compiled_in) {
    // Only the GPU that draws can write into OpenGL's buffers.
    if (options.any_device && options.kind != BackendKind::cpu &&
        store.shared_buffers().vertices != 0) {
      options.device = gpu::device_of_gl_context().value_or(options.device);
    }
  }
  return std::make_unique<DeviceChunkMaker>(resolve(options), store);
}

}  // namespace craton::lod
