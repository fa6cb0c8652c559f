#include "host/formats/raster/band_writer.h"

#include <algorithm>

#include <libdeflate.h>

#include "host/base/parallel.h"

namespace craton {
namespace {

constexpr size_t band_target_bytes = size_t{256} << 10;
constexpr size_t most_waiting_bytes = size_t{48} << 20;
/// Several bands a thread, so that few threads idle while the last ones finish.
constexpr size_t bands_per_thread = 4;

}  // namespace

BandWriter::BandWriter(const RasterLayout& layout, int64_t band_rows)
    : layout_(layout), band_rows_(band_rows), waiting_(layout.row_bytes()) {
  const size_t band_bytes = band_rows * layout.row_bytes();
  const size_t bands = std::min(bands_per_thread * thread_count(), most_waiting_bytes / band_bytes);
  full_size_ = layout.row_bytes() + std::max<size_t>(bands, 1) * band_bytes;
  waiting_.reserve(full_size_);
}

void BandWriter::write_rows(ByteSpan rows) {
  while (!rows.empty()) {
    const size_t count = std::min(rows.size(), full_size_ - waiting_.size());
    append_bytes(waiting_, rows.first(count));
    rows = rows.subspan(count);
    const auto rows_waiting = static_cast<int64_t>(waiting_.size() / layout_.row_bytes()) - 1;
    if (waiting_.size() == full_size_ || rows_packed_ + rows_waiting == layout_.height) drain();
  }
}

void BandWriter::drain() {
  const size_t row_bytes = layout_.row_bytes();
  std::vector<RowBand> bands;
  for (ByteSpan rest = ByteSpan(waiting_).subspan(row_bytes); !rest.empty();) {
    const int64_t count = std::min(band_rows_, layout_.height - rows_packed_);
    bands.push_back({rows_packed_ / band_rows_, count, rest.first(count * row_bytes),
                     rows_packed_ + count == layout_.height});
    rest = rest.subspan(count * row_bytes);
    rows_packed_ += count;
  }
  std::vector<Bytes> packed(bands.size());
  for_each_in_parallel(bands.size(), [&](size_t i) { packed[i] = pack(bands[i]); });
  for (size_t i = 0; i < bands.size(); ++i) store(bands[i], packed[i]);
  copy_bytes(ByteSpan(waiting_).last(row_bytes), waiting_.data());
  waiting_.resize(row_bytes);
}

int64_t default_band_rows(const RasterLayout& layout) {
  return std::clamp(static_cast<int64_t>(band_target_bytes / layout.row_bytes()), int64_t{1},
                    layout.height);
}

Bytes zlib_compress(ByteSpan bytes) {
  // The low bits of terrain are noise, in which a longer search for repeats finds nothing.
  constexpr int fastest_level = 1;
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(fastest_level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Bytes packed(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()));
  packed.resize(libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                         packed.data(), packed.size()));
  return packed;
}

}  // namespace craton
