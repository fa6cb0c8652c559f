// From a row of samples to the pixels of each kind of map.
#include <algorithm>
#include <type_traits>

#include "cuda/math/power.h"
#include "cuda/terrain/color.h"
#include "host/base/srgb.h"
#include "host/jobs/raster/raster_job.h"
#include "host/jobs/tangent_space.h"
#include "host/terrain/maps.h"

namespace craton {
namespace {

template <class Stored>
class PixelCursor {
 public:
  static constexpr bool is_real = std::is_floating_point_v<Stored>;

  explicit PixelCursor(std::byte* pixels) : next_(pixels) {}

  void put(Stored value) {
    std::memcpy(next_, &value, sizeof(value));
    next_ += sizeof(value);
  }
  /// Floats keep the value. Integers span `low` to `high`.
  void put_within(float value, float low, float high) {
    if constexpr (is_real) {
      put(value);
    } else {
      put(static_cast<Stored>(to_unit_code<Stored>((value - low) / (high - low))));
    }
  }
  void put_share(uint8_t of_255) { put_within(static_cast<float>(of_255) / 255, 0, 1); }

 private:
  std::byte* next_;
};

template <class Stored>
RasterSummary quantise_heights(std::span<const float> heights, const HeightCode code,
                               PixelCursor<Stored> out) {
  const double top = code.top;
  const double codes_per_metre = 1 / code.step;
  RasterSummary summary;
  for (const float height : heights) {
    const double half_up = (height - code.lowest) * codes_per_metre + 0.5;
    summary.clipped += half_up < 0 || half_up >= top + 1;
    const auto stored = static_cast<int32_t>(std::clamp(half_up, 0.0, top));
    summary.error = std::max(summary.error, std::abs(code.metres(stored) - height));
    if constexpr (sizeof(Stored) == 1) {
      out.put(static_cast<Stored>(stored >> 16));
      out.put(static_cast<Stored>(stored >> 8));
    }
    out.put(static_cast<Stored>(stored));
  }
  return summary;
}

/// The local vertical. Only a planet's maps have vertices, and their origin is its centre.
Vec3<float> vertical_at(const SampleBuffers& samples, size_t entry) {
  if (samples.vertices == nullptr) return {0, 1, 0};
  return normalized(vector_of(samples.vertices[entry].position));
}

Vec3<float> local_normal(const SampleBuffers& samples, size_t entry) {
  const Vec3<float> normal = normal_at(samples, entry);
  if (samples.vertices == nullptr) return {normal[0], 0 - normal[2], normal[1]};
  return in_tangent_space(normal, vertical_at(samples, entry),
                          vector_of(samples.vertices[entry].tangent));
}

template <class Stored>
void encode_sample(const RasterSpec& spec, const SampleBuffers& samples, size_t entry,
                   PixelCursor<Stored>& out) {
  switch (spec.map) {
    case Map::height:
      for (int i = 0; i < 3; ++i) out.put(static_cast<Stored>(samples.height[entry]));
      return;
    case Map::normal: {
      Vec3<float> normal = local_normal(samples, entry);
      if (spec.green_south) normal[1] = 0 - normal[1];
      for (int i = 0; i < 3; ++i) out.put_within(normal[i], -1, 1);
      return;
    }
    case Map::slope:
      out.put_within(slope_degrees(normal_at(samples, entry), vertical_at(samples, entry)), 0, 90);
      return;
    case Map::color:
      for (int i = 0; i < 3; ++i) {
        const uint8_t srgb = channel_of(samples.color[entry], i);
        out.is_real ? out.put_within(linear_light_table()[srgb], 0, 1) : out.put_share(srgb);
      }
      return;
    case Map::splat:
      for (int i = spec.first_material; i < spec.first_material + spec.material_count; ++i) {
        out.put_share(
            channel_of(samples.splat_map(i / splat_materials)[entry], i % splat_materials));
      }
      return;
    case Map::biome:
      out.put(static_cast<Stored>(samples.biome[entry]));
      return;
    default: {
      const NumberChannel& number = number_channel(spec.map);
      float value = (samples.*number.buffer)[entry];
      if (number.coding == NumberCoding::logarithmic && !out.is_real) {
        value = binary_logarithm(std::max(value, 1.0f)) * 0.30103f;
      }
      if (number.coding == NumberCoding::clamped || !out.is_real) {
        value = std::clamp(value, number.low, number.high);
      }
      out.put_within(value, number.low, number.high);
    }
  }
}

template <class Stored>
RasterSummary encode_row_as(const RasterSpec& spec, const SampleBuffers& samples, size_t first,
                            size_t count, std::byte* pixels) {
  PixelCursor<Stored> out(pixels);
  const std::span heights(samples.height + first, count);
  if (spec.quantises_heights()) return quantise_heights<Stored>(heights, spec.code, out);
  if (spec.map == Map::height && !spec.heights_as_rgb) {
    std::memcpy(pixels, heights.data(), heights.size_bytes());
  } else {
    for (size_t entry = first; entry < first + count; ++entry) {
      encode_sample(spec, samples, entry, out);
    }
  }
  return {};
}

}  // namespace

ChannelSet channels_for(const RasterSpec& spec, bool on_sphere) {
  const Map map = spec.map;
  ChannelSet channels{map == Map::slope ? Channel::normal : channel_of(map)};
  if (spec.first_material + spec.material_count > splat_materials)
    channels.add(Channel::more_splat);
  // On a planet, the local vertical and east come from the vertices.
  if (on_sphere && (map == Map::normal || map == Map::slope)) channels.add(Channel::vertices);
  return channels;
}

RasterSummary encode_map_row(const RasterSpec& spec, const SampleBuffers& samples, size_t first,
                             size_t count, std::byte* pixels) {
  const SampleType type = spec.sample_type();
  const auto encode = type == SampleType::uint8    ? encode_row_as<uint8_t>
                      : type == SampleType::uint16 ? encode_row_as<uint16_t>
                                                   : encode_row_as<float>;
  return encode(spec, samples, first, count, pixels);
}

}  // namespace craton
