// Bakes the terrain's colours and normals into textures for a mesh that has fewer vertices.
#pragma once

#include "host/base/sink.h"
#include "host/jobs/mesh/atlas.h"
#include "host/mesh/compactor.h"

namespace craton {

/// Two PNG files of 8-bit RGB.
struct BakedTextures {
  MemorySink color;  ///< sRGB.
  /// In the frame that the mesh's own vertices interpolate, so shading gets the terrain's normal.
  MemorySink normal;
};

/// `mesh` was made from `windows`, whose UVs map to `atlas`. Advances the job by each chart's
/// texels.
BakedTextures bake_textures(Job& job, const Windows& windows, const CompactMesh& mesh,
                            const Atlas& atlas, float footprint);

}  // namespace craton
