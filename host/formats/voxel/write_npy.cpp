// NumPy's .npy, version 1.0: a header that describes the array, then its bytes in C order.
#include <algorithm>

#include <fmt/core.h>

#include "host/formats/voxel/voxel_writer.h"

namespace craton {
namespace {

class NpyWriter final : public VoxelWriter {
 public:
  NpyWriter(Sink& sink, const std::array<int64_t, 3>& size) : sink_(sink), size_(size) {
    constexpr uint16_t text_bytes_in_header = 118;  // Which aligns the data to 128 bytes.
    std::string text =
        fmt::format("{{'descr': '|u1', 'fortran_order': False, 'shape': ({}, {}, {}), }}", size[2],
                    size[1], size[0]);
    text.resize(text_bytes_in_header - 1, ' ');
    sink.append(text_bytes("\x93NUMPY"));
    sink.append(bytes_of(uint8_t{1}, uint8_t{0}, text_bytes_in_header));
    sink.append(text_bytes(text + "\n"));
    start_ = sink.size();
  }

  /// Whole rows, so that each slice of a brick is one write.
  [[nodiscard]] std::array<int64_t, 3> brick_size() const override {
    constexpr int64_t depth = 32;
    constexpr int64_t brick_bytes = int64_t{32} << 20;
    return {size_[0], std::max<int64_t>(brick_bytes / (size_[0] * depth * 32), 1) * 32, depth};
  }

  void write_brick(const VoxelRange& brick, std::span<const uint8_t> voxels) override {
    const int64_t slice = brick.size[0] * brick.size[1];
    for (int64_t z = 0; z < brick.size[2]; ++z) {
      const int64_t rows_before = (brick.first[2] + z) * size_[1] + brick.first[1];
      sink_.write_at(start_ + rows_before * size_[0],
                     std::as_bytes(voxels.subspan(z * slice, slice)));
    }
  }

  void finish() override {}

 private:
  Sink& sink_;
  std::array<int64_t, 3> size_;
  uint64_t start_ = 0;
};

}  // namespace

std::unique_ptr<VoxelWriter> make_npy_writer(Sink& sink, const VoxelLayout& layout) {
  return std::make_unique<NpyWriter>(sink, layout.size);
}

}  // namespace craton
