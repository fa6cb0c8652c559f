// The three lookup tables that are precomputed for an atmosphere, for sunlight of illuminance 1.
// The first is laid out as in Bruneton, "Precomputed Atmospheric Scattering" (2017).
#ifndef AIR_TABLES_GLSL
#define AIR_TABLES_GLSL

#include "air.glsl"
#include "texture_units.glsl"

layout(binding = air_tables_unit) uniform sampler2D transmittance_table;
layout(binding = air_tables_unit + 1) uniform sampler2D multiple_scattering_table;
layout(binding = air_tables_unit + 2) uniform sampler2D sky_light_table;

// Coordinates 0 and 1 are the centres of the outermost texels.
vec3 look_up(sampler2D table, vec2 coordinates) {
  vec2 size = vec2(textureSize(table, 0));
  return textureLod(table, (0.5 + coordinates * (size - 1.0)) / size, 0.0).rgb;
}

// The sun's transmittance to an altitude, including the planet's shadow.
vec3 sunlight_at(float altitude, float sun_mu) {
  altitude = clamp(altitude, 0.0, air.top);
  float horizon = sqrt(horizon_squared(altitude));
  float widest = sqrt(horizon_squared(air.top));
  float radius = air.radius + altitude;
  float shortest = air.top - altitude;
  float rise = radius * sun_mu;
  float path = sqrt(rise * rise + shortest * (radius + air.radius + air.top)) - rise;
  vec2 coordinates = vec2((path - shortest) / (horizon + widest - shortest), horizon / widest);
  float risen = smoothstep(-sun_angular_radius, sun_angular_radius, sun_mu + horizon / radius);
  return risen * look_up(transmittance_table, coordinates);
}

// The other two tables are indexed by sun cosine and altitude, finest at sunset and at the ground.
vec2 sun_coordinates(float altitude, float sun_mu) {
  return vec2(0.5 + 0.5 * sign(sun_mu) * sqrt(abs(sun_mu)), sqrt(max(altitude, 0.0) / air.top));
}

void from_sun_coordinates(vec2 coordinates, out float altitude, out vec3 to_sun) {
  float root = 2.0 * coordinates.x - 1.0;
  float sun_mu = root * abs(root);
  altitude = coordinates.y * coordinates.y * air.top;
  to_sun = vec3(sqrt(max(1.0 - sun_mu * sun_mu, 0.0)), sun_mu, 0.0);
}

// The mean radiance, over all directions, of light that has been scattered at least once.
vec3 scattered_light_at(float altitude, float sun_mu) {
  return look_up(multiple_scattering_table, sun_coordinates(altitude, sun_mu));
}

// The irradiance from the sky, without the sun, on level ground.
vec3 sky_light_at(float altitude, float sun_mu) {
  return look_up(sky_light_table, sun_coordinates(altitude, sun_mu));
}

#endif
