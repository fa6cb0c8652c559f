#include "host/formats/raster/png_rows.h"

#include <cstring>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <libdeflate.h>
#include <png.h>

#include "host/base/huge_pages.h"
#include "host/formats/raster/png_filters.h"

namespace craton {
namespace {

constexpr size_t most_held_png_bytes = size_t{256} << 20;

std::unique_ptr<uint8_t[]> untouched_bytes(size_t count) {
  auto bytes = std::make_unique_for_overwrite<uint8_t[]>(count);
  prefer_huge_pages(bytes.get(), count);
  return bytes;
}

/// Joins the data of the IDAT chunks at the front of `chunks`, in place. Returns nothing unless all
/// chunks are sound, and only ancillary ones lie between the last IDAT and IEND.
std::span<const uint8_t> join_image_data(std::span<uint8_t> chunks) {
  constexpr size_t frame_bytes = 12;  // Length, type and checksum.
  size_t joined = 0;
  bool has_ended = false;
  for (std::span rest = chunks; rest.size() >= frame_bytes;) {
    const size_t length = png_get_uint_32(rest.data());
    if (length > rest.size() - frame_bytes) break;
    if (libdeflate_crc32(0, &rest[4], 4 + length) != png_get_uint_32(&rest[8 + length])) break;
    const std::string_view type(reinterpret_cast<const char*>(&rest[4]), 4);
    if (type == "IEND") return chunks.first(joined);
    if (type == "IDAT" && !has_ended) {
      std::memmove(&chunks[joined], &rest[8], length);
      joined += length;
    } else if (type[0] >= 'a' && type[0] <= 'z') {
      has_ended = true;
    } else {
      break;
    }
    rest = rest.subspan(frame_bytes + length);
  }
  return {};
}

/// Whether the image data inflates to exactly the size of `filtered`.
bool inflate_image_data(const InputFile& file, uint64_t offset, std::span<uint8_t> filtered) {
  const size_t count = file.size() - offset;
  const auto chunks = untouched_bytes(count);
  file.read_at(offset, std::as_writable_bytes(std::span(chunks.get(), count)));
  const std::span stream = join_image_data({chunks.get(), count});
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return inflater && !stream.empty() &&
         libdeflate_zlib_decompress(inflater.get(), stream.data(), stream.size(), filtered.data(),
                                    filtered.size(), nullptr) == LIBDEFLATE_SUCCESS;
}

}  // namespace

bool take_png_rows(const InputFile& file, uint64_t offset, const PngRowShape& shape,
                   const std::function<void(const uint8_t*)>& take) {
  const size_t stride = 1 + shape.row_bytes;  // A row starts with the number of its filter.
  const size_t bytes = shape.rows * stride;
  if (bytes > most_held_png_bytes || file.size() > most_held_png_bytes) return false;
  const auto filtered = untouched_bytes(bytes + png_row_padding);
  std::memset(&filtered[bytes], 0, png_row_padding);
  if (!inflate_image_data(file, offset, {filtered.get(), bytes})) return false;
  for (size_t start = 0; start < bytes; start += stride) {
    if (PngFilter{filtered[start]} > PngFilter::paeth) return false;
  }

  std::vector<uint8_t> above(shape.row_bytes + png_row_padding);
  std::vector<uint8_t> row(above.size());
  for (size_t start = 0; start < bytes; start += stride) {
    unfilter_png_row(PngFilter{filtered[start]}, &filtered[start + 1], above.data(),
                     shape.row_bytes, shape.pixel_bytes, row.data());
    take(row.data());
    above.swap(row);
  }
  return true;
}

}  // namespace craton
