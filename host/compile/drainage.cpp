#include "host/compile/drainage.h"

#include <algorithm>
#include <cmath>

#include "host/base/error.h"
#include "host/base/system.h"
#include "host/base/words.h"
#include "host/compile/height_range.h"
#include "host/compile/landforms.h"
#include "host/drainage/drainage_field.h"

namespace craton {
namespace {

constexpr int most_levels = 14;

Extent drained_extent(const CompiledTerrain& terrain) {
  const std::optional<double> size = terrain.recipe.drainage->extent;
  return size ? Extent{-*size / 2, -*size / 2, *size, *size} : terrain.extent;
}

drainage::BaseGrid plan_base(const CompiledTerrain& terrain) {
  const int cells = terrain.recipe.drainage->resolution;
  if (terrain.is_sphere()) {
    const double radius = terrain.recipe.surface.radius;
    return {{radius, radius * 90 * radians_per_degree / cells, 0, 0, cells}, {cells, cells}, 0};
  }
  const Extent extent = drained_extent(terrain);
  const double cell = std::max(extent.width, extent.depth) / cells;
  const auto along = [&](double length) {
    return std::min(cells, static_cast<int32_t>(std::ceil(length / cell)));
  };
  return {{0, cell, extent.west, extent.north, cells},
          {along(extent.width), along(extent.depth)},
          cells / 8};
}

void check_memory(const drainage::BaseGrid& grid, int resolution) {
  const double bytes = static_cast<double>(grid.size()) * drainage::solver_bytes_per_cell;
  const auto available = static_cast<double>(physical_memory_bytes());
  if (bytes <= available) return;
  fail_input(
      "drainage.resolution is {}, which takes {} to solve, and this machine has {}. Lower it.",
      resolution, describe_bytes(bytes), describe_bytes(available));
}

drainage::Settings derive_settings(const CompiledTerrain& terrain) {
  const Recipe& recipe = terrain.recipe;
  const Drainage& keys = *recipe.drainage;
  drainage::Settings settings{plan_base(terrain)};
  check_memory(settings.grid, keys.resolution);

  const Range heights = survey_heights(terrain, drained_extent(terrain), 128);
  const double base_level = std::max(recipe.surface.sea_level.value_or(heights.min), heights.min);
  const double relief = std::max(heights.max - base_level, 0.0);
  const double cell = settings.grid.lattice.cell;
  const double width = cell * keys.resolution;
  const double hillslope =
      keys.hillslope.value_or(std::min({std::max(relief / 8, width / 2048), width / 64, 256.0}));

  // The finest cell is about an eighth of a hillslope.
  int finest_level = 0;
  while (finest_level < most_levels && cell / (1 << finest_level) > hillslope / 6) ++finest_level;
  const double rate = 0.14 * keys.hardness / hillslope;
  settings.law = {
      .seed = Seed(recipe.seed).child("drainage").word(),
      .finest_level = finest_level,
      .base_level = static_cast<float>(base_level),
      .summit = static_cast<float>(base_level + 1.5 * relief),
      .rate = static_cast<float>(rate),
      .least_rate = static_cast<float>(keys.hardness * std::min(8 / width, 0.045 * rate)),
      .least_gap_share = static_cast<float>(0.1 / std::max(keys.hardness, 1.0)),
      .hillslope = static_cast<float>(hillslope),
      .river_width = static_cast<float>(0.0012 * keys.river_width),
      .plain_width = static_cast<float>(0.016 * keys.flood_plains),
      .river_area = static_cast<float>(keys.river_area.value_or(16 * hillslope * hillslope)),
      .meander = static_cast<float>(keys.meander),
      .soil = static_cast<float>(keys.soil)};
  if (recipe.surface.sea_level) settings.sea_level = static_cast<float>(*recipe.surface.sea_level);
  settings.lake_depth = keys.lakes > 0 ? static_cast<float>(0.04 * relief / keys.lakes) : 1e30f;
  return settings;
}

/// The strata and the roughness that go on top.
DrainedDetail compile_detail(const CompiledTerrain& terrain, const drainage::Settings& settings,
                             FieldBuilder& fields) {
  const Recipe& recipe = terrain.recipe;
  const Drainage& keys = *recipe.drainage;
  const Seed seed = Seed(recipe.seed).child("drainage");
  const double hillslope = settings.law.hillslope;
  const double cell = settings.grid.lattice.cell_size(settings.law.finest_level);
  DrainedDetail detail{.roughness = static_cast<float>(0.22 * cell * keys.roughness)};
  if (keys.roughness > 0) {
    detail.field = fields.add({.seed = seed.child("roughness"),
                               .wavelength = 2 * cell,
                               .octaves = 7,
                               .persistence = 0.48});
  }

  // The recipe's own terraces show on any slope, and the built-in strata only on rock faces.
  if (recipe.terraces) {
    detail.strata = terrain.program.terraces;
    detail.strata.step *= static_cast<float>(std::abs(recipe.surface.elevation));
    detail.strata_scale = 4;
  } else if (keys.cliffs > 0) {
    const Terraces strata{.step = 0.55 * hillslope,
                          .strength = 0.55 * keys.cliffs,
                          .cliff = 0.4,
                          .variation = 1,
                          .dip = 0.4 * hillslope,
                          .dip_wavelength = 2.5 * hillslope};
    detail.strata = compile_terraces(strata, seed.child("strata"), fields);
    detail.strata_scale = 1.6f;
    detail.strata_shift = -0.95f;
  }
  return detail;
}

}  // namespace

void compile_drainage(CompiledTerrain& terrain, FieldBuilder& fields,
                      std::unique_ptr<Program> hardness) {
  const Recipe& recipe = terrain.recipe;
  if (!recipe.drainage || !recipe.drainage->enabled) return;
  const drainage::Settings settings = derive_settings(terrain);

  // The rivers take the place of the erosion filter, and terraces go on top of them.
  auto target = std::make_unique<Program>(terrain.program);
  target->erosion = {};
  target->terraces = {};
  const auto is_hard = [](const Layer& layer) { return layer.hardness != 1; };
  if (std::ranges::none_of(recipe.layers, is_hard)) hardness.reset();

  terrain.program.drained = compile_detail(terrain, settings, fields);
  terrain.drainage = std::make_shared<const drainage::DrainageField>(
      std::make_shared<const drainage::Network>(settings, std::move(target), std::move(hardness)),
      resolve({.kind = BackendKind::cpu}));
  const drainage::Law& law = settings.law;
  const double slack = 0.25 * (law.summit - law.base_level) + 0.25 * law.hillslope +
                       200 * drainage::least_slope * settings.grid.lattice.cell;
  Range& bounds = terrain.height_bounds;
  bounds = {std::max<double>(bounds.min - slack, terrain.program.min_height),
            std::max<double>(bounds.max, law.summit) + slack};
}

double omitted_relief(const CompiledTerrain& terrain, double footprint) {
  if (!terrain.drainage) return 0;
  const drainage::Law& law = terrain.drainage->network()->settings().law;
  const double steepest = std::min<double>((law.summit - law.base_level) * law.rate / 2, 1);
  // Valleys are as deep as their sides are long, up to a few hillslopes.
  return 0.5 * steepest * footprint / (1 + footprint / (4 * law.hillslope));
}

}  // namespace craton
