#version 450 core
// Places a chunk's vertices relative to the camera, morphed between its parent's mesh and its own.
// Chunks that share a vertex must round it alike, hence `precise`.

layout(std140, binding = 0) uniform TerrainView {
  mat4 relative_to_clip;
  vec4 texel_size;
};

// Per vertex. Positions are integer quanta modulo 2^32; the morph target is in the parent's quanta.
layout(location = 0) in uvec3 own_position;
layout(location = 1) in uvec3 target_position;
layout(location = 2) in uvec4 coords;  // Its column and row, then its target's.

// Per chunk: the camera in integer quanta plus leftover metres, at its level and its parent's.
layout(location = 3) in uvec4 own_camera;  // w is the level.
layout(location = 4) in vec4 own_remainder;  // w is the quantum in metres.
layout(location = 5) in uvec4 parent_camera;
layout(location = 6) in vec4 parent_remainder;
layout(location = 7) in vec4 corner_blends;
layout(location = 8) in vec4 atlas_origins;

layout(location = 0) out vec4 terrain_position_and_blend;
layout(location = 1) out vec4 terrain_atlas_uv;
layout(location = 2) flat out int terrain_level;
layout(location = 3) flat out vec2 terrain_spacings;  // Metres: the chunk's, then its parent's.

const float chunk_cells = 64.0;
const float quanta_per_spacing = 4096.0;

vec3 from_camera(uvec3 position, uvec3 camera, vec4 remainder) {
  precise vec3 metres = vec3(ivec3(position - camera)) * remainder.w - remainder.xyz;
  return metres;
}

// Unlike mix(), this is exact at both ends, and the same from either of them.
#define BETWEEN(a, b, share) ((a) * (1.0 - (share)) + (b) * (share))

void main() {
  vec2 across = vec2(coords.xy) / chunk_cells;
  precise vec2 sides = BETWEEN(corner_blends.xz, corner_blends.yw, across.x);
  precise float parents_share = 1.0 - BETWEEN(sides.x, sides.y, across.y);
  // Squaring brings in the chunk's own detail soon after an edge with a coarser neighbour.
  precise float blend = 1.0 - parents_share * parents_share;

  vec3 own = from_camera(own_position, own_camera.xyz, own_remainder);
  vec3 target = from_camera(target_position, parent_camera.xyz, parent_remainder);
  precise vec3 position = BETWEEN(target, own, blend);
  vec2 coord = mix(vec2(coords.zw), vec2(coords.xy), blend);

  terrain_position_and_blend = vec4(position, blend);
  terrain_atlas_uv = (atlas_origins + vec4(coord, 0.5 * coord) + 0.5) * texel_size.xyxy;
  terrain_level = int(own_camera.w);
  terrain_spacings = quanta_per_spacing * vec2(own_remainder.w, parent_remainder.w);
  gl_Position = relative_to_clip * vec4(position, 1.0);
}
