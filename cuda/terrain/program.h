// A Program is a recipe compiled to plain, pointer-free data. Both backends evaluate the same one.
#pragma once

#include <type_traits>

#include "cuda/math/lanes.h"
#include "cuda/noise/field.h"
#include "cuda/terrain/area_projection.h"
#include "cuda/terrain/grid.h"
#include "cuda/terrain/limits.h"

namespace craton {

inline constexpr int32_t no_index = -1;

/// From world metres to noise space, whose axes are X, Z, Y so that 2D noise reads the first two.
struct DomainTransform {
  Vec3<Vec3<double>> rows;
  Vec3<double> shift;
  Vec3<Vec3<float>> columns;  ///< The same matrix, for taking gradients back.
  float stretch;              ///< The most that it lengthens any direction by.
  bool is_identity;           ///< But for the order of the axes.
  bool needs_straight;        ///< Whether any field reads each kind of lattice.
  bool needs_skewed;
  uint8_t dimensions;
};

/// A grid in the Program's heightmap samples.
struct HeightmapView {
  int64_t first_sample;
  int32_t width;  ///< 0 for a layer of noise.
  int32_t height;
  /// Column and row are `(coordinate - origin) * cells_per_unit`, for X and Z in metres on a plane
  /// and for longitude and latitude in degrees on a sphere.
  Vec<double, 2> origin;
  Vec<double, 2> cells_per_unit;
  int32_t period;  ///< On a sphere, the columns once around. On a plane, 0.
  float lowest;
  float highest;
  Vec<float, 2> poles;  ///< The means of the first and the last row.
};

struct LayerProgram {
  NoiseField field;
  WarpFields warp;
  HeightmapView heightmap;

  bool has_floor;
  float floor;
  float exponent;
  float amplitude;  ///< Metres. 0 for a layer that is only a mask.

  NoiseField weight;
  float weight_middle;
  float weight_swing;

  int32_t saved_as = no_index;  ///< The slot that keeps this layer's v for later masks.
  int32_t mask = no_index;      ///< Such a slot.
  float mask_scale;
  float mask_shift;
  int32_t biome = no_index;
  /// For a layer that a CPU can sum by columns and rows, its room in `SharedWork::separable`.
  int32_t separable_slot = no_index;
};

/// From `start` on, a cubic in `(height - start) * scale`. The first piece also serves below.
struct CurvePiece {
  float start;
  float scale;
  float coefficients[4];
};

struct CurveProgram {
  int32_t piece_count;  ///< 0 for no curve.
  CurvePiece pieces[max_curve_points + 1];
};

/// More would make gullies longer and more alike.
inline constexpr float gullies_per_cell = 1.25f;

struct ErosionProgram {
  NoiseField
      field;  ///< Its octaves give the gullies' lattices and amplitudes. None for no erosion.
  float depth;
  float reach;        ///< Of the stencil that finds the slope, in metres along each axis.
  float onset_slope;  ///< Rise over run at which the gullies have half their depth.
  float wall_slope;   ///< That a gully's walls add to the slope which steers the next octave.
  float base_scale;   ///< Gullies fade in as `height * base_scale + base_shift` goes from 0 to 1.
  float base_shift;
};

struct TerraceProgram {
  float step;  ///< 0 for no terraces.
  float strength;
  float steepness;  ///< One over the share of a step's width that its cliff takes.
  float variation;
  uint32_t seed;
  float dip;
  NoiseField dip_field;
};

/// What goes on top of drained ground.
struct DrainedDetail {
  NoiseField field;
  float roughness;  ///< The noise's amplitude in metres on a face of rock. 0 for none.
  TerraceProgram strata;
  float strata_scale;  ///< They show as `exposure * strata_scale + strata_shift` goes from 0 to 1.
  float strata_shift;
};

struct BiomeProgram {
  int32_t count;
  bool is_zoned;
  NoiseField field;
  WarpFields warp;
  float sharpness;  ///< One over the width of a border.
  /// Biome i lies between `borders[i - 1]` and `borders[i]` of the noise, or of a zone's number.
  float borders[max_biomes];
};

/// Holds between two soft edges. Each is `(x - edge) * scale + bias`, put through a smooth step.
struct Interval {
  bool applies;
  float low;
  float high;
  float scale;
  float bias;
};

struct RuleProgram {
  Vec3<float> color;  ///< sRGB, 0 to 255.
  float opacity;
  int32_t material;  ///< Or no_index.
  int32_t biome;     ///< Or no_index.
  Interval height;
  Interval relative_height;  ///< Turned into metres.
  Interval slope;
  Interval latitude;
  Interval erosion;
  Interval flow;
  Interval water;
  Interval sediment;
  Interval noise;
  NoiseField noise_field;
  NoiseField ragged_field;
  float ragged_amount;
};

struct InterpolationProgram {
  bool applies;
  bool has_stencil;  ///< Whether erosion's stencil may be interpolated too.
  /// Row `i` gives axis `i` of a gradient in noise space, from one along the surface in world axes.
  Vec3<Vec3<float>> gradient_to_noise;
};

struct alignas(16) Program {
  double radius;  ///< 0 for a plane.
  double inverse_radius;
  float curvature;  ///< The same, which saves a GPU an FP64 conversion.
  DomainTransform domain;
  float elevation;
  float min_height;
  float sea_level;  ///< Far below any ground if there is no sea.
  int32_t octave_count;
  int32_t layer_count;
  int32_t rule_count;
  int32_t separable_layers;
  bool layers_use_biomes;
  bool colors_use_water;
  /// No layer has a heightmap, a warp or damping, and there are no biomes, erosion, terraces,
  /// drainage or interpolation.
  bool is_plain;
  BiomeProgram biomes;
  CurveProgram curve;
  ErosionProgram erosion;
  TerraceProgram terraces;
  DrainedDetail drained;
  InterpolationProgram interpolation;
  LayerProgram layers[max_layers];
  RuleProgram rules[max_color_rules];
  AreaProjection area;  ///< If it applies, batches are flat, but the rest is still the planet's.

  /// Compares integers, as FP64 is slow on most GPUs.
  [[nodiscard]] CRATON_FN bool is_plane() const { return reinterpret<uint64_t>(radius) == 0; }
};
static_assert(std::is_trivially_copyable_v<Program> && std::is_standard_layout_v<Program>);

/// A Program and the arrays that it indexes, all on the host or all on one device.
struct ProgramView {
  const Program* program;
  const Octave* octaves;
  const float* heightmap_samples;
};

}  // namespace craton
