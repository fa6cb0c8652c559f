#include "host/formats/raster/png_filters.h"

#include <cstring>

#include "cuda/math/lanes.h"

namespace craton {
namespace {

/// Eight bytes, each widened so that sums of them do not overflow.
using WideBytes = Register<int16_t, png_row_padding>::Type;
using PackedBytes = Register<uint8_t, png_row_padding>::Type;

WideBytes load_wide_bytes(const uint8_t* bytes) {
  PackedBytes packed;
  std::memcpy(&packed, bytes, sizeof(packed));
  return convert<WideBytes>(packed);
}

void store_wide_bytes(uint8_t* bytes, WideBytes wide) {
  const auto packed = convert<PackedBytes>(wide);
  std::memcpy(bytes, &packed, sizeof(packed));
}

/// Whichever of the three is nearest to `left + up - corner`. This form, from stb_image, has a
/// shorter chain of dependent steps than the standard's.
template <class T>
T paeth_prediction(T left, T up, T corner) {
  const T threshold = corner * 3 - up - left;
  const T low = left < up ? left : up;
  const T high = left < up ? up : left;
  const T low_or_corner = high > threshold ? corner : low;
  return threshold > low ? low_or_corner : high;
}

/// Each pixel needs the one before it, so the lanes hold the bytes of just one.
template <class Predict>
void add_predictions(const uint8_t* filtered, const uint8_t* above, size_t count,
                     size_t pixel_bytes, uint8_t* row, const Predict& predict) {
  WideBytes left{};
  WideBytes corner{};
  for (size_t i = 0; i < count; i += pixel_bytes) {
    const WideBytes up = load_wide_bytes(above + i);
    left = (load_wide_bytes(filtered + i) + predict(left, up, corner)) & 0xff;
    store_wide_bytes(row + i, left);
    corner = up;
  }
}

}  // namespace

void filter_png_row(const uint8_t* row, const uint8_t* above, size_t count, size_t pixel_bytes,
                    uint8_t* filtered) {
  size_t i = 0;
  for (; i < pixel_bytes; ++i) filtered[i] = row[i] - above[i];
  for (; i + sizeof(PackedBytes) <= count; i += sizeof(PackedBytes)) {
    const WideBytes prediction =
        paeth_prediction(load_wide_bytes(row + i - pixel_bytes), load_wide_bytes(above + i),
                         load_wide_bytes(above + i - pixel_bytes));
    store_wide_bytes(filtered + i, load_wide_bytes(row + i) - prediction);
  }
  for (; i < count; ++i) {
    filtered[i] =
        row[i] - paeth_prediction<int>(row[i - pixel_bytes], above[i], above[i - pixel_bytes]);
  }
}

void unfilter_png_row(PngFilter filter, const uint8_t* filtered, const uint8_t* above, size_t count,
                      size_t pixel_bytes, uint8_t* row) {
  const auto add = [&](size_t step, const auto& predict) {
    add_predictions(filtered, above, count, step, row, predict);
  };
  switch (filter) {
    case PngFilter::none:
      std::memcpy(row, filtered, count);
      return;
    case PngFilter::sub:
      add(pixel_bytes, [](auto left, auto /*up*/, auto /*corner*/) { return left; });
      return;
    case PngFilter::up:
      add(sizeof(PackedBytes), [](auto /*left*/, auto up, auto /*corner*/) { return up; });
      return;
    case PngFilter::average:
      add(pixel_bytes, [](auto left, auto up, auto /*corner*/) { return (left + up) >> 1; });
      return;
    case PngFilter::paeth:
      add(pixel_bytes,
          [](auto left, auto up, auto corner) { return paeth_prediction(left, up, corner); });
  }
}

}  // namespace craton
