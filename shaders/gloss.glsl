// Specular reflection from water, and from wet ground.
#ifndef GLOSS_GLSL
#define GLOSS_GLSL

#include "scene.glsl"

float fresnel(float cosine) {
  float grazing = 1.0 - clamp(cosine, 0.0, 1.0);
  return 0.02 + 0.98 * grazing * grazing * grazing * grazing * grazing;
}

// Sun glint from facets whose slopes have this variance: Cox and Munk (1954).
float glint(vec3 normal, vec3 to_eye, float variance) {
  vec3 facet = normalize(to_eye + to_sun);
  float squared = pow(max(dot(facet, normal), 1e-2), 2.0);
  float share = exp((squared - 1.0) / (squared * variance)) / (pi * variance * squared * squared);
  return share * fresnel(dot(facet, to_eye)) / (4.0 * max(dot(normal, to_eye), 0.1));
}

#endif
