// OpenEXR scanlines of 32-bit floats with ZIP compression. They are compressed here because the
// library's own threads are one pool for the whole process, which is not Craton's to resize.
#include "host/formats/raster/band_writer.h"

namespace craton {
namespace {

constexpr int64_t exr_band_rows = 16;  // Fixed by the format for ZIP.

/// The file lists channels in alphabetical order, which is the reverse of their order in a pixel.
std::string_view exr_channel_names(int channels) {
  return channels == 1 ? "Y" : channels == 3 ? "BGR" : "ABGR";
}

Bytes exr_header(const RasterLayout& layout) {
  constexpr int32_t magic = 20000630;
  constexpr int32_t version = 2;
  constexpr int32_t float_type = 2;
  constexpr uint8_t zip = 3;
  constexpr uint8_t top_down = 0;

  Bytes header = bytes_of(magic, version);
  const auto begin = [&](std::string_view name, std::string_view type, size_t size) {
    for (const std::string_view text : {name, type}) {
      append_bytes(header, text_bytes(text));
      append_values(header, '\0');
    }
    append_values(header, static_cast<int32_t>(size));
  };
  const auto add = [&](std::string_view name, std::string_view type, const auto& value) {
    begin(name, type, sizeof(value));
    append_values(header, value);
  };

  Bytes channels;
  for (const char name : exr_channel_names(layout.channels)) {
    append_values(channels, name, '\0', std::array<int32_t, 4>{float_type, 0, 1, 1});
  }
  append_values(channels, '\0');
  begin("channels", "chlist", channels.size());
  append_bytes(header, channels);

  const std::array<int32_t, 4> window{0, 0, static_cast<int32_t>(layout.width - 1),
                                      static_cast<int32_t>(layout.height - 1)};
  add("compression", "compression", zip);
  add("dataWindow", "box2i", window);
  add("displayWindow", "box2i", window);
  add("lineOrder", "lineOrder", top_down);
  add("pixelAspectRatio", "float", 1.0F);
  add("screenWindowCenter", "v2f", std::array<float, 2>{});
  add("screenWindowWidth", "float", 1.0F);
  append_values(header, '\0');
  return header;
}

/// EXR's ZIP predictor: the even bytes and then the odd ones, each minus the one before it.
Bytes exr_predict(ByteSpan planes) {
  const size_t half = planes.size() / 2;
  Bytes predicted(planes.size());
  const auto* in = reinterpret_cast<const uint8_t*>(planes.data());
  auto* __restrict out = reinterpret_cast<uint8_t*>(predicted.data());
  out[0] = in[0];
  out[half] = in[1] - in[planes.size() - 2] + 128;
  for (size_t odd = 0; odd < 2; ++odd) {
    for (size_t i = 1; i < half; ++i) {
      out[odd * half + i] = in[2 * i + odd] - in[2 * i + odd - 2] + 128;
    }
  }
  return predicted;
}

class ExrWriter final : public BandWriter {
 public:
  ExrWriter(Sink& sink, const RasterLayout& raster)
      : BandWriter(raster, exr_band_rows), sink_(sink) {
    sink_.append(exr_header(raster));
    table_offset_ = sink_.size();
    sink_.append(Bytes((raster.height + exr_band_rows - 1) / exr_band_rows * sizeof(uint64_t)));
  }

  void finish() override { sink_.write_at(table_offset_, table_); }

 private:
  [[nodiscard]] Bytes pack(const RowBand& band) const override {
    Bytes planes(band.rows.size());
    std::byte* out = planes.data();
    const size_t pixel_bytes = layout().pixel_bytes();
    const int64_t width = layout().width;
    for (int64_t row = 0; row < band.row_count; ++row) {
      for (int channel = layout().channels - 1; channel >= 0; --channel) {
        const std::byte* in = &band.rows[row * layout().row_bytes() + channel * sizeof(float)];
        for (int64_t x = 0; x < width; ++x, out += sizeof(float)) {
          std::memcpy(out, in + x * pixel_bytes, sizeof(float));
        }
      }
    }
    // A reader takes a band of the full size to be uncompressed.
    Bytes packed = zlib_compress(exr_predict(planes));
    return std::move(packed.size() < planes.size() ? packed : planes);
  }

  void store(const RowBand& band, Bytes& packed) override {
    append_values(table_, sink_.size());
    sink_.append(bytes_of(static_cast<int32_t>(band.index * exr_band_rows),
                          static_cast<int32_t>(packed.size())));
    sink_.append(packed);
  }

  Sink& sink_;
  uint64_t table_offset_ = 0;
  Bytes table_;
};

}  // namespace

std::unique_ptr<RasterWriter> make_exr_writer(Sink& sink, const RasterLayout& layout) {
  return std::make_unique<ExrWriter>(sink, layout);
}

}  // namespace craton
