// PNG of any colour type and depth, through libpng. The usual kinds take png_rows.h instead.
#include <algorithm>
#include <array>
#include <cstring>
#include <vector>

#include <png.h>

#include "host/base/error.h"
#include "host/formats/raster/png_rows.h"
#include "host/formats/raster/source_grid.h"

namespace craton {
namespace {

/// libpng's state. Its callbacks throw, which unwinds through it as its own longjmp would.
struct PngDecoder {
  explicit PngDecoder(const InputFile& input) : file(input) {
    const auto on_error = [](png_structp, png_const_charp cause) {
      fail_input("is a corrupt PNG: {}.", cause);
    };
    png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, on_error,
                                 [](png_structp, png_const_charp) {});
    info = png_create_info_struct(png);
    if (info == nullptr) fail_system("cannot be read: libpng did not start.");
    png_set_read_fn(png, this, [](png_structp state, png_bytep bytes, size_t count) {
      auto& self = *static_cast<PngDecoder*>(png_get_io_ptr(state));
      self.file.read_at(self.offset, std::as_writable_bytes(std::span(bytes, count)));
      self.offset += count;
    });
    // The size is checked afterwards, with a better message. Text and profiles are never unpacked.
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
  }
  ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;

  const InputFile& file;
  uint64_t offset = 0;
  png_structp png = nullptr;
  png_infop info = nullptr;
};

}  // namespace

SourceGrid read_png(const InputFile& file, const HeightmapSource& source) {
  const auto signature = file.value_at<std::array<png_byte, 8>>(0);
  if (png_sig_cmp(signature.data(), 0, signature.size()) != 0) {
    fail_input("is not a PNG, despite its name.");
  }

  PngDecoder decoder(file);
  png_structp png = decoder.png;
  png_infop info = decoder.info;
  png_read_info(png, info);
  SourceGrid grid;
  grid.set_size(png_get_image_width(png, info), png_get_image_height(png, info));
  file.require_size(png_get_rowbytes(png, info) * grid.height / max_deflate_ratio);

  const size_t file_row_bytes = png_get_rowbytes(png, info);
  png_set_expand(png);  // Palettes, depths under 8 bits, and a transparent colour.
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);
  const int channels = png_get_channels(png, info);
  const int bits = png_get_bit_depth(png, info);
  const size_t row_bytes = png_get_rowbytes(png, info);

  std::vector<uint16_t> pixels(grid.width * channels);
  const auto add_row = [&](const uint8_t* bytes) {
    if (bits == 8) {
      std::copy_n(bytes, pixels.size(), pixels.begin());
    } else {
      std::memcpy(pixels.data(), bytes, row_bytes);
      for (uint16_t& value : pixels) value = value << 8 | value >> 8;
    }
    add_pixel_row(grid, pixels, channels, bits, source.encoding);
  };
  // libpng has stopped just past the first IDAT chunk's length and type.
  const PngRowShape shape{static_cast<size_t>(grid.height), row_bytes, row_bytes / grid.width};
  const bool is_plain = passes == 1 && row_bytes == file_row_bytes;
  if (is_plain && take_png_rows(file, decoder.offset - 8, shape, add_row)) return grid;

  // Only an interlaced image has to be held whole.
  std::vector<png_byte> stored(row_bytes * (passes > 1 ? grid.height : 1));
  for (int pass = 1; pass <= passes; ++pass) {
    for (int64_t row = 0; row < grid.height; ++row) {
      png_byte* bytes = &stored[passes > 1 ? row * row_bytes : 0];
      png_read_row(png, bytes, nullptr);
      if (pass == passes) add_row(bytes);
    }
  }
  png_read_end(png, nullptr);
  return grid;
}

}  // namespace craton
