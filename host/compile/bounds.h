// What is certain about a Program's heights without evaluating it.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// No value of the field lies outside these: every gradient or feature point is at its worst.
Range field_bounds(const NoiseField& field);

/// Throws an input Error if an octave of wavelength `finest` cannot be resolved `distance` metres
/// from the origin along an axis, when a warp can push it `pushed` further.
void check_octave_reach(const DomainTransform& domain, double distance, double pushed,
                        double finest);

/// No height lies outside these. Throws an input Error if heights or slopes could overflow a float.
Range prove_height_bounds(const CompiledTerrain& terrain);

}  // namespace craton
