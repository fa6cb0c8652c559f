#version 450 core
#extension GL_GOOGLE_include_directive : require
// Draws the clouds as if there were no land. Near ones are ray marched, and far ones are a sheet.

#include "air_march.glsl"
#include "clouds.glsl"
#include "hash.glsl"

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 light;  // Exposed, seen through the haze, and times its opacity.
layout(location = 1) out vec4 reach;  // Its mean distance, times its opacity.

uniform float cloud_pixel_angle;

const int most_steps = 16 + 16 * QUALITY;

// What the ray has gathered. Sunlight and sky light are shares of what falls on the layer.
struct Gathered {
  float sunlight;
  float sky_light;
  float passed;
  float reach;
};

void gather(inout Gathered sum, float opacity, float sunlight, float sky_light, float t) {
  float weight = sum.passed * opacity;
  sum = Gathered(sum.sunlight + weight * sunlight, sum.sky_light + weight * sky_light,
                 sum.passed - weight, sum.reach + weight * t);
}

// Clouds have level bases, and taper upward. `height` runs from 0 to 1 through the layer.
float cloud_body(vec2 cloud, vec2 weather, float height) {
  float taper = height * (0.5 + 1.9 * height) * (1.0 + weather.y) + 3.0 * smoothstep(0.85, 1.0, height);
  return cloud.x - taper - 0.9 * (1.0 - smoothstep(0.0, 0.08, height));
}

// From below, an overcast is bright where it is thin. This is a gain on its light, about 1.
float thin_patches(vec2 cloud, vec2 weather) {
  return 1.25 * exp(clamp(0.9 * (weather.x - cloud.x), -0.6, 0.7));
}

void march(inout Gathered sum, vec3 ray, float start, float end, float share) {
  float altitude = camera_height - air_base;
  float mu = dot(ray, camera_up);
  float forward = pow(max(dot(ray, to_sun), 0.0), 6.0);
  float least_stride = max(cloud_thickness * 0.9 / float(most_steps), 0.4 * start * cloud_pixel_angle);
  int steps = clamp(int((end - start) / least_stride), 1, most_steps);
  float stride = (end - start) / float(steps);
  // The clouds part around a camera that is among them.
  float among = 1.0 - smoothstep(0.6, 0.9, abs((camera_height - cloud_base) / cloud_thickness - 0.5));
  float t = start + stride * pixel_noise(gl_FragCoord.xy);
  for (int i = 0; i < steps && sum.passed > 1.02 - share; ++i, t += stride) {
    vec3 point = ray * t;
    float height = (altitude_along(altitude, mu, t) + air_base - cloud_base) / cloud_thickness;
    float footprint = max(t * cloud_pixel_angle, 0.12 * stride);
    vec2 weather = weather_at(point);
    vec2 cloud = cloudiness(point, weather, footprint);
    float body = cloud_body(cloud, weather, height);
    for (bool is_in = body > 0.0; is_in; is_in = false) {
      float density = smoothstep(0.0, 0.4 + cloud.y, body) * 22.0 / cloud_thickness;
      density *= mix(1.0, smoothstep(1.5, 5.0, t / cloud_thickness), among);
      // One step toward the sun says how much cloud lies that way.
      float sun_mu = dot(up_at(point), to_sun);
      vec2 sunward = cloudiness(point + to_sun * (0.14 * cloud_thickness), weather,
                                max(footprint, 0.03 * cloud_thickness));
      float depth = 1.2 * body + 3.0 * max(cloud_body(sunward, weather, height + 0.14 * sun_mu), 0.0);
      // Direct light, a silver lining, and light that has been scattered many times.
      float diffuse = (0.2 + 0.26 * sqrt(height)) / (1.0 + 0.6 * min(depth, 2.2));
      float sunlight = 0.5 * exp(-1.5 * depth) + 1.2 * forward * exp(-2.0 * depth) +
                       diffuse * mix(thin_patches(cloud, weather), 1.0, height);
      float opacity = 1.0 - exp(-density * stride);
      gather(sum, opacity * (sum.passed - 1.0 + share) / sum.passed, sunlight, 0.5 + 0.5 * height, t);
    }
  }
}

