// Measures a mesh against samples that it was not made from.
#pragma once

#include "host/jobs/bands.h"
#include "host/mesh/compactor.h"

namespace craton {

/// The furthest that a sample of `finer` lies from the mesh in metres: vertically, or on a sphere
/// radially. `finer` covers the mesh's window at half its spacing.
double gap_to_finer_samples(Job& job, const CompactWindow& mesh, const Vec3<double>& origin,
                            const Windows& finer);

}  // namespace craton
