// The atmosphere's composition, and the geometry of a ray through it. Lengths are in metres.
// Positions are altitudes, never radii, which a float would round by half a metre on Earth.
#ifndef AIR_GLSL
#define AIR_GLSL

const float pi = 3.14159265;
const float sun_angular_radius = 0.004675;

struct Air {
  float radius;  // Of the ground.
  float top;     // The altitude above which there is no air.
  vec3 rayleigh_scattering;
  float rayleigh_height;
  vec3 mie_scattering;
  float mie_extinction;
  float mie_height;
  float mie_anisotropy;
  vec3 ozone_absorption;
  float ozone_altitude;
  float ozone_half_width;
  float ground_albedo;
};
uniform Air air;

// Coefficients per metre.
struct Medium {
  vec3 rayleigh;
  vec3 mie;
  vec3 extinction;
};

Medium medium_at(float altitude) {
  altitude = max(altitude, 0.0);
  vec3 rayleigh = air.rayleigh_scattering * exp(-altitude / air.rayleigh_height);
  float haze = exp(-altitude / air.mie_height);
  float ozone = max(1.0 - abs(altitude - air.ozone_altitude) / air.ozone_half_width, 0.0);
  return Medium(rayleigh, air.mie_scattering * haze,
                rayleigh + air.mie_extinction * haze + air.ozone_absorption * ozone);
}

// The squared distance to the horizon.
float horizon_squared(float altitude) {
  return altitude * (2.0 * air.radius + altitude);
}

// The altitude after `t` metres along a ray whose cosine from the zenith is `mu`.
float altitude_along(float altitude, float mu, float t) {
  float excess = horizon_squared(altitude) + t * (2.0 * (air.radius + altitude) * mu + t);
  return excess / (sqrt(max(air.radius * air.radius + excess, 0.0)) + air.radius);
}

// Where a ray enters and leaves a sphere that lies `height` below its start. A miss is (-1, -1).
vec2 cross_sphere(float radius, float height, float mu) {
  float closest = -(radius + height) * mu;
  float excess = height * (2.0 * radius + height);
  float discriminant = closest * closest - excess;
  if (discriminant <= 0.0) return vec2(-1.0);
  // The root of larger magnitude has no cancellation, and the other follows from it.
  float large = closest + (closest < 0.0 ? -1.0 : 1.0) * sqrt(discriminant);
  return vec2(min(large, excess / large), max(large, excess / large));
}

vec2 cross_top(float altitude, float mu) {
  return cross_sphere(air.radius + air.top, altitude - air.top, mu);
}

// Negative if the ray misses the ground.
float distance_to_ground(float altitude, float mu) {
  return mu < 0.0 ? cross_sphere(air.radius, max(altitude, 1e-3), mu).x : -1.0;
}

#endif
