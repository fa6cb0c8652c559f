#include "host/jobs/raster/engines.h"

#include <algorithm>
#include <bit>

#include "host/base/error.h"
#include "host/base/words.h"

namespace craton {
namespace {

constexpr std::array<int64_t, 8> unity_sides{33, 65, 129, 257, 513, 1025, 2049, 4097};
/// Those that Epic recommends.
constexpr std::array<int64_t, 7> unreal_sides{127, 253, 505, 1009, 2017, 4033, 8129};
constexpr int64_t godot_largest_side = godot_regions * godot_widest_region;

struct UnrealComponents {
  int64_t section_cells;
  int64_t sections;  ///< Along a component's side.
  GridSize components;
};

/// How Unreal would divide a heightmap of this size, if it can without padding.
std::optional<UnrealComponents> unreal_components(const GridSize& size) {
  constexpr int64_t most_components = 1024;
  for (const int64_t cells : {63, 127, 255, 31, 15, 7}) {
    for (const int64_t sections : {2, 1}) {
      const int64_t side = cells * sections;
      const GridSize components{(size[0] - 1) / side, (size[1] - 1) / side};
      if ((size[0] - 1) % side == 0 && (size[1] - 1) % side == 0 &&
          components[0] * components[1] <= most_components) {
        return UnrealComponents{cells, sections, components};
      }
    }
  }
  return std::nullopt;
}

int64_t side_at_least(std::span<const int64_t> sides, int64_t wanted) {
  return *std::ranges::lower_bound(sides.first(sides.size() - 1), wanted);
}

std::vector<ImportValue> unity_values(const HeightCode& code, const GridSize& size,
                                      const Extent& extent) {
  // Unity divides a code by 65536, and its Z points north.
  return {ImportValue{"Depth", "16 bit"},
          import_field("Resolution", size[0]),
          ImportValue{"Byte Order", "Windows"},
          ImportValue{"Flip Vertically", "off"},
          import_field("Terrain Size X", extent.width),
          import_field("Terrain Size Y", code.step * 65536),
          import_field("Terrain Size Z", extent.depth),
          import_field("Position X", extent.west),
          import_field("Position Y", code.lowest),
          import_field("Position Z", -(extent.north + extent.depth))};
}

std::vector<ImportValue> unreal_values(const HeightCode& code, const GridSize& size,
                                       const std::array<double, 2>& spacing) {
  // In centimetres, a height is Location Z + (code - 32768) / 128 * Scale Z.
  constexpr double centimetres = 100;
  std::vector<ImportValue> values{
      ImportValue{"Overall Resolution", fmt::format("{} x {}", size[0], size[1])}};
  if (const std::optional<UnrealComponents> landscape = unreal_components(size)) {
    const auto [cells, sections, components] = *landscape;
    values.insert(values.end(),
                  {ImportValue{"Section Size", fmt::format("{0} x {0} quads", cells)},
                   ImportValue{"Sections Per Component", fmt::format("{0} x {0}", sections)},
                   ImportValue{"Number of Components",
                               fmt::format("{} x {}", components[0], components[1])}});
  }
  values.insert(values.end(), {import_field("Scale X", centimetres * spacing[0]),
                               import_field("Scale Y", centimetres * spacing[1]),
                               import_field("Scale Z", centimetres * code.step * 128),
                               import_field("Location Z", centimetres * code.metres(32768))});
  return values;
}

std::vector<ImportValue> godot_values(const RasterSpec& spec, const GridSize& size,
                                      double spacing) {
  const uint64_t needed = (std::max(size[0], size[1]) + godot_regions - 1) / godot_regions;
  std::vector<ImportValue> values{
      import_field("Vertex Spacing", spacing),
      import_field("Region Size", std::max<uint64_t>(256, std::bit_ceil(needed))),
      import_field("Import Scale", 1), import_field("Height Offset", 0)};
  if (spec.quantises_heights()) {
    values.insert(values.end(),
                  {import_field("R16 Range X", spec.code.range().min),
                   import_field("R16 Range Y", spec.code.range().max),
                   import_field("R16 Size X", size[0]), import_field("R16 Size Y", size[1])});
  }
  return values;
}

}  // namespace

bool engine_takes_size(Engine engine, const GridSize& size, const FileFormat& format) {
  const bool square = size[0] == size[1];
  if (engine == Engine::unity) return square && std::ranges::binary_search(unity_sides, size[0]);
  if (engine == Engine::unreal)
    return (square || !format.is_headerless()) && unreal_components(size);
  return std::max(size[0], size[1]) <= godot_largest_side;
}

/// Ten digits are more than any importer's floats keep.
ImportValue import_field(std::string name, double value) {
  return {std::move(name), fmt::format("{:.10g}", value + 0.0)};
}

void check_engine_format(Engine engine, Map map, const FileFormat& format) {
  const auto require = [&](std::string_view rule, const std::vector<std::string_view>& endings) {
    if (std::ranges::count(endings, format.ending) > 0) return;
    fail_input("{} {}, not {}. Choose one of those formats.", rule, list_words(endings),
               format.ending);
  };
  if (map != Map::height) {
    require(format_message("With @engine, a map other than height is a"), {".png"});
  } else if (engine == Engine::unity) {
    require("Unity imports heights from", {".raw", ".r16"});
  } else if (engine == Engine::unreal) {
    require("Unreal imports heights from", {".png", ".r16"});
  } else {
    require("Godot's Terrain3D imports heights from", {".exr", ".r16", ".raw"});
  }
}

void check_engine_size(Engine engine, const GridSize& size, const FileFormat& format) {
  if (engine_takes_size(engine, size, format)) return;
  constexpr std::array<std::string_view, 3> rules{
      "Unity imports squares of 33, 65, 129, 257, 513, 1025, 2049 or 4097 samples",
      "Unreal imports whole components, such as squares of 127, 253, 505, 1009, 2017, 4033 or 8129 "
      "samples",
      "Godot's Terrain3D imports up to 65536 samples a side"};
  fail_input("{}, not {} x {}. Give @resolution {}, or leave it out.",
             rules.at(static_cast<size_t>(engine)), size[0], size[1],
             engine_size_for(engine, size, format)[0]);
}

GridSize engine_size_for(Engine engine, const GridSize& wanted, const FileFormat& format) {
  if (engine_takes_size(engine, wanted, format)) return wanted;
  if (engine == Engine::godot) {
    return {std::min(wanted[0], godot_largest_side), std::min(wanted[1], godot_largest_side)};
  }
  const int64_t longer = std::max(wanted[0], wanted[1]);
  const int64_t side = engine == Engine::unity ? side_at_least(unity_sides, longer)
                                               : side_at_least(unreal_sides, longer);
  return {side, side};
}

void adapt_to_engine(Engine engine, RasterSpec& spec) {
  // Unity's images have north on top like any other, but its raw heights start at Z = 0.
  spec.south_first = engine == Engine::unity && spec.map == Map::height;
  spec.green_south = engine == Engine::unreal;
  spec.heights_as_rgb = engine == Engine::godot && spec.format->has_float_heights();
}

std::vector<ImportValue> import_values(Engine engine, const RasterSpec& spec, const GridSize& size,
                                       const Extent& extent) {
  if (spec.map != Map::height) return {};
  const std::array spacing{extent.width / static_cast<double>(size[0] - 1),
                           extent.depth / static_cast<double>(size[1] - 1)};
  if (engine == Engine::unity) return unity_values(spec.code, size, extent);
  if (engine == Engine::unreal) return unreal_values(spec.code, size, spacing);
  return godot_values(spec, size, spacing[0]);
}

}  // namespace craton
