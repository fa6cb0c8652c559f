#include "host/compile/fields.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <span>

#include "cuda/math/trigonometry.h"
#include "cuda/noise/simplex.h"
#include "cuda/noise/stencil.h"
#include "host/device/batch.h"

namespace craton {
namespace {

static_assert(static_cast<int>(Noise::dunes) == static_cast<int>(NoiseKind::dunes));
static_assert(static_cast<int>(Fractal::billow) == static_cast<int>(FractalKind::billow));
static_assert(static_cast<int>(VoronoiFeature::cell) == static_cast<int>(CellFeature::cell_value));

constexpr double dunes_per_cell = 2;

/// Converts an offset in noise space to the axes of the noise's lattice, skewed for simplex.
Vec3<double> on_lattice(const DomainTransform& domain, Noise noise, const Vec3<double>& offset) {
  if (noise != Noise::simplex) return offset;
  const double slide = (offset[0] + offset[1] + offset[2]) * simplex_skew(domain.dimensions);
  return offset + Vec3<double>{slide, slide, slide};
}

Octave make_octave(const Seed& seed, double wavelength, const Vec3<double>& offset) {
  Octave octave{};
  // So fine an octave is refused or faded out long before this bound matters.
  octave.wavelength = static_cast<float>(std::max(wavelength, 1e-20));
  octave.frequency = 1 / octave.wavelength;
  octave.near_limit = near_cell_limit * octave.wavelength;
  for (int axis = 0; axis < 3; ++axis) {
    // Keys are linear in the cell's index, so whole cells of the offset fold into the seed.
    const double cells = seed.child(axis).fraction() - offset[axis] * octave.frequency;
    const double whole = std::floor(cells + 0.5);
    const auto index = static_cast<uint32_t>(static_cast<int64_t>(std::fmod(whole, 0x1p32)));
    octave.shift[axis] = static_cast<float>(cells - whole);
    octave.seed[axis] = seed.child(axis).word() + index * axis_multiplier(axis);
  }
  return octave;
}

/// Fills in `tail` and `tail_per_weight` from the finest octave up, taking each at its mean.
void fill_tails(const NoiseField& field, std::span<Octave> octaves) {
  double tail = 0;
  double per_weight = 0;
  for (Octave& octave : std::views::reverse(octaves)) {
    if (field.fractal == FractalKind::ridged) {
      tail += per_weight * valley_detail - octave.amplitude;
      per_weight = per_weight * (1 - valley_detail) * field.mean +
                   2.0 * octave.amplitude * field.mean_square;
    } else {
      tail += double{octave.amplitude} * field.mean;
    }
    octave.tail = static_cast<float>(tail);
    octave.tail_per_weight = static_cast<float>(per_weight);
  }
}

}  // namespace

DomainTransform compile_domain(const Recipe& recipe) {
  const Domain& domain = recipe.domain;
  DomainTransform result{};
  result.dimensions = recipe.surface.shape == Shape::sphere ? 3 : domain.dimensions;
  result.is_identity =
      domain == Domain{.dimensions = domain.dimensions, .interpolate = domain.interpolate};

  // Row i of the inverse is the noise's axis i after rotation, divided by its scale.
  const Vec3<double> translate{domain.translate[0], domain.translate[1], domain.translate[2]};
  constexpr Vec3<int> world_axis{0, 2, 1};
  for (int row = 0; row < result.dimensions; ++row) {
    Vec3<double> direction{};
    direction[world_axis[row]] = 1 / domain.scale.at(world_axis[row]);
    for (int about = 0; about < 3; ++about) {
      const auto [sine, cosine] = sine_cosine(domain.rotate.at(about));
      double& first = direction[(about + 1) % 3];
      double& second = direction[(about + 2) % 3];
      std::tie(first, second) =
          std::pair(cosine * first - sine * second, sine * first + cosine * second);
    }
    result.rows[row] = direction;
    result.stretch =
        std::max(result.stretch, static_cast<float>(std::sqrt(dot(direction, direction))));
    result.shift[row] = -dot(direction, translate);
    for (int i = 0; i < 3; ++i) result.columns[i][row] = static_cast<float>(direction[i]);
  }
  return result;
}

NoiseField FieldBuilder::add(const FieldSpec& spec) {
  DomainTransform& domain = terrain_.program.domain;
  (spec.noise == Noise::simplex ? domain.needs_skewed : domain.needs_straight) = true;

  NoiseField field{static_cast<int32_t>(terrain_.octaves.size()),
                   spec.octaves,
                   static_cast<NoiseKind>(spec.noise),
                   static_cast<FractalKind>(spec.fractal),
                   static_cast<CellFeature>(spec.feature),
                   domain.dimensions,
                   static_cast<float>(spec.jitter)};
  if (spec.noise == Noise::craters) {
    field.noise = NoiseKind::voronoi;
    field.feature = CellFeature::crater;
  }
  // The wind blows from its bearing, and north is the negative second axis of noise space.
  const SineCosine from = sine_cosine(spec.wind);
  field.wind = {static_cast<float>(-from.sine * dunes_per_cell),
                static_cast<float>(from.cosine * dunes_per_cell), 0};
  field.damping = static_cast<float>(spec.damping);

  if (spec.fractal == Fractal::ridged) {
    field.mean = static_cast<float>(moments(field).ridge);
    field.mean_square = static_cast<float>(moments(field).ridge_squared);
  } else if (spec.fractal == Fractal::billow) {
    field.mean = static_cast<float>(2 * moments(field).size - 1);
  } else if (field.noise == NoiseKind::dunes ||
             (field.noise == NoiseKind::voronoi && field.feature != CellFeature::cell_value)) {
    field.mean = static_cast<float>(moments(field).mean);
  }

  double total = 0;
  for (int i = 0; i < spec.octaves; ++i) total = total * spec.persistence + 1;
  const Vec3<double> world{spec.offset[0], spec.offset[1], spec.offset[2]};
  const Vec3<double> offset = on_lattice(
      domain, spec.noise, per_axis<3>([&](int i) { return dot(domain.rows[i], world); }));
  double wavelength = spec.wavelength;
  double amplitude = 1 / total;
  for (int i = 0; i < spec.octaves; ++i) {
    terrain_.octaves.push_back(make_octave(spec.seed.child(i), wavelength, offset));
    terrain_.octaves.back().amplitude = static_cast<float>(amplitude);
    wavelength /= spec.lacunarity;
    amplitude *= spec.persistence;
  }
  fill_tails(field, std::span(terrain_.octaves).last(spec.octaves));

  for (int i = 0; field.damping != 0 && i < spec.octaves * stencil_size; ++i) {
    Octave copy = terrain_.octaves[field.first_octave + i / stencil_size];
    const Vec3<double> step =
        on_lattice(domain, spec.noise, per_axis<3>([&](int axis) {
                     return axis < domain.dimensions
                                ? double{stencil_step(i % stencil_size, axis) * damping_step}
                                : 0;
                   }));
    copy.shift = copy.shift + per_axis<3>([&](int axis) { return static_cast<float>(step[axis]); });
    copy.amplitude = 1;
    fill_tails(field, {&copy, 1});
    terrain_.octaves.push_back(copy);
  }
  terrain_.program.octave_count = static_cast<int32_t>(terrain_.octaves.size());
  return field;
}

WarpFields FieldBuilder::add(const std::optional<Warp>& warp, const FieldSpec& warped) {
  WarpFields result{};
  if (!warp || warp->amplitude == 0) return result;
  result.amplitude = static_cast<float>(warp->amplitude);
  for (int axis = 0; axis < terrain_.program.domain.dimensions; ++axis) {
    result.push[axis] = add({.seed = warped.seed.child("warp").child(axis),
                             .wavelength = warp->wavelength,
                             .octaves = warp->octaves,
                             .offset = warped.offset});
  }
  return result;
}

// Measured rather than tabulated, because Voronoi's depend on the jitter. The samples are fixed and
// have the same bits everywhere, so the result is reproducible.
const FieldBuilder::Moments& FieldBuilder::moments(const NoiseField& field) {
  const auto [entry, is_new] = measured_.try_emplace({field.noise, field.feature, field.jitter});
  Moments& result = entry->second;
  if (!is_new) return result;

  const auto probe = std::make_unique<CompiledTerrain>();
  Program& program = probe->program;
  probe->recipe.domain = {.rotate = {31, 17, 23}, .dimensions = field.dimensions};
  program.domain = compile_domain(probe->recipe);
  program.elevation = program.layers[0].amplitude = program.layers[0].exponent = 1;
  program.min_height = -100;
  program.layer_count = program.octave_count = 1;
  program.domain.needs_skewed = program.domain.needs_straight = true;
  program.layers[0].field = {
      0, 1, field.noise, FractalKind::fbm, field.feature, field.dimensions, field.jitter};
  program.layers[0].field.wind = {dunes_per_cell, 0, 0};
  probe->octaves = {make_octave(Seed(0), 1, {})};
  probe->octaves[0].amplitude = 1;

  constexpr int side = 128;
  CpuEvaluator evaluator;
  const Batch batch{{GridRect{.grid = plane_grid(0, 0, 1.618034, 1.324718)}}, side, side};
  const std::span<const float> values(evaluator.evaluate(probe->view(), batch).height,
                                      batch.shape().entries());
  constexpr double share = 1.0 / (side * side);
  for (const double value : values) {
    const double ridge = std::max(1 - std::abs(value), 0.0);
    result.mean += value * share;
    result.size += std::abs(value) * share;
    result.ridge += ridge * share;
    result.ridge_squared += ridge * ridge * share;
  }
  return result;
}

}  // namespace craton
