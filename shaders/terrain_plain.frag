#version 450 core
#extension GL_GOOGLE_include_directive : require
// The terrain with simple lighting, and the debug modes.

#include "terrain_depth.glsl"
#include "terrain_surface.glsl"

// In the order of DrawMode.
const int shaded = 0, wireframe = 1, normals = 2, lod = 3, coverage = 4;
#ifndef MODE
#define MODE shaded
#endif

layout(location = 0) uniform vec3 to_sun;
layout(location = 1) uniform vec4 from_centre;  // The camera's position, then 1 on a sphere.
layout(location = 2) uniform bool wires;

layout(location = 0) out vec4 pixel;

vec3 lit(vec3 albedo) {
  vec3 up = from_centre.w > 0.0 ? normalize(from_centre.xyz + terrain_position()) : vec3(0, 1, 0);
  vec3 normal = terrain_normal();
  float day = smoothstep(-0.1, 0.05, dot(up, to_sun));
  vec3 sun = vec3(1.15, 1.08, 0.98) * day * max(dot(normal, to_sun), 0.0);
  vec3 sky = vec3(0.13, 0.16, 0.21) * (0.15 + 0.85 * day) * (0.5 + 0.5 * dot(normal, up));
  return pow(albedo * (sun + sky), vec3(1.0 / 2.2));
}

// Neighbouring levels get hues far apart.
vec3 level_color(int level) {
  return 0.45 + 0.4 * cos(2.4 * float(level) + vec3(0.0, 2.1, 4.2));
}

void main() {
  write_depth();
  vec3 color = vec3(1.0);
  if (MODE == shaded) color = lit(terrain_color());
  if (MODE == wireframe) color = lit(terrain_color()) * (wires ? 0.35 : 0.7) + (wires ? 0.0 : 0.3);
  if (MODE == normals) color = 0.5 + 0.5 * terrain_normal();
  if (MODE == lod) color = lit(level_color(terrain_level) * (0.6 + 0.4 * terrain_blend()));
  pixel = vec4(color, 1.0);
}
