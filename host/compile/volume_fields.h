// Turns the description of a volume's noise into a VolumeField, its octaves and its frame.
#pragma once

#include "host/compile/compiled_volume.h"
#include "host/compile/fields.h"

namespace craton {

struct VolumeFieldSpec {
  Seed seed;
  VolumeNoise noise = VolumeNoise::simplex;
  double wavelength = 1;
  int octaves = 1;
  double flatten = 1;
  double footprint = 0;
};

class VolumeFieldBuilder {
 public:
  explicit VolumeFieldBuilder(CompiledVolume& volume);

  /// Voronoi noise is negated, so that it is high around its feature points.
  VolumeField add(const VolumeFieldSpec& spec);
  /// The same noise, read this many metres higher up.
  VolumeField raised(VolumeField field, double lift);

  /// Whether the field's first octave counts in full.
  [[nodiscard]] bool is_resolved(const VolumeFieldSpec& spec) const;
  /// The typical horizontal distance over which the field changes by 1, in metres.
  [[nodiscard]] double metres_per_unit(const VolumeFieldSpec& spec) const;
  /// The threshold that the field exceeds at one point in `rarity`, with every octave counted.
  static float rare_level(const VolumeFieldSpec& spec, double rarity);

 private:
  int32_t frame_of(const VolumeFrame& wanted);

  CompiledVolume& volume_;
  /// Holds the domain, in three dimensions, and the octaves as a layer would have them.
  std::unique_ptr<CompiledTerrain> unfaded_;
  FieldBuilder fields_;
  int32_t frame_count_ = 0;
};

}  // namespace craton
