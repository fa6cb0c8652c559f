#include "host/compile/volume.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "host/compile/bounds.h"
#include "host/compile/compile.h"
#include "host/compile/volume_fields.h"
#include "host/drainage/drainage_field.h"
#include "host/recipe/validate.h"

namespace craton {
namespace {

using Srgb8 = std::array<uint8_t, 3>;

float finite_metres(double metres) {
  return static_cast<float>(std::clamp<double>(metres, -endless_metres, endless_metres));
}

/// The index of the solid material of that name, which is added if it is new.
uint32_t solid_material(std::vector<VoxelMaterial>& materials, std::string name, Srgb8 color = {}) {
  // A colour rule may paint a sea, but its voxels are ground.
  if (name == "air" || name == "water") name.insert(0, "solid ");
  const auto found = std::ranges::find(materials, name, &VoxelMaterial::name);
  const auto index = static_cast<uint32_t>(found - materials.begin());
  if (index == materials.size()) materials.push_back({name, color});
  return index;
}

uint32_t colored_material(CompiledVolume& volume, const std::string& name, Srgb8 color) {
  const uint32_t index = solid_material(volume.materials, name);
  volume.materials[index].color = color;
  return index;
}

void compile_materials(CompiledVolume& volume) {
  const Recipe& recipe = volume.terrain->recipe;
  std::vector<VoxelMaterial>& materials = volume.materials;
  materials = {{"air", {0, 0, 0}}, {"water", {56, 116, 168}}};
  for (const ColorRule& rule : recipe.colors) {
    if (!rule.material.empty()) colored_material(volume, rule.material, rule.color);
  }
  if (volume.terrain->materials.empty()) {
    colored_material(volume, std::string(default_top_material), {96, 140, 58});
  }
  for (const Stratum& stratum : recipe.strata)
    colored_material(volume, stratum.name, stratum.color);

  const std::vector<Stratum> usual{{"dirt", {122, 88, 58}, 4}, {"stone", {128, 126, 122}}};
  VolumeProgram& program = volume.program;
  for (const Stratum& stratum : recipe.strata.empty() ? usual : recipe.strata) {
    program.strata[program.stratum_count++] = {
        solid_material(materials, stratum.name, stratum.color),
        stratum.under.empty() ? air_material : solid_material(materials, stratum.under),
        finite_metres(stratum.depth.value_or(endless_metres))};
  }
  program.first_ore_material = static_cast<uint32_t>(materials.size());
}

void compile_top(CompiledVolume& volume, VolumeFieldBuilder& fields) {
  const Recipe& recipe = volume.terrain->recipe;
  VolumeProgram& program = volume.program;
  // A little over, so that no rounding leaves the highest voxel without the top material.
  const double top_depth = std::max(recipe.volume.top_depth, program.voxel_size) * 1.0001;
  program.top_depth = program.top_reach = static_cast<float>(top_depth);

  const std::optional<Overhang>& overhang = recipe.volume.overhang;
  if (!overhang || overhang->amplitude < 1e-6) return;
  const VolumeFieldSpec spec{Seed(recipe.seed).child("overhang").child(overhang->seed.value_or(0)),
                             overhang->noise,
                             overhang->wavelength,
                             overhang->octaves,
                             overhang->flatten,
                             volume.footprint};
  program.overhang_amplitude = static_cast<float>(overhang->amplitude);
  program.overhang = fields.add(spec);
  program.overhang_above = fields.raised(program.overhang, top_depth);
  const double usual_rise = overhang->amplitude * overhang->flatten / fields.metres_per_unit(spec);
  program.top_reach = finite_metres(top_depth * (2 + 8 * usual_rise));
}

void compile_caves(CompiledVolume& volume, VolumeFieldBuilder& fields) {
  const Recipe& recipe = volume.terrain->recipe;
  VolumeProgram& program = volume.program;
  for (size_t index = 0; index < recipe.caves.size(); ++index) {
    const Cave& cave = recipe.caves[index];
    const Seed seed = Seed(recipe.seed).child("cave").entry(cave.name, cave.seed, index);
    VolumeFieldSpec spec{seed,         cave.noise,   cave.wavelength,
                         cave.octaves, cave.flatten, volume.footprint};
    const bool is_tunnel = cave.kind == CaveKind::tunnel;
    // A tunnel is where the noises are near 0, so faded ones would hollow out everything.
    if (is_tunnel && !fields.is_resolved(spec)) continue;

    const double metres_per_unit = fields.metres_per_unit(spec);
    const double shallowest = cave.depth.min > 0 ? cave.depth.min : -endless_metres;
    const double narrowing =
        std::min(cave.wavelength / (6 * cave.flatten), (cave.depth.max - cave.depth.min) / 3);
    CaveProgram& result = program.caves[program.cave_count++];
    result = {
        .is_tunnel = is_tunnel,
        .fields = {fields.add(spec)},
        .shut = static_cast<float>(is_tunnel ? 0 : cave.threshold + 0.4),
        .open = static_cast<float>(is_tunnel ? cave.width / 2 / metres_per_unit : cave.threshold),
        .taper = static_cast<float>(1 / narrowing),
        .metres_per_unit = static_cast<float>(metres_per_unit),
        .depths = {finite_metres(shallowest), finite_metres(cave.depth.max)}};
    spec.seed = seed.child("across");
    if (is_tunnel) result.fields[1] = fields.add(spec);
  }
}

void compile_ores(CompiledVolume& volume, VolumeFieldBuilder& fields) {
  const Recipe& recipe = volume.terrain->recipe;
  for (const Ore& ore : recipe.ores) colored_material(volume, ore.name, ore.color);

  // Names break ties, so that the order of the list never changes a voxel.
  std::vector<Ore> ores = recipe.ores;
  std::ranges::sort(ores, {}, [](const Ore& ore) { return std::tie(ore.rarity, ore.name); });
  for (const Ore& ore : ores) {
    // With no footprint, an ore keeps its share however large the voxels are.
    const VolumeFieldSpec spec{Seed(recipe.seed).child("ore").entry(ore.name, ore.seed, 0),
                               ore.noise, ore.wavelength, ore.octaves};
    volume.program.ores[volume.program.ore_count++] = {
        solid_material(volume.materials, ore.name),
        fields.add(spec),
        VolumeFieldBuilder::rare_level(spec, ore.rarity),
        {finite_metres(ore.depth.min), finite_metres(ore.depth.max)}};
  }
}

void compile_water(CompiledVolume& volume) {
  const Recipe& recipe = volume.terrain->recipe;
  VolumeProgram& program = volume.program;
  program.sea_level = finite_metres(recipe.surface.sea_level.value_or(-endless_metres));
  program.floods_caves = recipe.volume.flood_caves;
  program.dry_level = program.floods_caves ? -endless_metres : program.sea_level;
  program.roof = static_cast<float>(std::max(2 * program.voxel_size, 2.0));
  if (!volume.terrain->drainage) return;
  const drainage::Law& law = volume.terrain->drainage->network()->settings().law;
  // Half as much again as the channel, for a bed that the spline has rounded.
  program.river_depth = 1.5f * drainage::river_depth(law.half_width(1));
  program.bank_flow = law.river_area / 8;
}

}  // namespace

VolumePtr compile_volume(TerrainPtr terrain, double voxel_size, double footprint) {
  auto volume = std::make_shared<CompiledVolume>();
  VolumeProgram& program = volume->program;
  program.radius = terrain->shape_radius();
  program.voxel_size = voxel_size;
  volume->terrain = std::move(terrain);
  volume->footprint = footprint;

  VolumeFieldBuilder fields(*volume);
  compile_materials(*volume);
  compile_water(*volume);
  compile_top(*volume, fields);
  compile_caves(*volume, fields);
  compile_ores(*volume, fields);

  for (size_t index = 0; index < volume->materials.size(); ++index) {
    const auto [red, green, blue] = volume->materials[index].color;
    program.palette[index] = 0xff000000U | red | green << 8U | blue << 16U;
  }
  const double highest = volume->terrain->height_bounds.max;
  volume->ceiling = std::max<double>(highest + program.overhang_amplitude +
                                         1e-5 * (std::abs(highest) + program.overhang_amplitude),
                                     program.sea_level);
  return volume;
}

void check_reach(const CompiledVolume& volume, double distance) {
  check_reach(*volume.terrain, distance, volume.footprint);
  if (volume.octaves.empty()) return;
  double finest = 1e30;
  for (const VolumeOctave& octave : volume.octaves) {
    finest = std::min<double>(finest, octave.lattice.wavelength);
  }
  // Flattening moves a point by a multiple of its altitude, which is deepest at a planet's centre.
  double furthest = distance;
  for (const VolumeFrame& frame : volume.program.frames) {
    const double altitude = std::max(distance, volume.program.radius) + frame.lift;
    furthest = std::max(furthest, altitude * frame.flatten);
  }
  check_octave_reach(volume.program.frames[0].domain, furthest, 0, finest);
}

}  // namespace craton
