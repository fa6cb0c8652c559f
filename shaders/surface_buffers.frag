#version 450 core
#extension GL_GOOGLE_include_directive : require
// Writes the unlit terrain to the G-buffer.

#include "terrain_depth.glsl"
#include "terrain_surface.glsl"

layout(location = 0) out vec4 root_of_color;  // The square root uses eight bits better.
layout(location = 1) out vec4 normal;
layout(location = 2) out vec4 material_weights;
layout(location = 3) out vec2 place;

void main() {
  write_depth();
  root_of_color = vec4(sqrt(terrain_color()), 1.0);
  normal = vec4(terrain_normal(), 0.0);
  material_weights = terrain_material_weights();
  place = vec2(length(terrain_position()), terrain_height());
}
