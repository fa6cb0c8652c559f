// A field is one fractal noise, as plain data with every constant worked out on the host.
#pragma once

#include "cuda/math/vec.h"

namespace craton {

/// No octave of simplex or 2D Perlin noise is larger than this.
inline constexpr double gradient_noise_bound = 1.7;

enum class NoiseKind : uint8_t { perlin, simplex, value, voronoi, dunes };
enum class FractalKind : uint8_t { fbm, ridged, billow };
enum class CellFeature : uint8_t { nearest, second_nearest, border, cell_value, crater };

struct alignas(16) Octave {
  float frequency;    ///< Cells per metre.
  Vec3<float> shift;  ///< Of the lattice, in cells, so that no two octaves line up.

  float near_limit;  ///< Metres from the origin within which `near_cell` is valid.
  Vec3<uint32_t> seed;

  float wavelength;
  float amplitude;  ///< Its share of the field: a field's amplitudes add up to 1.
  /// The mean contribution of this octave and all finer ones, added when the footprint skips them:
  /// `tail`, plus `tail_per_weight` times a ridged fractal's current weight.
  float tail;
  float tail_per_weight;
};
static_assert(sizeof(Octave) == 48);

struct NoiseField {
  int32_t first_octave;  ///< An index into the Program's octaves.
  int32_t octave_count;  ///< 0 for a field that the recipe does not use.
  NoiseKind noise;
  FractalKind fractal;
  CellFeature feature;
  uint8_t dimensions;
  float jitter;
  /// The means that an octave fades toward: of its shaped value, and of a ridge's square.
  float mean;
  float mean_square;
  Vec3<float> wind;  ///< Dunes per cell, along each axis.
  /// If not 0, the octave array continues with a shifted copy of each octave per stencil point.
  float damping;
  float tolerance;  ///< How far interpolation may move its value. With 0 it is read exactly.
};

/// `count` of a field's octaves, from its `first` on, as a plain sum that is not folded.
CRATON_FN NoiseField plain_octaves(NoiseField field, int first, int count) {
  field.first_octave += first;
  field.octave_count = count;
  field.fractal = FractalKind::fbm;
  field.mean = 0;
  return field;
}

/// How far a damped fractal's stencil reaches along each axis, in cells.
inline constexpr float damping_step = 0.125f;

/// How much detail the deepest valleys of a ridged fractal keep.
inline constexpr float valley_detail = 0.2f;

/// A domain warp: three fields that offset the point at which another field is read.
struct WarpFields {
  Vec3<NoiseField> push;
  float amplitude;  ///< Metres. 0 for no warp.
};

/// A CPU's cache for one octave: the random numbers of the last cell visited. Starts zeroed.
struct CellMemo {
  Vec3<uint32_t> index;
  bool filled;
  float numbers[3][8];    ///< By draw, then by corner.
  uint32_t near_craters;  ///< Craters only: a bit for each adjacent cell whose crater overlaps.
};

}  // namespace craton
