// Cascaded shadow maps for the sun, and screen-space ambient occlusion for the sky.
#ifndef SHADOW_GLSL
#define SHADOW_GLSL

#include "hash.glsl"
#include "scene.glsl"
#include "texture_units.glsl"

// The cascades lie side by side in one texture, the finest first.
const int most_cascades = 6;
layout(binding = shadows_unit) uniform sampler2DShadow shadow_atlas;
uniform int cascade_count;
uniform mat3 to_sun_axes;
uniform vec4 cascades[most_cascades];  // The centre in the sun's axes, and the radius.

float sun_visibility(vec3 position, vec3 normal) {
  vec2 atlas_size = vec2(textureSize(shadow_atlas, 0));
  float noise = pixel_noise(gl_FragCoord.xy);
  vec3 point = to_sun_axes * position;

  // The noise dithers the transition from one cascade to the next.
  int index = 0;
  for (; index < cascade_count; ++index) {
    vec3 offset = abs(point - cascades[index].xyz);
    if (max(offset.x, max(offset.y, offset.z)) < cascades[index].w * (0.97 - 0.08 * noise)) break;
  }
  if (index == cascade_count) return 1.0;
  vec4 cascade = cascades[index];

  // Normal offset: the triangles lie a pixel or two off the surface that the normal describes.
  float texel = 2.0 * cascade.w / atlas_size.y;
  float lift = 1.5 * texel + 0.7 * pixel_angle * length(position);
  point += to_sun_axes * (normal + to_sun) * lift;
  vec3 place = 0.5 + 0.5 * (point - cascade.xyz) / cascade.w;
  vec2 uv = vec2((place.x + float(index)) * atlas_size.y / atlas_size.x, place.y);

  const vec2 taps[4] = vec2[](vec2(0.9, 0.3), vec2(-0.3, 0.9), vec2(-0.9, -0.3), vec2(0.3, -0.9));
  float lit = 0.0;
  for (int i = 0; i < 4; ++i) {
    lit += textureLod(shadow_atlas, vec3(uv + taps[i] / atlas_size, place.z), 0.0);
  }
  return lit / 4.0;
}

// Ambient occlusion: the unoccluded fraction of the hemisphere over the surface, from neighbouring
// pixels on a spiral.
float sky_visibility(vec2 uv, vec3 position, vec3 normal) {
  const int taps = QUALITY * 4;
  if (taps == 0) return 1.0;
  vec2 size = vec2(textureSize(place_buffer, 0));
  float noise = pixel_noise(gl_FragCoord.yx);
  vec2 around = vec2(cos(2.0 * pi * noise), sin(2.0 * pi * noise));
  const mat2 golden_turn = mat2(-0.737369, 0.675490, -0.675490, -0.737369);
  float eye_distance = length(position);

  float hidden = 0.0;
  for (int i = 0; i < taps; ++i) {
    float share = (float(i) + fract(7.0 * noise)) / float(max(taps, 1));
    float pixels = 3.0 + 0.1 * size.y * share * share;
    around = golden_turn * around;
    vec2 there = (floor(uv * size + around * pixels) + 0.5) / size;
    float distance_there = place_at(there).x;
    vec3 offset = ray_through(there) * distance_there - position;
    float span = length(offset);
    // A ridge far in front of this ground hides none of its sky.
    float nearby = 1.0 - smoothstep(3.0, 8.0, span / (pixels * pixel_angle * eye_distance));
    if (distance_there > 0.0) hidden += nearby * max(dot(offset, normal) / span - 0.05, 0.0);
  }
  return max(1.0 - 1.6 * hidden / float(max(taps, 1)), 0.2);
}

#endif
