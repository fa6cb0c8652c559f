#version 450 core
#extension GL_GOOGLE_include_directive : require
// Anti-aliasing: averages a picture drawn at twice the size, or else blurs along its edges, in
// the manner of Lottes's FXAA.

#include "color.glsl"
#include "texture_units.glsl"

layout(binding = inputs_unit) uniform sampler2D picture;
uniform bool is_supersampled;

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 smoothed;

vec3 nearby(vec2 pixels) {
  return textureLod(picture, screen_uv + pixels / vec2(textureSize(picture, 0)), 0.0).rgb;
}

void main() {
  // Midway between four pixels, one lookup is their mean.
  smoothed = vec4(nearby(vec2(0.0)), 1.0);
  if (is_supersampled) return;

  vec4 corners = vec4(luminance(nearby(vec2(-0.5, -0.5))), luminance(nearby(vec2(0.5, -0.5))),
                      luminance(nearby(vec2(-0.5, 0.5))), luminance(nearby(vec2(0.5, 0.5))));
  float centre = luminance(smoothed.rgb);
  float darkest = min(centre, min(min(corners.x, corners.y), min(corners.z, corners.w)));
  float brightest = max(centre, max(max(corners.x, corners.y), max(corners.z, corners.w)));
  if (brightest - darkest < max(0.04, 0.12 * brightest)) return;

  vec2 along = vec2(corners.x + corners.y - corners.z - corners.w,
                    corners.y + corners.w - corners.x - corners.z);
  along = clamp(along / (min(abs(along.x), abs(along.y)) + 0.02), -6.0, 6.0);
  vec3 narrow = 0.5 * (nearby(along / -6.0) + nearby(along / 6.0));
  vec3 wide = 0.5 * narrow + 0.25 * (nearby(along * -0.5) + nearby(along * 0.5));
  bool left_the_edge = luminance(wide) < darkest || luminance(wide) > brightest;
  smoothed.rgb = left_the_edge ? narrow : wide;
}
