#version 450 core
#extension GL_GOOGLE_include_directive : require
// Lights the ground. Writes its exposed radiance, and in alpha the sun's visibility on it or on the
// water over it.

#include "clouds.glsl"
#include "gloss.glsl"
#include "material.glsl"
#include "shadow.glsl"
#include "texture_units.glsl"

layout(binding = inputs_unit) uniform sampler2D color_buffer;
layout(binding = inputs_unit + 1) uniform sampler2D normal_buffer;

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 land;

uniform float shelter;  // 1 with the camera under a closed canopy.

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
  vec4 normal_and_wetness = texelFetch(normal_buffer, pixel, 0);
  vec3 ground_normal = is_ice ? up : normalize(normal_and_wetness.xyz);
  float wetness = is_ice ? 0.0 : normal_and_wetness.w;
  vec4 root_and_foliage = texelFetch(color_buffer, pixel, 0);
  vec3 albedo = root_and_foliage.rgb * root_and_foliage.rgb;

  // Between the short and the long side of the pixel's footprint.
  float footprint = place.x * pixel_angle * inversesqrt(max(abs(dot(ray, ground_normal)), 0.02));
  vec3 normal = ground_normal;
  apply_materials(position, footprint, texelFetch(splat_buffer, pixel, 0), materials_at(pixel), albedo, normal);
  const float wet_height = 0.5;
  float above_sea = smoothstep(0.0, wet_height, place.y - sea_level);
  wetness *= above_sea;
  albedo *= mix(0.7, 1.0, above_sea) * mix(1.0, 0.5, wetness);

  WaterSurface water = find_water(pixel, ray, place);
  bool is_bed = water.cover == 1.0;
  float sunny = sun_visibility(is_bed ? ray * water.reach : position, is_bed ? up : ground_normal);
  float unclouded = cloud_shadow(position, max(place.y, sea_level), footprint);
  sunny *= unclouded;
  // A bump cannot catch the sun on a slope that faces away from it.
  float facing = smoothstep(-0.05, 0.1, dot(ground_normal, to_sun));

  float altitude = max(place.y, sea_level) - air_base;
  float sun_mu = dot(up, to_sun);
  vec3 sun = sunlight_at(altitude, sun_mu);
  vec3 sky = sky_light_at(altitude, sun_mu) + night_light;
  // Light through the clouds. Under an overcast it is raised, as the eye would adapt.
  float overcast = smoothstep(-0.3, 1.2, weather_at(vec3(0.0)).x) *
                   (1.0 - smoothstep(cloud_base, cloud_base + cloud_thickness + 1.0, camera_height));
  sky += (0.16 + 0.22 * overcast) * (1.0 - unclouded) * luminance(sun) * max(sun_mu, 0.0);
  sky = mix(sky, luminance(sky) * vec3(1.9, 2.0, 1.15), 0.8 * shelter);  // Through the leaves.
  // Other hills hide the low sky, so a slope loses more of it than its tilt alone would say.
  float open = pow(0.5 + 0.5 * dot(normal, up), 1.7);
  float unhidden = sky_visibility(screen_uv, position, ground_normal);
  float sunward = shade_lift + 0.3 * dot(normal, to_sun - up * sun_mu);
  // Bounce light: the rest of the hemisphere is ground, partly sunlit and about as bright as this.
  vec3 bounce = mix(albedo, vec3(air.ground_albedo), 0.5) * (0.6 * unclouded * sun * max(sun_mu, 0.0) + sky);
  // Leaves lie every way and let light through, and what they scatter lights their shade.
  float leafy = 0.42 + 0.5 * max(dot(normal, to_sun), -0.2);
  float direct = mix(sunny * facing * rough_diffuse(normal, -ray),
                     (sunny + 0.1 * unclouded) * leafy, root_and_foliage.a);
  vec3 irradiance = sun * direct +
                    (sky * open * sunward + bounce * (1.1 - open)) * unhidden;
  // A wet bank has a sheen, broken up by its bumps.
  vec3 sheen = sun * sunny * facing * glint(normal, -ray, 0.08) +
               0.3 * sky / pi * fresnel(-dot(ray, normal));
  vec3 radiance = albedo / pi * irradiance + 0.5 * wetness * (1.0 - water.cover) * sheen;
  land = vec4(exposure() * radiance, sunny);
}
