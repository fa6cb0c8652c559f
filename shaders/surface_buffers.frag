#version 450 core
#extension GL_GOOGLE_include_directive : require
// Writes the unlit terrain to the G-buffer.

#include "surface_outputs.glsl"
#include "terrain_depth.glsl"
#include "terrain_water.glsl"

layout(binding = more_splat_unit) uniform sampler2D more_splat_atlases[3];
layout(binding = canopy_atlas_unit) uniform sampler2D canopy_atlas;

uniform bool has_drainage;
uniform bool has_more_materials;
uniform int ice_materials;  // A bit for each material that is snow.
uniform vec2 canopy_reaches;  // Trees thin out between these distances. 0 with no scatter.
uniform vec3 to_sun;

// Keeps the four greatest of all sixteen weights.
void find_strongest(inout vec4 weights, inout ivec4 numbers) {
  vec4 more[3] = vec4[](terrain_morphed(more_splat_atlases[0]), terrain_morphed(more_splat_atlases[1]),
                        terrain_morphed(more_splat_atlases[2]));
  // Each key is a weight, with its material's number in the lowest bits.
  ivec4 keys[4];
  keys[0] = ivec4(weights * 4096.0) * 16 + numbers;
  for (int i = 0; i < 3; ++i) keys[i + 1] = ivec4(more[i] * 4096.0) * 16 + numbers + 4 * (i + 1);
  for (int rank = 0; rank < 4; ++rank) {
    ivec4 most = max(max(keys[0], keys[1]), max(keys[2], keys[3]));
    int best = max(max(most.x, most.y), max(most.z, most.w));
    for (int i = 0; i < 4; ++i) keys[i] *= ivec4(notEqual(keys[i], ivec4(best)));
    weights[rank] = float(best >> 4) / 4096.0;
    numbers[rank] = best & 15;
  }
}

// The trees that are too far to be drawn: their crowns, and their shadows on the ground between
// them. Returns the colour, and the share that is foliage.
vec4 under_canopy(vec3 ground) {
  vec4 canopy = terrain_morphed(canopy_atlas);
  float eye_distance = length(terrain_position());
  float missing = clamp((eye_distance - canopy_reaches.x) / (canopy_reaches.y - canopy_reaches.x), 0.0, 1.0);
  float depth = -log(1.0 - 0.995 * canopy.a) * missing;
  vec3 to_eye = -terrain_position() / eye_distance;
  vec3 normal = terrain_normal();
  // From the side, a crown hides more ground than it covers.
  vec2 cosines = max(vec2(dot(to_eye, normal), dot(to_sun, normal)), 0.12);
  vec2 gaps = exp(-depth * sqrt(1.0 + 2.6 * (1.0 / (cosines * cosines) - 1.0)));
  // With the sun behind the eye, each crown hides its own shadow.
  float alike = pow(0.5 + 0.5 * dot(to_eye, to_sun), 3.0);
  vec3 crowns = 0.5 * canopy.rgb / max(canopy.a, 0.02) * mix(0.68, 1.0, alike);
  return vec4(mix(crowns, ground * mix(0.35 + 0.4 * alike, 1.0, gaps.y), gaps.x), 1.0 - gaps.x);
}

void main() {
  write_depth();
  vec4 weights = terrain_material_weights();
  ivec4 numbers = ivec4(0, 1, 2, 3);
  TerrainWater water = TerrainWater(0.0, 0.0, 0.0);
  vec4 color = vec4(terrain_color(), 0.0);
  // An `if` written as a loop: a software renderer runs both sides of a branch, but skips a loop.
  for (bool drained = has_drainage; drained; drained = false) water = terrain_water();
  for (bool many = has_more_materials; many; many = false) find_strongest(weights, numbers);
  for (bool wooded = canopy_reaches.y > 0.0; wooded; wooded = false) {
    color = mix(under_canopy(color.rgb), color, water.cover);
  }
  // Over a bed of snow, a river or a lake is frozen.
  float thawed = 1.0 - smoothstep(0.5, 0.8, dot(weights, vec4(ivec4(ice_materials) >> numbers & 1)));

  root_of_color = vec4(sqrt(color.rgb), color.a);
  normal_and_wetness = vec4(terrain_normal(), water.wetness * thawed);
  material_weights = weights;
  material_numbers = vec4(numbers) / 255.0;
  place = vec4(length(terrain_position()), terrain_height(), water.depth, water.cover * thawed);
}
