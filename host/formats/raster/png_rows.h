// A PNG's rows, inflated in one call to libdeflate. That and png_filters.h together are about three
// times as fast as libpng, which inflates with zlib and undoes a grey image's filters byte by byte.
#pragma once

#include <cstdint>
#include <functional>

#include "host/base/input_file.h"

namespace craton {

struct PngRowShape {
  size_t rows;
  size_t row_bytes;
  size_t pixel_bytes;
};

/// Calls `take` with each unfiltered row of a PNG that is not interlaced, and whose first IDAT
/// chunk starts at `offset`. Returns false, and makes no call, if the image is too large to hold
/// whole or if anything in it is amiss: libpng then reads it, or says what is wrong.
bool take_png_rows(const InputFile& file, uint64_t offset, const PngRowShape& shape,
                   const std::function<void(const uint8_t*)>& take);

}  // namespace craton
