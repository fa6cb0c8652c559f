// Surface attributes for fragments of "terrain.vert". They come from textures of every sample, not
// only those kept as vertices, and morph with the mesh.
#ifndef TERRAIN_SURFACE_GLSL
#define TERRAIN_SURFACE_GLSL

#include "texture_units.glsl"

layout(location = 0) in vec4 terrain_position_and_blend;
layout(location = 1) in vec4 terrain_atlas_uv;  // The chunk's atlas UV, then its parent's.
layout(location = 2) flat in int terrain_level;
layout(location = 3) flat in vec2 terrain_spacings;  // Metres: the chunk's, then its parent's.

layout(binding = normal_atlas_unit) uniform sampler2D terrain_normal_atlas;
layout(binding = color_atlas_unit) uniform sampler2D terrain_color_atlas;
layout(binding = splat_atlas_unit) uniform sampler2D terrain_splat_atlas;
layout(binding = height_atlas_unit) uniform sampler2D terrain_height_atlas;

// Metres from the camera, in world axes.
vec3 terrain_position() {
  return terrain_position_and_blend.xyz;
}

// The morph factor, from the parent's shape (0) to the chunk's own (1).
float terrain_blend() {
  return terrain_position_and_blend.w;
}

vec4 terrain_morphed(sampler2D atlas) {
  vec4 own = textureLod(atlas, terrain_atlas_uv.xy, 0.0);
  return mix(textureLod(atlas, terrain_atlas_uv.zw, 0.0), own, terrain_blend());
}

// Unit, in world axes.
vec3 terrain_normal() {
  return normalize(terrain_morphed(terrain_normal_atlas).xyz * 1023.0 - 511.0);
}

// Linear RGB.
vec3 terrain_color() {
  return terrain_morphed(terrain_color_atlas).rgb;
}

// The weights of the recipe's first four materials.
vec4 terrain_material_weights() {
  return terrain_morphed(terrain_splat_atlas);
}

// Metres above the bare shape.
float terrain_height() {
  return terrain_morphed(terrain_height_atlas).r;
}

#endif
