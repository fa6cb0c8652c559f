// A recipe's volume, compiled for one voxel size to plain, pointer-free data.
#pragma once

#include "cuda/terrain/batch.h"
#include "cuda/terrain/program.h"

namespace craton {

/// The top materials follow these, in the order of a splat map, then the strata, then the ores.
inline constexpr uint32_t air_material = 0;
inline constexpr uint32_t water_material = 1;
inline constexpr uint32_t first_solid_material = 2;
inline constexpr int max_voxel_materials =
    first_solid_material + max_materials + max_strata + max_ores;

/// A finite stand-in for infinity, in metres, which leaves room for arithmetic.
inline constexpr float endless_metres = 1e15f;

/// The space in which a field is read: points are raised by `lift`, then altitude times `flatten`.
struct VolumeFrame {
  DomainTransform domain;
  double flatten;
  double lift;
};

struct VolumeOctave {
  Octave lattice;  ///< Its amplitude has been faded for the footprint.
  float rest;      ///< A bound on the magnitude of this octave plus all finer ones.
  bool is_coarse;  ///< Whether a register of voxels often lies within one cell.
};

/// An fBm whose octaves are VolumeOctaves. It starts from `noise.mean`.
struct VolumeField {
  NoiseField noise;
  int32_t frame;
};

/// A cavern is where its first field exceeds a threshold, a tunnel where the two fields' norm is
/// below it. That goes from `shut` to `open` over the first `1 / taper` metres of `depths`.
struct CaveProgram {
  bool is_tunnel;
  VolumeField fields[2];
  float shut;
  float open;
  float taper;
  float metres_per_unit;  ///< About how far a wall moves when the field changes by 1.
  Vec<float, 2> depths;
};

struct StratumProgram {
  uint32_t material;
  uint32_t under;  ///< A top material, or `air_material` for any.
  float depth;
};

struct OreProgram {
  uint32_t material;
  VolumeField field;
  float threshold;
  Vec<float, 2> depths;
};

struct alignas(16) VolumeProgram {
  double radius;  ///< 0 for a plane.
  double voxel_size;
  float sea_level;
  bool floods_caves;
  /// Below `dry_level`, caves keep `roof` metres of ground over them.
  float dry_level;
  float roof;
  float river_depth;  ///< No river is deeper than this times the fourth root of its flow.
  float bank_flow;    ///< Ground with more flow than this is a stream's bed or bank.

  float overhang_amplitude;  ///< 0 for none.
  VolumeField overhang;
  VolumeField overhang_above;  ///< The same noise, `top_depth` higher up.
  float top_depth;
  float top_reach;  ///< No voxel deeper than this is within `top_depth` of the open air.
  uint32_t first_ore_material;

  int32_t cave_count;
  int32_t stratum_count;
  int32_t ore_count;
  VolumeFrame frames[max_caves + 4];  ///< The overhang takes two more, and so do the ores.
  CaveProgram caves[max_caves];
  StratumProgram strata[max_strata];
  OreProgram ores[max_ores];  ///< From the commonest to the rarest.
  Rgba8 palette[max_voxel_materials];
};
static_assert(std::is_trivially_copyable_v<VolumeProgram> &&
              std::is_standard_layout_v<VolumeProgram>);

/// A VolumeProgram and its octaves, both on the host or both on one device.
struct VolumeView {
  const VolumeProgram* program;
  const VolumeOctave* octaves;
};

}  // namespace craton
