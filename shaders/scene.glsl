// The camera, the sun and the G-buffer, shared by the lighting passes.
// Positions are metres from the camera, in world axes.
#ifndef SCENE_GLSL
#define SCENE_GLSL

#include "air_tables.glsl"
#include "color.glsl"
#include "texture_units.glsl"

#ifndef QUALITY
#define QUALITY 2  // 0 is low, 1 medium and 2 high.
#endif

uniform mat3 screen_to_ray;  // From (x, y, 1), with x and y from -1 to 1 across the picture.
uniform mat3 ray_to_screen;
uniform float pixel_angle;  // Radians.
uniform vec3 camera_up;     // The vertical at the camera.
uniform float camera_height;  // Heights are above the bare plane or sphere.
uniform float planet_radius;  // 0 for a plane.
uniform float air_base;       // The height of the air's altitude 0.
uniform float sea_level;      // Far below the terrain if there is no sea.
uniform vec3 to_sun;
uniform float exposure_gain;

// Distance, or 0 for the sky; height; then the depth and the cover of a river or a lake.
layout(binding = places_unit) uniform sampler2D place_buffer;
layout(binding = inputs_unit + 2) uniform sampler2D splat_buffer;
layout(binding = material_numbers_unit) uniform sampler2D material_number_buffer;
uniform int ice_materials;  // A bit for each material that is snow.

// Starlight and airglow, raised so that a landscape can still be made out at night.
const vec3 night_light = vec3(1.5, 2.0, 3.2) * 1e-4;

vec3 ray_through(vec2 uv) {
  return normalize(screen_to_ray * vec3(2.0 * uv - 1.0, 1.0));
}

vec2 place_at(vec2 uv) {
  ivec2 size = textureSize(place_buffer, 0);
  return texelFetch(place_buffer, clamp(ivec2(uv * vec2(size)), ivec2(0), size - 1), 0).xy;
}

vec3 up_at(vec3 position) {
  if (planet_radius == 0.0) return camera_up;
  return normalize(camera_up + position / (planet_radius + camera_height));
}

// How far a ray runs to the sea, or a negative number if it meets land or sky first.
float distance_to_sea(vec3 ray, vec2 place) {
  float mu = dot(ray, camera_up);
  float above = max(camera_height - sea_level, 1e-3);
  if (mu >= 0.0 || sea_level < -1e29) return -1.0;
  vec2 crossing = planet_radius == 0.0 ? vec2(above / -mu, 1e30)
                                       : cross_sphere(planet_radius + sea_level, above, mu);
  if (place.x == 0.0 || (crossing.x > 0.0 && crossing.y < place.x)) return crossing.x;
  // Coarse triangles sag below a planet's curve, so the coast is decided by height, not distance.
  if (place.y >= sea_level) return -1.0;
  return crossing.x > 0.0 ? min(crossing.x, place.x) : place.x;
}

// How far a ray runs to the level of the river or lake over its bed, which is `depth` down.
float distance_to_inland_water(vec3 ray, vec2 place, float depth) {
  float level = place.y + depth;
  float above = camera_height - level;
  float mu = dot(ray, camera_up);
  if (mu >= 0.0 || above <= 0.0) return place.x;
  float crossing =
      planet_radius == 0.0 ? above / -mu : cross_sphere(planet_radius + level, above, mu).x;
  // At a grazing angle, the mesh's error could put a shallow stream far from its bed.
  float nearest = 0.98 * place.x + 2.0 * depth / mu;
  return crossing > 0.0 ? clamp(crossing, nearest, 1.02 * place.x) : place.x;
}

// The water that a pixel sees.
struct WaterSurface {
  float reach;   // The distance to it.
  float level;   // Its height.
  float depth;   // Metres.
  float cover;   // The share of the pixel. If it is 0, the rest means nothing.
  float inland;  // From 0 for the sea to 1 for a river or a lake well above it.
};

// `place` is the pixel's, after `freeze_sea`.
WaterSurface find_water(ivec2 pixel, vec3 ray, vec2 place) {
  vec4 bed = texelFetch(place_buffer, pixel, 0);
  float level = bed.y + bed.z;
  bool is_frozen = bed.y != place.y;
  float inland = bed.w > 0.0 && !is_frozen ? smoothstep(0.0, 2.0, level - sea_level) : 0.0;
  float sea = distance_to_sea(ray, place);
  // A river's bed may lie below the sea's level, near its mouth.
  if (sea > 0.0 && (inland == 0.0 || bed.w < 1.0)) {
    float depth = place.x > 0.0 && place.y < sea_level ? sea_level - place.y : 1e5;
    return WaterSurface(sea, sea_level, depth, 1.0, 0.0);
  }
  return WaterSurface(distance_to_inland_water(ray, place, bed.z), level, bed.z,
                      is_frozen ? 0.0 : bed.w, inland);
}

// The materials whose weights `splat_buffer` holds.
ivec4 materials_at(ivec2 pixel) {
  return ivec4(texelFetch(material_number_buffer, pixel, 0) * 255.0 + 0.5);
}

// The sea freezes over a bed painted with snow. If it does here, moves `place` up to the ice.
bool freeze_sea(ivec2 pixel, vec3 ray, inout vec2 place) {
  bool is_bed = place.x > 0.0 && place.y < sea_level;
  vec4 is_ice = vec4(ivec4(ice_materials) >> materials_at(pixel) & 1);
  if (!is_bed || dot(texelFetch(splat_buffer, pixel, 0), is_ice) < 0.5) return false;
  float sea = distance_to_sea(ray, place);
  place = vec2(sea > 0.0 ? sea : place.x, sea_level + 1.0);
  return true;
}

// From 0 within the air to 1 well above it.
float in_space() {
  return smoothstep(0.5, 4.0, (camera_height - air_base) / air.top);
}

// From high up, part of the haze is taken off except at the limb, as in published photographs.
float haze_kept(vec3 ray, vec3 up) {
  return 1.0 - 0.6 * smoothstep(0.03, 0.6, (camera_height - air_base) / air.top) * sqrt(abs(dot(ray, up)));
}

// Auto-exposure: compensates for most of the fading light, and assumes daylight from space.
float exposure() {
  float sun_mu = dot(camera_up, to_sun);
  float near_ground = min(camera_height - air_base, air.rayleigh_height);
  // A low sun lights the ground little, but dazzles whoever faces it.
  float dazzle = 1.5 * pow(max(dot(screen_to_ray[2], to_sun) - abs(sun_mu), 0.0), 3.0);
  float sun_share = mix(0.15, 1.0, max(sun_mu, 0.0)) + dazzle;
  float light = luminance(sunlight_at(near_ground, sun_mu) * sun_share +
                          sky_light_at(near_ground, sun_mu) + 4.0 * night_light);
  return exposure_gain * exp2(mix(2.1 - 0.7 * log2(light), 2.6, in_space()));
}

#endif
