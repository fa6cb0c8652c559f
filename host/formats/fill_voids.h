// Fills the holes in a grid of heights with a smooth surface.
#pragma once

#include <cstdint>
#include <span>

namespace craton {

/// Replaces each NaN by a blend of the samples around it, so that no filled sample lies outside the
/// range of the known ones. Those are not changed, and there must be at least one.
void fill_voids(std::span<float> samples, int64_t width, int64_t height);

}  // namespace craton
