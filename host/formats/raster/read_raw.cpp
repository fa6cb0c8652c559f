// Headerless little-endian samples: .r16 and .raw hold 16-bit codes, and .f32 holds metres.
#include <algorithm>
#include <cmath>

#include "host/base/error.h"
#include "host/formats/raster/height_code.h"
#include "host/formats/raster/source_grid.h"

namespace craton {
namespace {

template <class Stored>
void read_raw_rows(const InputFile& file, SourceGrid& grid) {
  std::vector<Stored> stored(grid.width);
  const auto bytes = std::as_writable_bytes(std::span(stored));
  for (int64_t row = 0; row < grid.height; ++row) {
    file.read_at(row * bytes.size(), bytes);
    std::ranges::copy(stored, grid.add_rows(1).begin());
  }
}

std::array<int64_t, 2> raw_square_size(uint64_t file_bytes, uint64_t sample_bytes) {
  const auto side = static_cast<int64_t>(
      std::sqrt(static_cast<double>(file_bytes) / static_cast<double>(sample_bytes)));
  if (side * side * sample_bytes != file_bytes) {
    fail_input(
        "has no header, and its {} bytes are not a square of {}-byte samples. Give its size with "
        "@input_size WxH (in a recipe: the layer's input_size key). If it should be square, it is "
        "truncated.",
        file_bytes, sample_bytes);
  }
  return {side, side};
}

template <class Stored>
SourceGrid read_headerless(const InputFile& file, const HeightmapSource& source,
                           bool may_be_8_bit) {
  constexpr uint64_t sample_bytes = sizeof(Stored);
  const auto [width, height] =
      source.input_size ? *source.input_size : raw_square_size(file.size(), sample_bytes);
  SourceGrid grid;
  grid.set_size(width, height);

  const auto count = static_cast<uint64_t>(width * height);
  if (may_be_8_bit && file.size() == count) {
    grid.top_code = top_code_8;
    grid.warnings.emplace_back("has one byte a sample, so it was read as 8-bit.");
    read_raw_rows<uint8_t>(file, grid);
  } else if (file.size() != count * sample_bytes) {
    fail_input("has {} bytes, but {} x {} samples take {}. {}", file.size(), width, height,
               count * sample_bytes,
               file.size() < count * sample_bytes
                   ? format_message("It is truncated, or @input_size is wrong.")
                   : format_message("Give its true size with @input_size WxH."));
  } else {
    if (std::is_integral_v<Stored>) grid.top_code = top_code_16;
    read_raw_rows<Stored>(file, grid);
  }
  return grid;
}

}  // namespace

SourceGrid read_r16(const InputFile& file, const HeightmapSource& source) {
  return read_headerless<uint16_t>(file, source, false);
}

SourceGrid read_raw(const InputFile& file, const HeightmapSource& source) {
  return read_headerless<uint16_t>(file, source, true);
}

SourceGrid read_f32(const InputFile& file, const HeightmapSource& source) {
  return read_headerless<float>(file, source, false);
}

}  // namespace craton
