#version 450 core
#extension GL_GOOGLE_include_directive : require
// Fills the table behind sky_light_at().

#include "air_march.glsl"

uniform vec2 table_size;
layout(location = 0) out vec4 irradiance;

void main() {
  float altitude;
  vec3 to_sun;
  from_sun_coordinates(floor(gl_FragCoord.xy) / (table_size - 1.0), altitude, to_sun);

  const int directions = 128;
  vec3 sum = vec3(0.0);
  for (int i = 0; i < directions; ++i) {
    vec3 direction = spiral_direction(i, directions, 1.0, 0.0);
    sum += direction.y *
           march_air(altitude, vec3(0.0, 1.0, 0.0), direction, to_sun, 1e30, 12).radiance;
  }
  irradiance = vec4(sum * 2.0 * pi / float(directions), 1.0);
}
