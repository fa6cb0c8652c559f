// TIFF and GeoTIFF: integers or floats, in strips or tiles, with any compression that libtiff has.
#include <algorithm>
#include <cmath>
#include <memory>

#include <half.h>

#include "host/base/error.h"
#include "host/formats/raster/geotiff_tags.h"

namespace craton {
namespace {

/// `count` samples, `step` apart from `first` on, which go to places `value_step` apart.
struct TiffRun {
  int64_t first;
  int64_t step;
  int64_t count;
  int64_t value_step;
};

using TiffSampleLoader = void (*)(const std::byte* samples, TiffRun run, double* values);

template <class Stored>
void load_tiff_samples(const std::byte* samples, TiffRun run, double* values) {
  for (int64_t i = 0; i < run.count; ++i) {
    Stored value;
    std::memcpy(static_cast<void*>(&value), samples + (run.first + i * run.step) * sizeof(value),
                sizeof(value));
    values[i * run.value_step] = static_cast<double>(value);
  }
}

TiffSampleLoader tiff_sample_loader(int format, int bits) {
  const bool real = format == SAMPLEFORMAT_IEEEFP;
  const bool sign = format == SAMPLEFORMAT_INT;
  if (real && bits == 16) return load_tiff_samples<Imath::half>;
  if (real && bits == 32) return load_tiff_samples<float>;
  if (real && bits == 64) return load_tiff_samples<double>;
  if (sign || format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_VOID) {
    if (bits == 8) return sign ? load_tiff_samples<int8_t> : load_tiff_samples<uint8_t>;
    if (bits == 16) return sign ? load_tiff_samples<int16_t> : load_tiff_samples<uint16_t>;
    if (bits == 32) return sign ? load_tiff_samples<int32_t> : load_tiff_samples<uint32_t>;
    if (bits == 64) return sign ? load_tiff_samples<int64_t> : load_tiff_samples<uint64_t>;
  }
  fail_input(
      "has {}-bit samples of format {}, which cannot be read. Convert it with "
      "gdal_translate -ot Float32.",
      bits, format);
}

/// Decodes the image one row of segments at a time. A segment is a TIFF tile or a TIFF strip.
class TiffRows {
 public:
  TiffRows(const TiffFile& tiff, const InputFile& file, const SourceGrid& grid)
      : tiff_(tiff),
        tiled_(TIFFIsTiled(tiff.handle()) != 0),
        planar_(tiff.number<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE),
        channels_(tiff.number<uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
        width_(grid.width),
        segment_width_(tiled_ ? tiff.number<uint32_t>(TIFFTAG_TILEWIDTH) : grid.width),
        segment_height_(
            tiled_ ? tiff.number<uint32_t>(TIFFTAG_TILELENGTH)
                   : std::min<int64_t>(tiff.number<uint32_t>(TIFFTAG_ROWSPERSTRIP), grid.height)),
        segment_bytes_(tiled_ ? TIFFTileSize64(tiff.handle()) : TIFFStripSize64(tiff.handle())),
        load_(tiff_sample_loader(tiff.number<uint16_t>(TIFFTAG_SAMPLEFORMAT),
                                 tiff.number<uint16_t>(TIFFTAG_BITSPERSAMPLE))) {
    tiff.check(segment_bytes_ > 0 && segment_width_ > 0 && segment_height_ > 0);
    const uint64_t most_held = std::max(uint64_t{256} << 20, file.size() * max_deflate_ratio);
    if (segment_bytes_ > most_held / segments_across()) {
      fail_input("is truncated or corrupt: it is too short for blocks of {} x {} samples.",
                 segment_width_, segment_height_);
    }
    const uint32_t count =
        tiled_ ? TIFFNumberOfTiles(tiff.handle()) : TIFFNumberOfStrips(tiff.handle());
    file.require_size(count);
    bool any_data = false;
    for (uint32_t segment = 0; segment < count; ++segment) {
      const uint64_t bytes = TIFFGetStrileByteCount(tiff.handle(), segment);
      file.require_size(TIFFGetStrileOffset(tiff.handle(), segment) + bytes);
      any_data |= bytes > 0;
    }
    if (!any_data) fail_input("holds no samples.");
  }

  /// The first `channels` values of each pixel. A segment that the file leaves out gives NaN.
  void read(int64_t row, int channels, std::span<double> values) {
    const int64_t across = segments_across();
    const int planes = planar_ ? channels : 1;
    if (row % segment_height_ == 0) {
      segments_.clear();
      for (int64_t i = 0; i < planes * across; ++i) {
        segments_.push_back(decode(i % across * segment_width_, row, static_cast<int>(i / across)));
      }
    }
    const int64_t first = row % segment_height_ * segment_width_;
    for (int channel = 0; channel < channels; ++channel) {
      for (int64_t left = 0; left < width_; left += segment_width_) {
        const std::byte* segment =
            segments_[(planar_ ? channel * across : 0) + left / segment_width_].get();
        const TiffRun run{planar_ ? first : first * channels_ + channel, planar_ ? 1 : channels_,
                          std::min(segment_width_, width_ - left), channels};
        double* out = &values[left * channels + channel];
        if (segment != nullptr) {
          load_(segment, run, out);
        } else {
          for (int64_t x = 0; x < run.count; ++x) out[x * channels] = void_sample;
        }
      }
    }
  }

 private:
  [[nodiscard]] int64_t segments_across() const {
    return (width_ + segment_width_ - 1) / segment_width_;
  }

  [[nodiscard]] std::unique_ptr<std::byte[]> decode(int64_t column, int64_t row, int plane) const {
    TIFF* handle = tiff_.handle();
    const uint32_t index = tiled_ ? TIFFComputeTile(handle, column, row, 0, plane)
                                  : TIFFComputeStrip(handle, row, plane);
    if (TIFFGetStrileByteCount(handle, index) == 0) return nullptr;
    auto segment = std::make_unique_for_overwrite<std::byte[]>(segment_bytes_);
    const auto read = tiled_ ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
    tiff_.check(read(handle, index, segment.get(), static_cast<tmsize_t>(segment_bytes_)) > 0);
    return segment;
  }

  const TiffFile& tiff_;
  bool tiled_;
  bool planar_;
  int channels_;
  int64_t width_;
  int64_t segment_width_;
  int64_t segment_height_;
  uint64_t segment_bytes_;
  TiffSampleLoader load_;
  std::vector<std::unique_ptr<std::byte[]>> segments_;
};

/// An RGB picture is read as a PNG would be.
void read_tiff_picture(TiffRows& rows, int channels, int bits, const HeightmapSource& source,
                       SourceGrid& grid) {
  std::vector<double> values(grid.width * channels);
  std::vector<uint16_t> pixels(values.size());
  for (int64_t row = 0; row < grid.height; ++row) {
    rows.read(row, channels, values);
    std::ranges::transform(values, pixels.begin(), [](double value) {
      return static_cast<uint16_t>(std::isnan(value) ? 0 : value);
    });
    add_pixel_row(grid, pixels, channels, bits, source.encoding);
  }
}

void read_tiff_channel(TiffRows& rows, const TiffHeights& heights, bool has_alpha,
                       SourceGrid& grid) {
  const bool scaled = heights.scale != 1 || heights.offset != 0;
  // The tag is decimal text, so it matches a float sample only once both are floats.
  const float nodata = heights.nodata ? static_cast<float>(*heights.nodata) : void_sample;
  const int channels = has_alpha ? 2 : 1;
  std::vector<double> values(grid.width * channels);
  for (int64_t row = 0; row < grid.height; ++row) {
    rows.read(row, channels, values);
    const double* pixel = values.data();
    for (float& sample : grid.add_rows(1)) {
      const bool is_void = static_cast<float>(pixel[0]) == nodata || (has_alpha && pixel[1] == 0);
      const double metres = scaled ? heights.offset + heights.scale * pixel[0] : pixel[0];
      sample = is_void ? void_sample : static_cast<float>(metres);
      pixel += channels;
    }
  }
}

bool has_alpha_channel(const TiffFile& tiff) {
  uint16_t count = 0;
  const uint16_t* kinds = nullptr;
  return TIFFGetField(tiff.handle(), TIFFTAG_EXTRASAMPLES, &count, &kinds) != 0 && count == 1 &&
         kinds[0] != EXTRASAMPLE_UNSPECIFIED;
}

}  // namespace

SourceGrid read_tiff(const InputFile& file, const HeightmapSource& source) {
  const TiffFile tiff(file);
  SourceGrid grid;
  grid.set_size(tiff.number<uint32_t>(TIFFTAG_IMAGEWIDTH),
                tiff.number<uint32_t>(TIFFTAG_IMAGELENGTH));
  const auto colors = tiff.number<uint16_t>(TIFFTAG_PHOTOMETRIC);
  if (colors == PHOTOMETRIC_YCBCR) {
    fail_input("is a photograph (YCbCr), which cannot hold heights. Save it as grey.");
  }
  TiffRows rows(tiff, file, grid);
  const TiffHeights heights = read_geotiff_tags(tiff, grid);

  const int channels = tiff.number<uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const int bits = tiff.number<uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const bool codes = tiff.number<uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_UINT && bits <= 16;
  const bool packed = source.encoding.value_or(HeightEncoding::gray) != HeightEncoding::gray;
  if (codes && channels <= 4 && (packed || (colors == PHOTOMETRIC_RGB && channels >= 3))) {
    read_tiff_picture(rows, channels, bits, source, grid);
    return grid;
  }
  if (packed)
    fail_input("is not 8-bit RGB, as Terrain-RGB and Terrarium are. Drop @heightmap.encoding.");
  const bool has_alpha = channels == 2 && has_alpha_channel(tiff);
  if (channels > 1 && !has_alpha) {
    grid.warnings.push_back(fmt::format("has {} bands. The first was read.", channels));
  }
  if (colors == PHOTOMETRIC_PALETTE) {
    grid.warnings.emplace_back("has a palette. Its indices were read, and not their colours.");
  }
  read_tiff_channel(rows, heights, has_alpha, grid);
  // With no georeference and no scale it is a plain image, whose integers have no unit.
  if (codes && !grid.spacing && heights.scale == 1 && heights.offset == 0) {
    grid.top_code = (1U << bits) - 1;
  }
  return grid;
}

}  // namespace craton
