// In-scattering and transmittance along a ray, by ray marching. After Hillaire, "A Scalable and
// Production Ready Sky and Atmosphere Rendering Technique" (2020).
#ifndef AIR_MARCH_GLSL
#define AIR_MARCH_GLSL

#include "air_tables.glsl"

struct Haze {
  vec3 radiance;
  vec3 transmittance;
  vec3 scattered_share;  // What `radiance` would be under a uniform radiance of 1.
};

float rayleigh_phase(float cosine) {
  return 3.0 / (16.0 * pi) * (1.0 + cosine * cosine);
}

// Cornette and Shanks.
float mie_phase(float cosine) {
  float g = air.mie_anisotropy;
  float lobe = 1.0 + g * g - 2.0 * g * cosine;
  return 2.0 * rayleigh_phase(cosine) * (1.0 - g * g) / ((2.0 + g * g) * lobe * sqrt(lobe));
}

// Marches a ray for `reach` metres, or to the top of the atmosphere.
Haze march_air(float altitude, vec3 up, vec3 direction, vec3 to_sun, float reach, int most_steps) {
  Haze haze = Haze(vec3(0.0), vec3(1.0), vec3(0.0));
  float mu = dot(up, direction);
  vec2 span = clamp(cross_top(altitude, mu), 0.0, reach);
  float sun_mu = dot(up, to_sun);
  float sun_cosine = dot(direction, to_sun);
#ifdef SUMMING_ORDERS
  vec2 phase = vec2(0.25 / pi);
#else
  vec2 phase = vec2(rayleigh_phase(sun_cosine), mie_phase(sun_cosine));
#endif

  // Steps are spaced quadratically from the ray's lowest point, where the air is densest.
  float radius = air.radius + altitude;
  float lowest = clamp(-radius * mu, span.x, span.y);
  vec2 roots = vec2(-sqrt(lowest - span.x), sqrt(span.y - lowest));
  float length_share = sqrt((span.y - span.x) / air.top);
  int steps = min(int(ceil(float(most_steps) * length_share)), most_steps);
  float stride = (roots.y - roots.x) / float(max(steps, 1));

  float start = span.x;
  for (int i = 1; i <= steps; ++i) {
    float root = roots.x + stride * float(i);
    float end = lowest + root * abs(root);
    // Denser air contributes more, so the sample is biased toward the step's lower end.
    float t = mix(start, end, root > 0.0 ? 0.46 : 0.54);
    float here = altitude_along(altitude, mu, t);
    float sun_here = (radius * sun_mu + t * sun_cosine) / (air.radius + here);

    Medium medium = medium_at(here);
    vec3 depth = medium.extinction * (end - start);
    vec3 passed = exp(-depth);
    // (1 - passed) / depth, by its series in thin air, where the difference would cancel.
    vec3 mean_passed = mix((1.0 - passed) / max(depth, 1e-3), 1.0 - 0.5 * depth,
                           lessThan(depth, vec3(1e-2)));
    vec3 weight = haze.transmittance * mean_passed * (end - start);
    vec3 scattering = weight * (medium.rayleigh + medium.mie);

    haze.radiance += weight * sunlight_at(here, sun_here) *
                     (medium.rayleigh * phase.x + medium.mie * phase.y);
#ifndef SUMMING_ORDERS
    haze.radiance += scattering * scattered_light_at(here, sun_here);
#endif
    haze.scattered_share += scattering;
    haze.transmittance *= passed;
    start = end;
  }
  return haze;
}

// Direction `i` of `count` on a spiral that covers the zenith cosines evenly from `top` to `bottom`.
vec3 spiral_direction(int i, int count, float top, float bottom) {
  const float golden_angle = 2.39996323;
  float mu = mix(top, bottom, (float(i) + 0.5) / float(count));
  float sine = sqrt(1.0 - mu * mu);
  return vec3(sine * cos(golden_angle * float(i)), mu, sine * sin(golden_angle * float(i)));
}

#endif
