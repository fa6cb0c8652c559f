// A Device that runs each stage at once, on the calling thread.
#include <cstring>
#include <vector>

#include "host/device/cpu/built_for.h"
#include "host/device/cpu/stages.h"
#include "host/device/device.h"

namespace craton {
namespace {

class CpuDevice final : public Device {
 public:
  explicit CpuDevice(InstructionSet instruction_set) : instruction_set_(instruction_set) {}

  void begin_batch(double /*headroom*/) override { buffers_used_ = 0; }

  void release() override {
    buffers_.clear();
    buffers_used_ = 0;
  }

  std::shared_ptr<std::byte> allocate_lasting(size_t bytes) override {
    const std::shared_ptr<CacheLine[]> lines =
        std::make_unique_for_overwrite<CacheLine[]>(bytes / sizeof(CacheLine) + 1);
    return {lines, lines[0].bytes};
  }
  void keep_alive(std::shared_ptr<const void> /*owner*/) override {}

  CellMemo* memos(size_t octaves) override {
    auto* memos = allocate<CellMemo>(octaves);
    std::fill_n(memos, octaves, CellMemo{});
    return memos;
  }

#define CRATON_ROW(Stage, name) \
  void run(const Stage& stage) override { CRATON_BUILT_FOR(instruction_set_, run_stage(stage)); }
  CRATON_STAGES(CRATON_ROW)
#undef CRATON_ROW

  Mark mark() override { return 0; }
  bool has_reached(Mark /*mark*/) override { return true; }
  void wait(Mark /*mark*/) override {}
  double seconds_between(Mark /*first*/, Mark /*last*/) override { return 0; }

  [[nodiscard]] bool is_gpu() const override { return false; }
  void with_stream(const std::function<void(const gpu::Stream&)>& /*use*/) override {}

 private:
  struct alignas(64) CacheLine {
    std::byte bytes[64];
  };

  /// With at least a register's worth to spare, as SIMD loads may run past an array's end.
  void* allocate_bytes(size_t bytes) override {
    if (buffers_used_ == buffers_.size()) buffers_.emplace_back();
    std::vector<CacheLine>& buffer = buffers_[buffers_used_++];
    const size_t lines = bytes / sizeof(CacheLine) + 2;
    if (buffer.size() < lines) buffer.resize(lines);
    return buffer.data();
  }

  void* upload_bytes(const void* from, size_t bytes) override {
    void* copy = allocate_bytes(bytes);
    return bytes == 0 ? copy : std::memcpy(copy, from, bytes);
  }

  void* download_bytes(void* from, size_t /*bytes*/) override { return from; }
  const void* share_bytes(const void* from, size_t /*bytes*/) override { return from; }

  InstructionSet instruction_set_;
  std::vector<std::vector<CacheLine>> buffers_;
  size_t buffers_used_ = 0;
};

}  // namespace

std::unique_ptr<Device> make_cpu_device(InstructionSet resolved) {
  return std::make_unique<CpuDevice>(resolved);
}

}  // namespace craton
