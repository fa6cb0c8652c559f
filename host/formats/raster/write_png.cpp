// PNG. Its one deflate stream is joined from bands that are compressed separately, each ending on
// a whole byte, as in Mark Adler's pigz. libpng can only compress on one thread.
#include <utility>

#include <libdeflate.h>
#include <zlib.h>

#include "host/base/input_file.h"
#include "host/formats/raster/band_writer.h"
#include "host/formats/raster/png_filters.h"
#include "host/formats/raster/run_deflate.h"

namespace craton {
namespace {

uint32_t big_endian(uint64_t value) {
  return __builtin_bswap32(static_cast<uint32_t>(value));
}

class PngWriter final : public BandWriter {
 public:
  PngWriter(Sink& sink, const RasterLayout& raster)
      : BandWriter(raster, default_band_rows(raster)), sink_(sink) {
    const uint8_t bits = 8 * raster.sample_bytes();
    const uint8_t color_type = raster.channels == 1 ? 0 : raster.channels == 3 ? 2 : 6;
    const Bytes header = bytes_of(big_endian(raster.width), big_endian(raster.height), bits,
                                  color_type, std::array<uint8_t, 3>{});
    sink_.append(text_bytes("\x89PNG\r\n\x1a\n"));
    write_chunk("IHDR", header);
  }

  void finish() override { write_chunk("IEND", {}); }

 private:
  /// The deflated band, followed by the checksum of what it holds.
  [[nodiscard]] Bytes pack(const RowBand& band) const override {
    const size_t row_bytes = layout().row_bytes();
    std::vector<uint8_t> filtered(band.row_count * (row_bytes + 1));
    const auto* row = reinterpret_cast<const uint8_t*>(band.rows.data());
    for (size_t start = 0; start < filtered.size(); start += row_bytes + 1, row += row_bytes) {
      filtered[start] = static_cast<uint8_t>(PngFilter::paeth);
      uint8_t* bytes = &filtered[start + 1];
      filter_png_row(row, row - row_bytes, row_bytes, layout().pixel_bytes(), bytes);
      // The filter treats each byte of a pixel alone, so they can be made big-endian afterwards.
      if (layout().type != SampleType::uint16) continue;
      for (size_t i = 0; i < row_bytes; i += 2) std::swap(bytes[i], bytes[i + 1]);
    }
    Bytes packed = deflate_runs(filtered, band.last);
    append_values(packed, libdeflate_adler32(1, filtered.data(), filtered.size()));
    return packed;
  }

  void store(const RowBand& band, Bytes& packed) override {
    uint32_t own_checksum = 0;
    const size_t end = packed.size() - sizeof(own_checksum);
    std::memcpy(&own_checksum, &packed[end], sizeof(own_checksum));
    packed.resize(end);
    checksum_ = adler32_combine(checksum_, own_checksum,
                                static_cast<z_off_t>(band.rows.size() + band.row_count));

    const ByteSpan zlib_header = text_bytes("\x78\x01");
    if (band.index == 0) packed.insert(packed.begin(), zlib_header.begin(), zlib_header.end());
    if (band.last) append_values(packed, big_endian(checksum_));
    write_chunk("IDAT", packed);
  }

  void write_chunk(std::string_view type, ByteSpan data) {
    Bytes chunk;
    chunk.reserve(data.size() + 3 * sizeof(uint32_t));
    append_values(chunk, big_endian(data.size()));
    append_bytes(chunk, text_bytes(type));
    append_bytes(chunk, data);
    const ByteSpan checked = ByteSpan(chunk).subspan(sizeof(uint32_t));
    append_values(chunk, big_endian(libdeflate_crc32(0, checked.data(), checked.size())));
    sink_.append(chunk);
  }

  Sink& sink_;
  uLong checksum_ = 1;
};

}  // namespace

std::unique_ptr<RasterWriter> make_png_writer(Sink& sink, const RasterLayout& layout) {
  return std::make_unique<PngWriter>(sink, layout);
}

bool is_whole_png(const InputFile& file) {
  constexpr uint32_t last_chunk = 0x444e4549;  // "IEND"
  return file.value_at<uint32_t>(file.size() - 8) == last_chunk;
}

}  // namespace craton
