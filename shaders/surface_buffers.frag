#version 450 core
#extension GL_GOOGLE_include_directive : require
// Writes the unlit terrain to the G-buffer.

#include "terrain_depth.glsl"
#include "terrain_water.glsl"

layout(location = 0) out vec4 root_of_color;  // The square root uses eight bits better.
layout(location = 1) out vec4 normal_and_wetness;
layout(location = 2) out vec4 material_weights;
layout(location = 3) out vec4 place;

uniform bool has_drainage;

void main() {
  write_depth();
  TerrainWater water = TerrainWater(0.0, 0.0, 0.0);
  // An `if` written as a loop: a software renderer runs both sides of a branch, but skips a loop.
  for (bool drained = has_drainage; drained; drained = false) water = terrain_water();
  root_of_color = vec4(sqrt(terrain_color()), 1.0);
  normal_and_wetness = vec4(terrain_normal(), water.wetness);
  material_weights = terrain_material_weights();
  place = vec4(length(terrain_position()), terrain_height(), water.depth, water.cover);
}
