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

/// Where an array starts among the Program's tables, in units of 16 bytes.
using TableOffset = int32_t;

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
  TableOffset plates = no_index;  ///< Of a PlatesProgram, which reads `field` and `warp` itself.

  bool has_floor;
  float floor;
  float exponent;
  float amplitude;  ///< Metres. 0 for a layer that is only a mask.

  NoiseField weight;
  float weight_middle;
  float weight_swing;

  int32_t saved_as = no_index;  ///< The slot that keeps this layer's v for later masks.
  int32_t mask = no_index;      ///< Such a slot.
  int32_t mask_sculpt = no_index;
  float mask_scale;
  float mask_shift;
  int32_t biome = no_index;
  /// For a layer that a CPU can sum by columns and rows, its room in `SharedWork::separable`.
  int32_t separable_slot = no_index;

  [[nodiscard]] CRATON_FN bool is_noise() const {
    return heightmap.width == 0 && plates == no_index;
  }
  [[nodiscard]] CRATON_FN bool is_masked() const {
    return mask != no_index || mask_sculpt != no_index;
  }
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
  Interval temperature;
  Interval rain;
  Interval noise;
  NoiseField noise_field;
  NoiseField ragged_field;
  float ragged_amount;
  int32_t mask_layer = no_index;
  int32_t mask_sculpt = no_index;
  float mask_scale;
  float mask_shift;

  [[nodiscard]] CRATON_FN bool uses_weather() const { return temperature.applies || rain.applies; }
  [[nodiscard]] CRATON_FN bool has_mask() const {
    return mask_layer != no_index || mask_sculpt != no_index;
  }
};

/// One kind of scatter. Its rule's opacity is its density, and its colour is in linear light.
struct alignas(16) ScatterProgram {
  RuleProgram rule;
  /// The area of its crowns, seen from above, to a square metre of ground at full density. 0 for a
  /// kind that is too low to make a canopy.
  float crown_cover;
};

struct ClimateProgram {
  bool applies;
  Vec<int32_t, 2> sides;  ///< Columns and rows. On a sphere they run from 180° W and 90° N.
  TableOffset cells;
  TableOffset lines;  ///< On a sphere, the SineCosine of each column's centre, then of each row's.
  Vec<Vec3<double>, 2> rows;  ///< On a plane, from (X, 1, Z) to a column and a row.
  float base_level;           ///< The sea's height, or 0.
  float lowest_altitude;      ///< 0 if there is a sea, whose surface counts and not its bed.
  float lapse;                ///< Degrees a metre.
  float lift_scale;           ///< Doublings of the rain, for each metre above the mean ground.
  float coast_scale;          ///< Sand and ice are whole where the mean ground times this is 1.
  float ice;                  ///< The thickness of ice sheets.
  float dunes;                ///< Their height.
  NoiseField dune_field;
  WarpFields dune_warp;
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
  int32_t material_count;
  int32_t sculpt_count;
  int32_t scatter_count;
  TableOffset sculpts;
  TableOffset scatters;
  bool sculpts_shape_layers;
  bool sculpts_level;
  bool colors_use_water;
  bool colors_use_weather;
  /// Every layer is a noise with no warp or damping. There are no biomes, erosion, terraces,
  /// drainage, sculpts, climate, masks on colours or interpolation, and at most four materials.
  bool is_plain;
  BiomeProgram biomes;
  CurveProgram curve;
  ErosionProgram erosion;
  TerraceProgram terraces;
  DrainedDetail drained;
  ClimateProgram climate;
  InterpolationProgram interpolation;
  LayerProgram layers[max_layers];
  RuleProgram rules[max_color_rules];
  AreaProjection area;  ///< If it applies, batches are flat, but the rest is still the planet's.

  /// Compares integers, as FP64 is slow on most GPUs.
  [[nodiscard]] CRATON_FN bool is_plane() const { return reinterpret<uint64_t>(radius) == 0; }
};
static_assert(std::is_trivially_copyable_v<Program> && std::is_standard_layout_v<Program>);

struct alignas(16) TableUnit {
  std::byte bytes[16];
};

/// A Program and the arrays that it indexes, all on the host or all on one device.
struct ProgramView {
  const Program* program;
  const Octave* octaves;
  const float* heightmap_samples;
  const TableUnit* tables;  ///< Arrays of any length: plates, sculpts, the climate and scatter.

  template <class T>
  [[nodiscard]] CRATON_FN const T* table(TableOffset offset) const {
    return reinterpret_cast<const T*>(tables + offset);
  }
};

}  // namespace craton
