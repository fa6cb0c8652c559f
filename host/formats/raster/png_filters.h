// The filters that PNG puts a row through before compression: https://www.w3.org/TR/png-3/#9Filters
#pragma once

#include <cstddef>
#include <cstdint>

namespace craton {

enum class PngFilter : uint8_t { none, sub, up, average, paeth };

/// `unfilter_png_row` may read and write this many bytes past the end of each of its rows.
inline constexpr size_t png_row_padding = 8;

/// Applies the Paeth filter to a row of `count` bytes.
void filter_png_row(const uint8_t* row, const uint8_t* above, size_t count, size_t pixel_bytes,
                    uint8_t* filtered);

/// Undoes any filter. `above` is the last row's result, or zeros. A pixel has up to 8 bytes.
void unfilter_png_row(PngFilter filter, const uint8_t* filtered, const uint8_t* above, size_t count,
                      size_t pixel_bytes, uint8_t* row);

}  // namespace craton
