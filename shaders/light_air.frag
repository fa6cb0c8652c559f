#version 450 core
#extension GL_GOOGLE_include_directive : require
// Composites the water over the lit land, and the air, the sky and the clouds over both. Writes sRGB.

#include "clouds.glsl"
#include "space.glsl"
#include "water.glsl"

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 picture;

layout(binding = clouds_unit) uniform sampler2D cloud_buffer;
layout(binding = clouds_unit + 1) uniform sampler2D cloud_reach_buffer;

const int air_steps = 10 + 4 * QUALITY;

// The atmosphere is spherical even over a plane, so the ray is bent down to end at the ground's
// height. Ground beyond a planet's horizon fades into the sky. Returns the visible fraction.
float aim_at_plane(float altitude, inout vec3 ray, inout float reach) {
  float horizon = sqrt(horizon_squared(altitude + air.mie_height));
  float shown = max(1.0 - smoothstep(0.6 * horizon, 2.0 * horizon, reach), 1e-3);
  float dip = shown * 0.5 * reach / air.radius * (1.0 - abs(dot(ray, camera_up)));
  ray = normalize(ray - camera_up * dip);
  reach /= shown;
  return shown;
}

// The distance to the true surface. From orbit, the triangles' error can exceed the haze's depth.
float reach_to_planet(vec3 ray, float reach, float height) {
  float above = camera_height - height;
  vec2 crossings = cross_sphere(planet_radius + height, above, dot(ray, camera_up));
  // The ray meets a mountain beyond the horizon at its second crossing.
  float exact = dot(ray, up_at(ray * reach)) > 0.0 ? crossings.y : crossings.x;
  return exact > 0.0 ? mix(reach, exact, smoothstep(0.2, 0.6, above / air.top)) : reach;
}

// The clouds were drawn with no land, so land that is nearer than they are hides them here.
vec3 behind_clouds(vec3 color, float reach) {
  // Between their texels, which smooths the march's noise.
  vec4 cloud = vec4(0.0);
  for (int i = 0; i < 4; ++i) {
    vec2 nudge = (vec2(i & 1, i >> 1) - 0.5) * (1.3 - in_space()) / vec2(textureSize(cloud_buffer, 0));
    cloud += 0.25 * textureLod(cloud_buffer, screen_uv + nudge, 0.0);
  }
  float cloud_reach = textureLod(cloud_reach_buffer, screen_uv, 0.0).r /
                      max(textureLod(cloud_buffer, screen_uv, 0.0).a, 1e-4);
  cloud *= smoothstep(-0.1, 0.25, (reach - cloud_reach) / (cloud_thickness + 0.002 * cloud_reach));
  return color * (1.0 - cloud.a) + cloud.rgb;
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec2 place = texelFetch(place_buffer, pixel, 0).xy;
  vec4 land = texelFetch(land_buffer, pixel, 0);
  vec3 ray = ray_through(screen_uv);
  freeze_sea(pixel, ray, place);
  float exposed = exposure();

  vec3 color = land.rgb;
  float reach = place.x;
  float height = place.y;
  WaterSurface water = find_water(pixel, ray, place);
  // An `if` written as a loop: a software renderer runs both sides of a branch, but skips a loop.
  for (bool wet = water.cover > 0.0; wet; wet = false) {
    color = shade_water(ray, water, land, exposed);
    reach = water.reach;
    height = water.level;
  }

  float altitude = max(camera_height - air_base, 0.0);
  float cloud_reach = planet_radius > 0.0 && reach > 0.0 ? reach_to_planet(ray, reach, height) : reach;
  vec3 path = ray;
  if (reach > 0.0 && planet_radius == 0.0) {
    color *= aim_at_plane(altitude, path, reach);
  } else if (reach > 0.0) {
    reach = cloud_reach;
  } else {
    float ground = distance_to_ground(altitude, dot(ray, camera_up));
    reach = ground < 0.0 ? 1e30 : ground;
    if (ground < 0.0) color = vec3(exposed * sun_disc(ray));
  }
  Haze haze = march_air(altitude, camera_up, path, to_sun, reach, air_steps);
  vec3 glow = exposed * (haze.radiance + night_light / pi * haze.scattered_share);
  if (place.x > 0.0) glow *= haze_kept(ray, up_at(ray * reach));
  if (reach == 1e30) color += stars(ray) * exp(-40.0 * luminance(glow));
  color = color * haze.transmittance + glow;
  if (has_clouds) color = behind_clouds(color, place.x > 0.0 || water.cover > 0.0 ? cloud_reach : 1e30);

  float dither = (pixel_noise(gl_FragCoord.xy) - 0.5) / 255.0;
  picture = vec4(to_srgb(tone_map(color)) + dither, 1.0);
}
