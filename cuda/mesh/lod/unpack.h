// Turns a chunk's exact integer positions into the floats that the public API hands to an engine.
#pragma once

#include "cuda/mesh/lod/plan.h"

namespace craton::lod {

/// The public ChunkVertex, in types that a kernel can use.
struct FloatVertex {
  Vec3<float> position;
  Vec3<float> target;
  Vec3<float> normal;
  Rgba8 color;
  uint8_t coord[2];
  uint8_t target_coord[2];
};

/// The public ChunkTextures, likewise. ChunkTexels may gain channels, but this may not.
struct PoolTextures {
  uint32_t normal[chunk_samples];
  Rgba8 color[chunk_samples];
  Rgba8 splat[chunk_samples];
  float height[chunk_samples];
};

/// Where one chunk goes, and what its positions are measured from.
struct UnpackTarget {
  FloatVertex* vertices = nullptr;
  uint16_t* indices = nullptr;
  PoolTextures* texels = nullptr;  ///< May be null.
  int32_t vertex_count = 0;        ///< Both with the skirt.
  int32_t index_count = 0;
  Quanta origin{};
  Quanta target_origin{};  ///< The same point, in the targets' quanta.
  float quantum = 1;       ///< Metres.
  float target_quantum = 1;
};

/// Undoes `pack_normal`.
CRATON_FN Vec3<float> unpack_normal(uint32_t packed) {
  const auto normal = per_axis<3>([&](int axis) CRATON_LAMBDA {
    return static_cast<float>(static_cast<int>(packed >> (10 * axis) & 1023U) - 511);
  });
  return normal * (1 / length_of(normal));
}

template <class Team>
CRATON_FN void unpack_chunk(const Team& team, const ChunkData& data, const UnpackTarget& to) {
  team(to.vertex_count, 1, [&](int index, int) CRATON_LAMBDA {
    const MorphVertex& vertex = data.vertices[index];
    const int texel = ChunkCoord{vertex.coord[0], vertex.coord[1]}.index();
    to.vertices[index] = {between(to.origin, vertex.position) * to.quantum,
                          between(to.target_origin, vertex.target) * to.target_quantum,
                          unpack_normal(data.texels.normal[texel]),
                          data.texels.color[texel],
                          {vertex.coord[0], vertex.coord[1]},
                          {vertex.target_coord[0], vertex.target_coord[1]}};
  });
  team(to.index_count, 1,
       [&](int index, int) CRATON_LAMBDA { to.indices[index] = data.indices[index]; });
  if (to.texels == nullptr) return;
  team(chunk_samples, 1, [&](int index, int) CRATON_LAMBDA {
    to.texels->normal[index] = data.texels.normal[index];
    to.texels->color[index] = data.texels.color[index];
    to.texels->splat[index] = data.texels.splat[index];
    to.texels->height[index] = data.texels.height[index];
  });
}

}  // namespace craton::lod
