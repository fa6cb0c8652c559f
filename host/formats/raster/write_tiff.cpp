// GeoTIFF. Each band is compressed here, on all threads, and libtiff stores it as one TIFF strip.
#include <algorithm>

#include "host/formats/raster/band_writer.h"
#include "host/formats/raster/tiff_file.h"

namespace craton {
namespace {

/// Offsets in a plain TIFF have 32 bits. The margin covers bands that grow when compressed.
constexpr uint64_t largest_plain_tiff = 4'000'000'000;

/// Each value minus the one `stride` before it.
template <class Value>
void difference_row(const Value* row, size_t count, size_t stride, Value* __restrict out) {
  std::copy_n(row, stride, out);
  for (size_t i = stride; i < count; ++i) out[i] = row[i] - row[i - stride];
}

/// Adobe's floating-point predictor differences a row's bytes in planes, the highest bytes first.
void split_float_planes(const uint8_t* row, size_t floats, uint8_t* __restrict planes) {
  for (size_t plane = 0; plane < sizeof(float); ++plane) {
    for (size_t i = 0; i < floats; ++i) planes[plane * floats + i] = row[4 * i + 3 - plane];
  }
}

void write_georeference(TIFF* handle, const Georeference& place) {
  using namespace geotiff;
  std::vector<uint16_t> keys{1, 1, 0, 0};
  const auto add_key = [&](uint16_t key, uint16_t value, uint16_t holder = 0) {
    keys.insert(keys.end(), {key, holder, 1, value});
    ++keys[3];
  };
  add_key(model_type_key, place.radius ? geographic_model : user_defined);
  add_key(raster_type_key, pixel_is_point);
  if (place.radius) {
    add_key(geographic_system_key, user_defined);
    add_key(datum_key, user_defined);
    add_key(angular_unit_key, degree);
    add_key(ellipsoid_key, user_defined);
    add_key(semi_major_axis_key, 0, double_values_tag);
    add_key(semi_minor_axis_key, 0, double_values_tag);
    TIFFSetField(handle, double_values_tag, 1, &*place.radius);
  } else {
    add_key(linear_unit_key, metre);
  }
  const std::array<double, 3> scale{place.spacing[0], place.spacing[1], 0};
  const std::array<double, 6> tiepoint{0, 0, 0, place.first[0], place.first[1], 0};
  TIFFSetField(handle, key_directory_tag, static_cast<uint32_t>(keys.size()), keys.data());
  TIFFSetField(handle, pixel_scale_tag, 3, scale.data());
  TIFFSetField(handle, tiepoint_tag, 6, tiepoint.data());
}

class TiffWriter final : public BandWriter {
 public:
  TiffWriter(Sink& sink, const RasterLayout& raster)
      : BandWriter(raster, default_band_rows(raster)),
        tiff_(sink, raster.bytes() > largest_plain_tiff) {
    const auto set = [&](uint32_t tag, uint64_t value) {
      tiff_.check(TIFFSetField(tiff_.handle(), tag, static_cast<uint32_t>(value)) == 1);
    };
    const bool real = raster.type == SampleType::float32;
    set(TIFFTAG_IMAGEWIDTH, raster.width);
    set(TIFFTAG_IMAGELENGTH, raster.height);
    set(TIFFTAG_SAMPLESPERPIXEL, raster.channels);
    set(TIFFTAG_BITSPERSAMPLE, 8 * raster.sample_bytes());
    set(TIFFTAG_SAMPLEFORMAT, real ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
    set(TIFFTAG_PHOTOMETRIC, raster.channels == 1 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
    set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    set(TIFFTAG_ROWSPERSTRIP, default_band_rows(raster));
    set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    set(TIFFTAG_PREDICTOR, real ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
    if (raster.channels == 4) {
      // A weight like the other three, which no reader should take for transparency.
      const uint16_t meaning = EXTRASAMPLE_UNSPECIFIED;
      TIFFSetField(tiff_.handle(), TIFFTAG_EXTRASAMPLES, 1, &meaning);
    }
    if (raster.place) write_georeference(tiff_.handle(), *raster.place);
  }

  void finish() override { tiff_.check(TIFFWriteDirectory(tiff_.handle()) == 1); }

 private:
  [[nodiscard]] Bytes pack(const RowBand& band) const override {
    const size_t row_bytes = layout().row_bytes();
    Bytes predicted(band.rows.size());
    std::vector<uint8_t> planes(row_bytes);
    for (size_t start = 0; start < predicted.size(); start += row_bytes) {
      const auto* row = reinterpret_cast<const uint8_t*>(&band.rows[start]);
      auto* out = reinterpret_cast<uint8_t*>(&predicted[start]);
      if (layout().type == SampleType::uint16) {
        difference_row(reinterpret_cast<const uint16_t*>(row), row_bytes / 2, layout().channels,
                       reinterpret_cast<uint16_t*>(out));
        continue;
      }
      if (layout().type == SampleType::float32) {
        split_float_planes(row, row_bytes / sizeof(float), planes.data());
        row = planes.data();
      }
      difference_row(row, row_bytes, layout().channels, out);
    }
    return zlib_compress(predicted);
  }

  void store(const RowBand& band, Bytes& packed) override {
    const auto count = static_cast<tmsize_t>(packed.size());
    tiff_.check(TIFFWriteRawStrip(tiff_.handle(), band.index, packed.data(), count) == count);
  }

  TiffFile tiff_;
};

}  // namespace

std::unique_ptr<RasterWriter> make_tiff_writer(Sink& sink, const RasterLayout& layout) {
  return std::make_unique<TiffWriter>(sink, layout);
}

}  // namespace craton
