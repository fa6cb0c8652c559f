#include "host/compile/volume_fields.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <span>

#include "cuda/noise/fractal.h"
#include "host/compile/bounds.h"
#include "host/compile/compile.h"
#include "host/device/batch.h"

namespace craton {
namespace {

Noise as_layer_noise(VolumeNoise noise) {
  if (noise == VolumeNoise::perlin) return Noise::perlin;
  return noise == VolumeNoise::simplex ? Noise::simplex : Noise::voronoi;
}

float sign_of(VolumeNoise noise) {
  return noise == VolumeNoise::voronoi ? -1 : 1;
}

}  // namespace

VolumeFieldBuilder::VolumeFieldBuilder(CompiledVolume& volume)
    : volume_(volume), unfaded_(std::make_unique<CompiledTerrain>()), fields_(*unfaded_) {
  unfaded_->recipe.domain = volume.terrain->recipe.domain;
  unfaded_->recipe.domain.dimensions = 3;
  unfaded_->program.domain = compile_domain(unfaded_->recipe);
}

VolumeField VolumeFieldBuilder::add(const VolumeFieldSpec& spec) {
  const NoiseField whole = fields_.add({.seed = spec.seed,
                                        .wavelength = spec.wavelength,
                                        .octaves = spec.octaves,
                                        .noise = as_layer_noise(spec.noise)});
  DomainTransform domain = unfaded_->program.domain;
  domain.needs_skewed = spec.noise == VolumeNoise::simplex;
  domain.needs_straight = !domain.needs_skewed;

  NoiseField field = whole;
  field.first_octave = static_cast<int32_t>(volume_.octaves.size());
  field.octave_count = 0;
  field.mean = 0;
  const auto voxel = static_cast<float>(volume_.program.voxel_size) * domain.stretch;
  for (Octave octave : std::span(unfaded_->octaves).last(spec.octaves)) {
    const float present =
        presence(octave.wavelength, static_cast<float>(spec.footprint) * domain.stretch);
    octave.amplitude *= sign_of(spec.noise);
    field.mean += octave.amplitude * (1 - present) * whole.mean;
    if (present <= 0) continue;
    octave.amplitude *= present;
    volume_.octaves.push_back({octave, 0, octave.wavelength > 6 * voxel});
    ++field.octave_count;
  }

  float rest = 1e-4f;  // More than rounding can add.
  for (VolumeOctave& octave :
       std::views::reverse(std::span(volume_.octaves).last(field.octave_count))) {
    rest += std::abs(octave.lattice.amplitude) * static_cast<float>(field_bounds(whole).max);
    octave.rest = rest;
  }
  return {field, frame_of({domain, spec.flatten, 0})};
}

VolumeField VolumeFieldBuilder::raised(VolumeField field, double lift) {
  VolumeFrame frame = volume_.program.frames[field.frame];
  frame.lift = lift;
  field.frame = frame_of(frame);
  return field;
}

int32_t VolumeFieldBuilder::frame_of(const VolumeFrame& wanted) {
  VolumeFrame* frames = volume_.program.frames;
  VolumeFrame* found = std::find_if(frames, frames + frame_count_, [&](const VolumeFrame& frame) {
    return frame.flatten == wanted.flatten && frame.lift == wanted.lift &&
           frame.domain.needs_skewed == wanted.domain.needs_skewed;
  });
  if (found == frames + frame_count_) frames[frame_count_++] = wanted;
  return static_cast<int32_t>(found - frames);
}

bool VolumeFieldBuilder::is_resolved(const VolumeFieldSpec& spec) const {
  return spec.wavelength >= 2 * spec.footprint * unfaded_->program.domain.stretch;
}

double VolumeFieldBuilder::metres_per_unit(const VolumeFieldSpec& spec) const {
  // Each octave has half the amplitude and half the wavelength, so all are equally steep, and the
  // first has from all to half of the amplitude. One octave changes by about this much a cell.
  const double change = spec.noise == VolumeNoise::simplex ? 2.2 : 0.9;
  const double first_amplitude = 1 / (2 - std::ldexp(1.0, 1 - spec.octaves));
  return spec.wavelength / (change * first_amplitude * std::sqrt(std::min(spec.octaves, 2)) *
                            unfaded_->program.domain.stretch);
}

// Measured on a fixed slice, oblique to the lattice, so the result has the same bits everywhere.
float VolumeFieldBuilder::rare_level(const VolumeFieldSpec& spec, double rarity) {
  Recipe recipe;
  recipe.domain = {.rotate = {31, 17, 23}, .dimensions = 3};
  recipe.layers = {{.noise = as_layer_noise(spec.noise),
                    .wavelength = 1,
                    .octaves = spec.octaves,
                    .amplitude = sign_of(spec.noise)}};
  constexpr int width = 512;
  const int height = static_cast<int>(std::clamp(rarity / 2, 32.0, 512.0));
  const Batch batch{{GridRect{.grid = plane_grid(0, 0, 1.618034, 1.324718)}}, width, height};

  CpuEvaluator evaluator;
  const std::span values(evaluator.evaluate(compile(recipe)->view(), batch).height,
                         batch.shape().entries());
  const auto level = values.begin() + std::llround(static_cast<double>(values.size()) / rarity);
  std::ranges::nth_element(values, level, std::greater());
  return *level;
}

}  // namespace craton