void add_sheet(inout Gathered sum, vec3 ray, float t, float share) {
  vec3 point = ray * t;
  vec3 up = up_at(point);
  float slant = max(abs(dot(ray, up)), 0.03);
  float footprint = t * cloud_pixel_angle * inversesqrt(slant);
  vec2 weather = weather_at(point);
  vec2 cloud = cloudiness(point, weather, footprint);
  // From the side, towers hide the gaps between them.
  float opacity = 1.0 - pow(1.0 - 0.999 * cloud_opacity(cloud), 0.75 + 0.25 * inversesqrt(slant));
  float sun_mu = dot(up, to_sun);
  vec3 beside = point + (to_sun - up * sun_mu) * max(1.2 * footprint, 0.3 * cloud_thickness);
  float rise = cloudiness(beside, weather_at(beside), footprint).x - cloud.x;
  float top = clamp(0.25 + 0.95 * sun_mu - 0.25 * rise, 0.08, 1.25) * (0.72 + 0.28 * smoothstep(0.0, 1.8, cloud.x));
  float is_above = step(cloud_base, camera_height);
  float underside = 0.4 / (1.0 + clamp(cloud.x, 0.0, 1.5)) * thin_patches(cloud, weather);
  gather(sum, opacity * share, mix(underside, top, is_above), 0.8, t);
}

void main() {
  light = reach = vec4(0.0);
  vec3 ray = ray_through(screen_uv);
  float mu = dot(ray, camera_up);
  float altitude = max(camera_height - air_base, 0.0);
  float base = cloud_base - air_base;
  float top = base + cloud_thickness;
  vec2 outer = cross_sphere(air.radius + top, altitude - top, mu);
  vec2 inner = cross_sphere(air.radius + base, altitude - base, mu);
  float start = altitude < base ? inner.y : max(outer.x, 0.0);
  float end = altitude >= base && inner.x > 0.0 ? inner.x : outer.y;
  if (end <= start || (altitude < base && distance_to_ground(altitude, mu) > 0.0)) return;

  Gathered sum = Gathered(0.0, 0.0, 1.0, 0.0);
  float near_share = 1.0 - smoothstep(0.1, 0.3, start * cloud_pixel_angle / cloud_thickness);
  float marched = min(end, start + 9.0 * cloud_thickness);
  for (bool is_near = near_share > 0.0; is_near; is_near = false) march(sum, ray, start, marched, near_share);
  float left = mix(1.0, smoothstep(0.0, 0.6, (end - marched) / (end - start)), near_share);
  for (bool is_far = left > 0.0; is_far; is_far = false) {
    float middle = mix(start, end, altitude < base ? 0.3 : 0.7);
    add_sheet(sum, ray, max(middle, marched * near_share), min(left / max(sum.passed, 1e-3), 1.0));
  }
  float opacity = min((1.0 - sum.passed) * 1.02, 1.0);
  if (opacity < 1e-3) return;

  float t = sum.reach / (1.0 - sum.passed);
  vec3 up = up_at(ray * t);
  float sun_mu = dot(up, to_sun);
  float middle = base + 0.6 * cloud_thickness;
  vec3 radiance = 0.86 / pi * (sum.sunlight * sunlight_at(middle, sun_mu) * vec3(0.96, 1.0, 1.07) +
                               sum.sky_light * (sky_light_at(middle, sun_mu) + night_light));
  Haze haze = march_air(altitude, camera_up, ray, to_sun, t, 8);
  light = vec4(exposure() * (radiance * haze.transmittance + opacity * haze.radiance * haze_kept(ray, up)), opacity);
  reach = vec4(t * opacity);
}
