// Turns the description of a noise into a NoiseField and its octaves.
#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "host/base/seed.h"
#include "host/compile/compiled_terrain.h"

namespace craton {

struct FieldSpec {
  Seed seed;
  double wavelength = 1;
  int octaves = 1;
  Noise noise = Noise::simplex;
  Fractal fractal = Fractal::fbm;
  VoronoiFeature feature = VoronoiFeature::f1;
  double jitter = 1;
  double lacunarity = 2;
  double persistence = 0.5;
  std::array<double, 3> offset{};  ///< World metres by which the field is moved.
  double wind = 0;
  double damping = 0;
};

DomainTransform compile_domain(const Recipe& recipe);

/// Appends to a terrain's octaves. The terrain's domain must be compiled first.
class FieldBuilder {
 public:
  explicit FieldBuilder(CompiledTerrain& terrain) : terrain_(terrain) {}

  NoiseField add(const FieldSpec& spec);
  /// The warp, if there is one, of the field that `warped` describes.
  WarpFields add(const std::optional<Warp>& warp, const FieldSpec& warped);

 private:
  /// Means over one octave n: of n, of |n|, of its ridge 1 - |n|, and of the ridge squared.
  struct Moments {
    double mean = 0;
    double size = 0;
    double ridge = 0;
    double ridge_squared = 0;
  };

  const Moments& moments(const NoiseField& field);

  CompiledTerrain& terrain_;
  std::map<std::tuple<NoiseKind, CellFeature, float>, Moments> measured_;
};

}  // namespace craton
