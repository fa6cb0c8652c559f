// Runs stages on one CPU thread or on one CUDA stream, so that their order is written once.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "craton/backend.h"
#include "cuda/noise/field.h"
#include "cuda/runtime/stream.h"
#include "cuda/terrain/stage_table.h"

namespace craton {

/// Calls are queued in order and may run asynchronously. Not thread-safe. Any call that needs
/// memory may throw gpu::OutOfMemory, after which `release` and a smaller batch may work.
class Device {
 public:
  /// A point in the queue of the current batch.
  using Mark = size_t;

  virtual ~Device() = default;

  /// Ends the last batch, whose memory the next one reuses: the nth request takes the nth buffer.
  /// So a run of like batches allocates only once. A buffer that must grow takes `headroom` times
  /// what is asked for, to leave room for a larger batch.
  virtual void begin_batch(double headroom) = 0;
  void begin_batch() { begin_batch(1); }
  /// Waits for all queued work, and frees all memory.
  virtual void release() = 0;

  /// Uninitialised device memory, aligned to 16 bytes, for the length of the batch.
  template <class T>
  T* allocate(size_t count) {
    return static_cast<T*>(allocate_bytes(count * sizeof(T)));
  }
  /// A copy in device memory. `values` may be changed as soon as this returns.
  template <class T>
  T* upload(std::span<const T> values) {
    return static_cast<T*>(upload_bytes(values.data(), values.size_bytes()));
  }
  /// The same values in host memory, readable once a later mark is reached. A CPU copies nothing,
  /// so leave them unchanged for the rest of the batch. Null gives an empty span.
  template <class T>
  std::span<T> download(T* values, size_t count) {
    if (values == nullptr) return {};
    return {static_cast<T*>(download_bytes(values, count * sizeof(T))), count};
  }
  /// Like `upload`, but for large arrays that outlive the batch and that other Devices of the same
  /// processor read too. It returns when the copy is whole. A CPU copies nothing.
  template <class T>
  const T* share(std::span<const T> values) {
    return static_cast<const T*>(share_bytes(values.data(), values.size_bytes()));
  }
  /// Uninitialised device memory that belongs to no batch, for any Device of the same processor.
  virtual std::shared_ptr<std::byte> allocate_lasting(size_t bytes) = 0;
  /// Holds `owner` until the work queued so far can no longer read it.
  virtual void keep_alive(std::shared_ptr<const void> owner) = 0;
  /// Zeroed scratch for so many octaves. Null on a GPU, which uses none.
  virtual CellMemo* memos(size_t octaves) = 0;

#define CRATON_ROW(Stage, name) virtual void run(const Stage& stage) = 0;
  CRATON_STAGES(CRATON_ROW)
#undef CRATON_ROW

  /// Marks the end of all that is queued so far.
  virtual Mark mark() = 0;
  [[nodiscard]] virtual bool has_reached(Mark mark) = 0;
  virtual void wait(Mark mark) = 0;
  void wait() { wait(mark()); }
  /// How long a GPU took from one mark to a later one, which it has reached. A CPU gives 0.
  [[nodiscard]] virtual double seconds_between(Mark first, Mark last) = 0;

  [[nodiscard]] virtual bool is_gpu() const = 0;
  /// On a GPU, calls `use` with the device current, for OpenGL interop and other streams' work.
  virtual void with_stream(const std::function<void(const gpu::Stream&)>& use) = 0;

 private:
  virtual void* allocate_bytes(size_t bytes) = 0;
  virtual void* upload_bytes(const void* from, size_t bytes) = 0;
  virtual void* download_bytes(void* from, size_t bytes) = 0;
  virtual const void* share_bytes(const void* from, size_t bytes) = 0;
};

/// The fastest for `automatic`. Throws an input Error for one that this CPU lacks.
InstructionSet resolve(InstructionSet instruction_set);

/// Turns `automatic` into the CPU for a job of so few samples that the CPU has finished it by the
/// time that a GPU has been set up.
BackendOptions for_job_size(BackendOptions options, int64_t samples);

/// The GPUs that a job may spread over: `options.device`, and with `any_device` all others that
/// work.
std::vector<int> usable_gpus(const BackendOptions& resolved);

/// The options have been through `resolve`.
std::unique_ptr<Device> make_device(const BackendOptions& resolved);

std::unique_ptr<Device> make_cpu_device(InstructionSet resolved);
/// Only a build with CUDA has this.
std::unique_ptr<Device> make_cuda_device(int device);

/// Why kernels cannot run on that GPU, with the remedy, or nothing if they can.
std::string why_cuda_is_unavailable(int device);

}  // namespace craton
