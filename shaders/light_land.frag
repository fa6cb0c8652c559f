#version 450 core
#extension GL_GOOGLE_include_directive : require
// Lights the ground. Writes its exposed radiance, and in alpha the sun's visibility on land or sea.

#include "material.glsl"
#include "shadow.glsl"

layout(binding = 14) uniform sampler2D color_buffer;
layout(binding = 15) uniform sampler2D normal_buffer;

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 land;

// Sky light is multiplied by this, to lift the shadows as a photographic print does.
const float shade_lift = 1.6;

// Oren-Nayar diffuse, in Fujii's short form: rough ground backscatters more than a Lambertian
// plane.
float rough_diffuse(vec3 normal, vec3 to_eye) {
  float sun_cosine = max(dot(normal, to_sun), 0.0);
  float eye_cosine = max(dot(normal, to_eye), 0.0);
  float alike = dot(to_sun, to_eye) - sun_cosine * eye_cosine;
  float spread = alike > 0.0 ? max(max(sun_cosine, eye_cosine), 0.1) : 1.0;
  return sun_cosine * (0.92 + 0.25 * alike / spread);
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec2 place = texelFetch(place_buffer, pixel, 0).xy;
  land = vec4(0.0, 0.0, 0.0, 1.0);
  if (place.x == 0.0) return;

  vec3 ray = ray_through(screen_uv);
  bool is_ice = freeze_sea(pixel, ray, place);
  vec3 position = ray * place.x;
  vec3 up = up_at(position);
  vec3 ground_normal = is_ice ? up : normalize(texelFetch(normal_buffer, pixel, 0).xyz);
  vec3 albedo = texelFetch(color_buffer, pixel, 0).rgb;
  albedo *= albedo;

  // Between the short and the long side of the pixel's footprint.
  float footprint = place.x * pixel_angle * inversesqrt(max(abs(dot(ray, ground_normal)), 0.02));
  vec3 normal = ground_normal;
  apply_materials(position, footprint, texelFetch(splat_buffer, pixel, 0), albedo, normal);
  const float wet_height = 0.5;
  albedo *= mix(0.7, 1.0, smoothstep(0.0, wet_height, place.y - sea_level));

  float sea = distance_to_sea(ray, place);
  float sunny = sun_visibility(sea > 0.0 ? ray * sea : position, sea > 0.0 ? up : ground_normal);
  // A bump cannot catch the sun on a slope that faces away from it.
  float facing = smoothstep(-0.05, 0.1, dot(ground_normal, to_sun));

  float altitude = max(place.y, sea_level) - air_base;
  float sun_mu = dot(up, to_sun);
  vec3 sun = sunlight_at(altitude, sun_mu);
  vec3 sky = sky_light_at(altitude, sun_mu) + night_light;
  // Other hills hide the low sky, so a slope loses more of it than its tilt alone would say.
  float open = pow(0.5 + 0.5 * dot(normal, up), 1.7);
  float unhidden = sky_visibility(screen_uv, position, ground_normal);
  float sunward = shade_lift + 0.3 * dot(normal, to_sun - up * sun_mu);
  // Bounce light: the rest of the hemisphere is ground, partly sunlit and about as bright as this.
  vec3 bounce = mix(albedo, vec3(air.ground_albedo), 0.5) * (0.6 * sun * max(sun_mu, 0.0) + sky);
  vec3 irradiance = sun * sunny * facing * rough_diffuse(normal, -ray) +
                    (sky * open * sunward + bounce * (1.1 - open)) * unhidden;
  land = vec4(exposure() * albedo / pi * irradiance, sunny);
}
