// A Device that queues each stage on a CUDA stream. Copies go through pinned memory, so that they
// too are asynchronous. Any thread may make a call, so each call makes the GPU current.
#include <algorithm>
#include <cmath>
#include <vector>

#include "cuda/kernels/stages.h"
#include "cuda/runtime/device.h"
#include "host/device/device.h"

namespace craton {
namespace {

/// Buffers that are handed out in the same order in every batch.
template <gpu::Memory Where>
struct BufferList {
  std::vector<gpu::Buffer<std::byte, Where>> buffers;
  size_t used = 0;

  std::byte* take(size_t bytes, double headroom) {
    if (used == buffers.size()) buffers.emplace_back();
    auto& buffer = buffers[used++];
    if (bytes > buffer.capacity()) {
      // Allocating waits for the whole GPU, so sizes that vary must not do it often.
      const auto wanted = static_cast<size_t>(std::ceil(static_cast<double>(bytes) * headroom));
      buffer.reserve(std::max(wanted, buffer.capacity() * 3 / 2));
    }
    return buffer.data();
  }
};

class CudaDevice final : public Device {
 public:
  explicit CudaDevice(int device) : device_(device) {}

  void begin_batch(double headroom) override {
    if (marks_reached_ < marks_to_free_memory_) wait(mark());  // Its memory is still in use.
    on_device_.used = pinned_.used = marks_ = marks_reached_ = marks_to_free_memory_ = 0;
    headroom_ = headroom;
    kept_.clear();
  }

  void release() override {
    const gpu::DeviceScope scope(device_);
    stream_.synchronize();
    on_device_ = {};
    pinned_ = {};
    scratch_ = {};
    kept_.clear();
  }

  std::shared_ptr<std::byte> allocate_lasting(size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    const auto buffer = std::make_shared<gpu::DeviceBuffer<std::byte>>(bytes);
    return {buffer, buffer->data()};
  }

  void keep_alive(std::shared_ptr<const void> owner) override {
    marks_to_free_memory_ = marks_ + 1;
    kept_.push_back(std::move(owner));
  }

  CellMemo* memos(size_t /*octaves*/) override { return nullptr; }

#define CRATON_ROW(Stage, name)                  \
  void run(const Stage& stage) override {        \
    const gpu::DeviceScope scope(device_);       \
    gpu::launch_stage(stage, stream_, scratch_); \
  }
  CRATON_STAGES(CRATON_ROW)
#undef CRATON_ROW

  Mark mark() override {
    const gpu::DeviceScope scope(device_);
    if (marks_ == events_.size()) events_.emplace_back();
    events_[marks_].record(stream_);
    return marks_++;
  }

  bool has_reached(Mark mark) override {
    const gpu::DeviceScope scope(device_);
    if (events_[mark].reached()) marks_reached_ = std::max(marks_reached_, mark + 1);
    return mark < marks_reached_;
  }

  void wait(Mark mark) override {
    const gpu::DeviceScope scope(device_);
    events_[mark].synchronize();
    marks_reached_ = std::max(marks_reached_, mark + 1);
  }

  double seconds_between(Mark first, Mark last) override {
    const gpu::DeviceScope scope(device_);
    return events_[last].seconds_since(events_[first]);
  }

  [[nodiscard]] bool is_gpu() const override { return true; }

  void with_stream(const std::function<void(const gpu::Stream&)>& use) override {
    const gpu::DeviceScope scope(device_);
    use(stream_);
  }

 private:
  void* allocate_bytes(size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    return on_device_.take(bytes, headroom_);
  }

  void* upload_bytes(const void* from, size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    std::byte* copy = on_device_.take(bytes, headroom_);
    std::byte* staged = take_pinned(bytes);
    std::copy_n(static_cast<const std::byte*>(from), bytes, staged);
    stream_.upload(copy, staged, bytes);
    return copy;
  }

  void* download_bytes(void* from, size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    std::byte* copy = take_pinned(bytes);
    stream_.download(copy, static_cast<const std::byte*>(from), bytes);
    return copy;
  }

  const void* share_bytes(const void* from, size_t bytes) override {
    const gpu::DeviceScope scope(device_);
    std::byte* copy = on_device_.take(bytes, 1);
    stream_.upload(copy, static_cast<const std::byte*>(from), bytes);
    stream_.synchronize();
    return copy;
  }

  std::byte* take_pinned(size_t bytes) {
    marks_to_free_memory_ = marks_ + 1;
    return pinned_.take(bytes, headroom_);
  }

  int device_;
  double headroom_ = 1;
  BufferList<gpu::Memory::device> on_device_;
  BufferList<gpu::Memory::pinned> pinned_;
  gpu::Scratch scratch_;
  std::vector<std::shared_ptr<const void>> kept_;

  std::vector<gpu::Event> events_;  ///< By mark.
  size_t marks_ = 0;
  size_t marks_reached_ = 0;
  size_t marks_to_free_memory_ = 0;
  gpu::Stream stream_;  ///< Last, so that it drains before the memory above is freed.
};

}  // namespace

std::unique_ptr<Device> make_cuda_device(int device) {
  const gpu::DeviceScope scope(device);
  return std::make_unique<CudaDevice>(device);
}

}  // namespace craton
