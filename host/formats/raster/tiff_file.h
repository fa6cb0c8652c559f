// A libtiff handle that knows the GeoTIFF tags, prints nothing, and turns failures into Errors.
// libgeotiff is left out because it loads PROJ, which would slow every start of the program.
#pragma once

#include <exception>
#include <span>
#include <string>

#include <tiffio.h>

#include "host/base/input_file.h"
#include "host/base/sink.h"

namespace craton {

/// Tags, keys and values of OGC GeoTIFF 1.1, and GDAL's two tags.
namespace geotiff {
inline constexpr uint32_t pixel_scale_tag = 33550;
inline constexpr uint32_t tiepoint_tag = 33922;
inline constexpr uint32_t transformation_tag = 34264;
inline constexpr uint32_t key_directory_tag = 34735;
inline constexpr uint32_t double_values_tag = 34736;
inline constexpr uint32_t gdal_metadata_tag = 42112;
inline constexpr uint32_t gdal_nodata_tag = 42113;

inline constexpr uint16_t model_type_key = 1024;
inline constexpr uint16_t raster_type_key = 1025;
inline constexpr uint16_t geographic_system_key = 2048;
inline constexpr uint16_t datum_key = 2050;
inline constexpr uint16_t angular_unit_key = 2054;
inline constexpr uint16_t ellipsoid_key = 2056;
inline constexpr uint16_t semi_major_axis_key = 2057;
inline constexpr uint16_t semi_minor_axis_key = 2058;
inline constexpr uint16_t linear_unit_key = 3076;
inline constexpr uint16_t vertical_unit_key = 4099;

inline constexpr uint16_t geographic_model = 2;
inline constexpr uint16_t pixel_is_point = 2;
inline constexpr uint16_t metre = 9001;
inline constexpr uint16_t foot = 9002;
inline constexpr uint16_t survey_foot = 9003;
inline constexpr uint16_t degree = 9102;
inline constexpr uint16_t user_defined = 32767;
}  // namespace geotiff

class TiffFile {
 public:
  explicit TiffFile(const InputFile& input);
  TiffFile(Sink& output, bool big_tiff);
  ~TiffFile();
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  [[nodiscard]] TIFF* handle() const { return handle_; }

  /// Throws if any read or write has failed, or with libtiff's reason unless `succeeded`.
  void check(bool succeeded) const;

  /// A tag that holds one number, or its default, or else 0.
  template <class Value>
  [[nodiscard]] Value number(uint32_t tag) const {
    Value value{};
    TIFFGetFieldDefaulted(handle_, tag, &value);
    return value;
  }

  /// One of the tags above. Empty if it is absent or of another type.
  template <class Value>
  [[nodiscard]] std::span<const Value> list(uint32_t tag, TIFFDataType type) const {
    const auto [values, count] = find_list(tag, type);
    return {static_cast<const Value*>(values), count};
  }
  [[nodiscard]] std::string text(uint32_t tag) const;

 private:
  void open(const char* mode);
  tmsize_t transfer(void* bytes, tmsize_t count);
  [[nodiscard]] uint64_t size() const { return input_ ? input_->size() : output_->size(); }
  [[nodiscard]] std::pair<const void*, size_t> find_list(uint32_t tag, TIFFDataType type) const;

  const InputFile* input_ = nullptr;
  Sink* output_ = nullptr;
  uint64_t offset_ = 0;
  TIFF* handle_ = nullptr;
  std::exception_ptr transfer_failure_;
  std::string library_failure_;
};

}  // namespace craton
