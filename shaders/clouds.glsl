// The cloud layer: a weather map, and four sizes of a 3D noise that break it up.
#ifndef CLOUDS_GLSL
#define CLOUDS_GLSL

#include "scene.glsl"

// How cloudy it is, in standard deviations from a cloud's edge; then how much of that is sheets.
layout(binding = weather_unit) uniform sampler2D weather_map;
layout(binding = cloud_noise_unit) uniform sampler3D cloud_noise;

const int cloud_scales = 4;
uniform bool has_clouds;
uniform float cloud_base;  // Its height above the bare shape.
uniform float cloud_thickness;
uniform mat3 cloud_axes;  // Askew to the world's, so that a level slice never repeats.
uniform vec4 cloud_origins[cloud_scales];  // The camera in repeats; w is repeats a metre.
uniform vec3 weather_origin;               // The camera on the map; z is widths a metre.

vec2 weather_at(vec3 position) {
  vec2 uv = weather_origin.xy + position.xz * weather_origin.z;
  if (planet_radius > 0.0) {
    vec3 up = up_at(position);
    uv = vec2(atan(up.x, up.z) / (2.0 * pi) + weather_origin.x, acos(clamp(up.y, -1.0, 1.0)) / pi);
  }
  return textureLod(weather_map, uv, 0.0).xy;
}

// Above 0 in a cloud. The second value is the deviation of the detail finer than `footprint`.
vec2 cloudiness(vec3 position, vec2 weather, float footprint) {
  const float shares[cloud_scales] = float[](0.42, 0.6, 0.42, 0.2);
  vec3 point = cloud_axes * position;
  float sum = weather.x;
  float variance = 0.0;
  for (int i = 0; i < cloud_scales; ++i) {
    float share = shares[i] * (1.0 - 0.6 * weather.y);
    float level = log2(footprint * cloud_origins[i].w * 64.0) + 0.5;
    float lost = smoothstep(0.5, 4.0, level);
    variance += share * share * lost;
    // An `if` written as a loop: a software renderer runs both sides of a branch, but skips a loop.
    for (bool shows = level < 4.0; shows; shows = false) {
      vec3 at = cloud_origins[i].xyz + point * cloud_origins[i].w;
      sum += share * min(4.0 - level, 1.0) * (textureLod(cloud_noise, at, level).r - 0.5) * 6.5;
    }
  }
  return vec2(sum, sqrt(variance));
}

// The share of the light that a whole column of the layer stops.
float cloud_opacity(vec2 cloud) {
  float soft = 0.12 + 1.3 * cloud.y;
  return smoothstep(-soft, 0.55 + 1.6 * soft, cloud.x);
}

// The share of the sun's light that passes the clouds, to a point at that height.
float cloud_shadow(vec3 position, float height, float footprint) {
  float passed = 1.0;
  float rise = cloud_base + 0.3 * cloud_thickness - height;
  float below = smoothstep(-0.4, 0.1, rise / cloud_thickness);
  for (bool shaded = has_clouds && below > 0.0; shaded; shaded = false) {
    vec3 point = position + to_sun * (max(rise, 0.0) / max(dot(up_at(position), to_sun), 0.08));
    vec2 cloud = cloudiness(point, weather_at(point), max(1.6 * footprint, 0.04 * cloud_thickness));
    passed -= 0.8 * below * cloud_opacity(cloud - vec2(0.12, 0.0));
  }
  return passed;
}

#endif
