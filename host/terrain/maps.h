// The channels of cuda/terrain/channels.h as users meet them: as maps, and as columns of samples.
#pragma once

#include <array>
#include <string_view>

#include "craton/export.h"
#include "cuda/terrain/channels.h"

namespace craton {

enum class NumberCoding {
  linear,
  clamped,      ///< Linear, and a raster of floats is clamped to the same range.
  logarithmic,  ///< The range is that of the decimal logarithm.
};

/// A channel that is one float a sample. For any other, the pointers are null.
struct NumberChannel {
  float* SampleBuffers::* buffer;
  float Sample::* field;
  NumberCoding coding;
  float low;  ///< The range of an integer raster.
  float high;
};

#define CRATON_ROW(name, ...) \
  static_assert(static_cast<int>(Map::name) == static_cast<int>(Channel::name));
CRATON_CHANNELS(CRATON_ROW, CRATON_ROW)
#undef CRATON_ROW

constexpr Channel channel_of(Map map) {
  return static_cast<Channel>(map);
}

#define CRATON_ROW(name, ...) Channel::name,
inline constexpr ChannelSet map_channels{CRATON_CHANNELS(CRATON_ROW, CRATON_ROW)};
#undef CRATON_ROW

// The two arrays are indexed by Map.
#define CRATON_ROW(name, ...) std::string_view(#name),
inline constexpr std::array map_names{CRATON_CHANNELS(CRATON_ROW, CRATON_ROW)};
#undef CRATON_ROW

#define CRATON_SPECIAL_ROW(...) NumberChannel{},
#define CRATON_NUMBER_ROW(name, Buffer, stage, coding, low, high) \
  NumberChannel{&SampleBuffers::name, &Sample::name, NumberCoding::coding, low, high},
inline constexpr std::array<NumberChannel, map_names.size()> number_channels{
    CRATON_CHANNELS(CRATON_SPECIAL_ROW, CRATON_NUMBER_ROW)};
#undef CRATON_SPECIAL_ROW
#undef CRATON_NUMBER_ROW

constexpr const NumberChannel& number_channel(Map map) {
  return number_channels.at(static_cast<size_t>(map));
}

}  // namespace craton
