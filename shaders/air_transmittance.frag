#version 450 core
#extension GL_GOOGLE_include_directive : require
// Fills the table behind sunlight_at().

#include "air.glsl"

uniform vec2 table_size;
layout(location = 0) out vec4 transmittance;

void main() {
  vec2 coordinates = floor(gl_FragCoord.xy) / (table_size - 1.0);
  float widest = sqrt(horizon_squared(air.top));
  float horizon = widest * coordinates.y;
  float radius = length(vec2(horizon, air.radius));
  float altitude = horizon * horizon / (radius + air.radius);
  float path = max(mix(air.top - altitude, horizon + widest, coordinates.x), 1e-5 * air.top);
  float mu = clamp((widest * widest - horizon * horizon - path * path) / (2.0 * radius * path),
                   -1.0, 1.0);

  const int steps = 64;
  vec3 depth = vec3(0.0);
  for (int i = 0; i < steps; ++i) {
    float root = (float(i) + 0.5) / float(steps);
    Medium medium = medium_at(altitude_along(altitude, mu, path * root * root));
    depth += medium.extinction * (2.0 * root * path / float(steps));
  }
  transmittance = vec4(exp(-depth), 1.0);
}
