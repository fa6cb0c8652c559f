// The terrain as the textbooks write it: in double precision, with libm, by brute force and with no
// gradients. It shares the octaves' seeds with the engine, and none of its code.
#pragma once

#include <functional>
#include <vector>

#include "craton/terrain.h"
#include "host/compile/compiled_terrain.h"

namespace craton::test {

/// `point` is in noise space: metres along X, Z and Y.
double reference_field(const CompiledTerrain& terrain, const NoiseField& field, const Point& point);
std::vector<double> reference_zone_weights(const CompiledTerrain& terrain, const Point& point);

/// `point` is on the bare shape.
double reference_height(const CompiledTerrain& terrain, const Point& point);

/// The normal of the surface displaced by `height`, from central differences `step` metres wide.
Point normal_by_differences(const CompiledTerrain& terrain, const Point& point, double step,
                            const std::function<double(const Point&)>& height);

}  // namespace craton::test
