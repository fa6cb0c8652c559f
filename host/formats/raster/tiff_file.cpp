#include "host/formats/raster/tiff_file.h"

#include <array>
#include <cstdio>
#include <memory>

#include "host/base/error.h"

namespace craton {
namespace {

void declare_geotiff_tags(TIFF* handle) {
  const auto list = [](uint32_t tag, TIFFDataType type) {
    static std::array<char, 8> name{"GeoTIFF"};
    return TIFFFieldInfo{tag, TIFF_VARIABLE2, TIFF_VARIABLE2, type, FIELD_CUSTOM, 1,
                         1,   name.data()};
  };
  const std::array fields{
      list(geotiff::pixel_scale_tag, TIFF_DOUBLE), list(geotiff::tiepoint_tag, TIFF_DOUBLE),
      list(geotiff::key_directory_tag, TIFF_SHORT), list(geotiff::double_values_tag, TIFF_DOUBLE)};
  TIFFMergeFieldInfo(handle, fields.data(), fields.size());
}

TiffFile& tiff_of(thandle_t self) {
  return *static_cast<TiffFile*>(self);
}

}  // namespace

TiffFile::TiffFile(const InputFile& input) : input_(&input) {
  open("rm");
}

TiffFile::TiffFile(Sink& output, bool big_tiff) : output_(&output) {
  open(big_tiff ? "w8" : "w");
  declare_geotiff_tags(handle_);
}

TiffFile::~TiffFile() {
  TIFFClose(handle_);
}

void TiffFile::open(const char* mode) {
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
      TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
  const auto keep_first = [](TIFF*, void* self, const char*, const char* format, va_list values) {
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, values);
    if (tiff_of(self).library_failure_.empty()) tiff_of(self).library_failure_ = text.data();
    return 1;
  };
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_first, this);
  TIFFOpenOptionsSetWarningHandlerExtR(
      options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
  if (input_ != nullptr) {
    const uint64_t largest_allocation = input_->size() + (uint64_t{256} << 20);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), static_cast<tmsize_t>(largest_allocation));
  }

  const auto move = [](thandle_t self, void* bytes, tmsize_t count) {
    return tiff_of(self).transfer(bytes, count);
  };
  const auto seek = [](thandle_t self, toff_t offset, int from) -> toff_t {
    TiffFile& file = tiff_of(self);
    const uint64_t base = from == SEEK_CUR ? file.offset_ : from == SEEK_END ? file.size() : 0;
    return file.offset_ = base + offset;
  };
  const auto read_nothing = [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; };
  handle_ = TIFFClientOpenExt(
      "TIFF", mode, this, input_ != nullptr ? +move : +read_nothing, move, seek,
      [](thandle_t) { return 0; }, [](thandle_t self) -> toff_t { return tiff_of(self).size(); },
      nullptr, nullptr, options.get());
  if (handle_ == nullptr) check(false);
}

tmsize_t TiffFile::transfer(void* bytes, tmsize_t count) {
  try {
    const std::span span(static_cast<std::byte*>(bytes), count);
    if (input_ != nullptr) {
      input_->read_at(offset_, span);
    } else {
      output_->write_at(offset_, span);
    }
    offset_ += count;
    return count;
  } catch (...) {
    if (!transfer_failure_) transfer_failure_ = std::current_exception();
    return -1;
  }
}

void TiffFile::check(bool succeeded) const {
  // libtiff ignores a tag that it cannot read, so a truncated file would silently lose its spacing.
  if (transfer_failure_) std::rethrow_exception(transfer_failure_);
  if (succeeded) return;
  if (output_ != nullptr) fail_system("Writing the TIFF failed: {}.", library_failure_);
  fail_input("is a corrupt TIFF: {}.",
             library_failure_.empty() ? "its samples cannot be decoded" : library_failure_);
}

std::pair<const void*, size_t> TiffFile::find_list(uint32_t tag, TIFFDataType type) const {
  // libtiff's arguments for a list depend on whether this process has registered the tag.
  const TIFFField* field = TIFFFindField(handle_, tag, TIFF_ANY);
  if (field == nullptr || TIFFFieldDataType(field) != type) return {};
  const void* values = nullptr;
  if (TIFFFieldPassCount(field) == 0) {
    if (type != TIFF_ASCII || TIFFGetField(handle_, tag, &values) == 0) return {};
    return {values, std::strlen(static_cast<const char*>(values))};
  }
  if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
    uint32_t count = 0;
    TIFFGetField(handle_, tag, &count, &values);
    return {values, count};
  }
  uint16_t count = 0;
  TIFFGetField(handle_, tag, &count, &values);
  return {values, count};
}

std::string TiffFile::text(uint32_t tag) const {
  const auto letters = list<char>(tag, TIFF_ASCII);
  const std::string_view text(letters.data(), letters.size());
  return std::string(text.substr(0, text.find('\0')));
}

}  // namespace craton
