// Streams rows of samples into a raster of any format.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "host/base/sink.h"

namespace craton {

/// Each value is the type's size in bytes.
enum class SampleType { uint8 = 1, uint16 = 2, float32 = 4 };

/// Where the samples lie, for a format that can say. They are points, and the first row is north.
struct Georeference {
  std::array<double, 2> first{};    ///< East and north of the first sample.
  std::array<double, 2> spacing{};  ///< Between columns, and between rows.
  /// Set for a planet, whose coordinates above are degrees rather than metres.
  std::optional<double> radius;
};

struct RasterLayout {
  int64_t width = 0;
  int64_t height = 0;
  int channels = 1;  ///< 1, 3 or 4, interleaved.
  SampleType type = SampleType::float32;
  std::optional<Georeference> place;

  [[nodiscard]] size_t sample_bytes() const { return static_cast<size_t>(type); }
  [[nodiscard]] size_t pixel_bytes() const { return channels * sample_bytes(); }
  [[nodiscard]] size_t row_bytes() const { return width * pixel_bytes(); }
  /// Before any compression.
  [[nodiscard]] uint64_t bytes() const { return uint64_t{row_bytes()} * height; }
};

/// Holds a few rows at a time. The bytes depend neither on how the rows are split among calls nor
/// on the number of threads, which is that of the calling oneTBB arena.
class RasterWriter {
 public:
  virtual ~RasterWriter() = default;

  /// The next whole rows, little-endian and without padding.
  virtual void write_rows(ByteSpan rows) = 0;
  /// Call it after the last row.
  virtual void finish() = 0;
};

}  // namespace craton
