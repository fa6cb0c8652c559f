// One window of a grid, written as a raster.
#pragma once

#include "host/formats/file_format.h"
#include "host/formats/raster/height_code.h"
#include "host/jobs/bands.h"

namespace craton {

/// Rows of float32 and nothing else, which is also how `make_raster` fills memory.
inline constexpr const FileFormat* plain_floats = format_named(".f32");

/// What a raster holds, and how.
struct RasterSpec {
  const FileFormat* format = plain_floats;
  Map map = Map::height;
  /// Where heights are stored as integers. With a 24-bit code they fill red, green and blue.
  HeightCode code;
  bool south_first = false;
  bool heights_as_rgb = false;  ///< Float heights in three equal channels.
  bool green_south = false;     ///< Normals in DirectX's convention rather than OpenGL's.
  int first_material = 0;  ///< A splat map holds the weights of `material_count` from this one on.
  int material_count = splat_materials;

  [[nodiscard]] SampleType sample_type() const;
  [[nodiscard]] int channels() const;
  /// Whether it is one of Unreal's paint layers.
  [[nodiscard]] bool is_splat_layer() const { return material_count == 1; }
  [[nodiscard]] bool quantises_heights() const {
    return map == Map::height && sample_type() != SampleType::float32;
  }
};

struct RasterSummary {
  Range heights = empty_range;
  int64_t clipped = 0;
  double error = 0;  ///< The furthest that a stored height lies from its sample, in metres.

  void add(const RasterSummary& other);
};

RasterLayout raster_layout(const CompiledTerrain& terrain, const Windows& window,
                           const RasterSpec& spec);

/// `window` has one rect. Advances the job by each sample.
RasterSummary write_raster(Job& job, const Windows& window, const RasterSpec& spec, Sink& sink);

/// How many splat maps hold the terrain's materials, four to each.
inline int splat_map_count(const CompiledTerrain& terrain) {
  return std::max((terrain.program.material_count + splat_materials - 1) / splat_materials, 1);
}

ChannelSet channels_for(const RasterSpec& spec, bool on_sphere);

/// Encodes `count` samples from entry `first` on. Of the result, `heights` is not set.
RasterSummary encode_map_row(const RasterSpec& spec, const SampleBuffers& samples, size_t first,
                             size_t count, std::byte* pixels);

}  // namespace craton
