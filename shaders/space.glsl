// What lies beyond the air: the sun and the stars.
#ifndef SPACE_GLSL
#define SPACE_GLSL

#include "hash.glsl"
#include "scene.glsl"

// Radiance, for an illuminance of 1. The second term is lens glare.
float sun_disc(vec3 ray) {
  float angle = length(ray - to_sun);
  float covered = clamp((sun_angular_radius - angle) / pixel_angle + 0.5, 0.0, 1.0);
  float radii = angle / sun_angular_radius;
  return covered / (pi * sun_angular_radius * sun_angular_radius) +
         4.0 / (1.0 + radii * radii * radii);
}

// One star in each cell of a grid on a cube, as bright as it should look on the screen.
vec3 stars(vec3 ray) {
  const float cells = 56.0;
  vec3 size = abs(ray);
  int axis = size.x > max(size.y, size.z) ? 0 : (size.y > size.z ? 1 : 2);
  vec3 turned = axis == 0 ? ray.yzx : (axis == 1 ? ray.zxy : ray);
  ivec3 cell = ivec3(floor(cells * turned.xy / abs(turned.z)), turned.z < 0.0 ? axis + 3 : axis);
  vec3 random = random3(cell);
  vec3 star = normalize(vec3((vec2(cell.xy) + 0.2 + 0.6 * random.xy) / cells, sign(turned.z)));

  const float star_radius = 5e-4;
  float radius = max(star_radius, 0.7 * pixel_angle);
  vec3 offset = (turned - star) / radius;
  // Each magnitude has about three times as many stars as the one before.
  float brightness = min(0.007 * pow(random.z + 1e-4, -0.85), 3.0) * star_radius / radius;
  vec3 color = mix(vec3(1.0, 0.8, 0.6), vec3(0.7, 0.85, 1.0), fract(97.0 * random.x));
  return color * brightness * exp(-dot(offset, offset));
}

#endif
