#version 450 core
#extension GL_GOOGLE_include_directive : require
// Fills the table behind scattered_light_at(). Light scattered once is taken to be the same in
// all directions and nearby places, so the later orders are a geometric series.

#define SUMMING_ORDERS
#include "air_march.glsl"

uniform vec2 table_size;
layout(location = 0) out vec4 mean_radiance;

void main() {
  float altitude;
  vec3 to_sun;
  from_sun_coordinates(floor(gl_FragCoord.xy) / (table_size - 1.0), altitude, to_sun);
  const vec3 up = vec3(0.0, 1.0, 0.0);

  const int directions = 64;
  vec3 once = vec3(0.0);
  vec3 ratio = vec3(0.0);
  for (int i = 0; i < directions; ++i) {
    vec3 direction = spiral_direction(i, directions, 1.0, -1.0);
    float ground = distance_to_ground(altitude, direction.y);
    Haze haze = march_air(altitude, up, direction, to_sun, ground < 0.0 ? 1e30 : ground, 20);
    once += haze.radiance;
    ratio += haze.scattered_share;
    if (ground >= 0.0) {
      float sun_mu = dot(normalize(up * (air.radius + altitude) + direction * ground), to_sun);
      vec3 irradiance = sunlight_at(0.0, sun_mu) * max(sun_mu, 0.0);
      once += haze.transmittance * irradiance * air.ground_albedo / pi;
    }
  }
  mean_radiance = vec4(once / max(float(directions) - ratio, 1.0), 1.0);
}
