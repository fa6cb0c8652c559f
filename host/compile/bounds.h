// Conservative bounds on a Program's heights, found without evaluating it.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// Bounds on the field's value, for the worst case of every gradient or feature point.
Range field_bounds(const NoiseField& field);

/// Throws an input Error if an octave of wavelength `finest` cannot be resolved `distance` metres
/// from the origin along an axis, when a warp can push it `pushed` further.
void check_octave_reach(const DomainTransform& domain, double distance, double pushed,
                        double finest);

/// Bounds on all heights. Throws an input Error if heights or slopes could overflow a float.
Range prove_height_bounds(const CompiledTerrain& terrain);

}  // namespace craton
