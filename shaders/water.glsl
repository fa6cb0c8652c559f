// The sea, rivers and lakes: transmission and reflection. Radiances are multiplied by the exposure.
#ifndef WATER_GLSL
#define WATER_GLSL

#include "air_march.glsl"
#include "bombing.glsl"
#include "gloss.glsl"
#include "texture_units.glsl"

layout(binding = inputs_unit) uniform sampler2D land_buffer;

const int wave_trains = 3;
uniform int wave_pattern;
uniform vec4 wave_origins[wave_trains];  // The camera in repeats; w is metres per repeat.
uniform vec3 wave_drifts[wave_trains];   // How far each has run, in repeats.
uniform float wave_steepness;
uniform vec3 water_albedo;
uniform vec3 water_extinction;  // Per metre.

// Screen-space reflection of the land above `level`. Alpha is the confidence of the hit.
vec4 mirrored_land(vec3 position, vec3 direction, float level) {
  const int steps = QUALITY * 12;
  float eye_distance = length(position);
  float growth = pow(300.0, 1.0 / float(max(steps - 4, 1)));
  float clear = 0.0;
  float t = 0.01 * eye_distance * pow(growth, pixel_noise(gl_FragCoord.xy));
  float blocked = -1.0;
  vec2 found = vec2(0.0);
  // Steps out until the ray is behind the land, then bisects the last step a few times.
  for (int i = 0, halvings = 0; i < steps && halvings < 5; ++i) {
    vec3 point = position + direction * t;
    vec3 screen = ray_to_screen * point;
    vec2 uv = 0.5 + 0.5 * screen.xy / screen.z;
    if (screen.z <= 0.0 || uv != clamp(uv, 0.0, 1.0)) break;
    vec2 place = place_at(uv);
    float behind = length(point) - place.x;
    if (place.x > 0.0 && place.y > level && behind > 0.0 && behind < t) {
      blocked = t;
      found = uv;
    } else {
      clear = t;
    }
    if (blocked > 0.0) ++halvings;
    t = blocked > 0.0 ? 0.5 * (clear + blocked) : t * growth;
  }
  float sure = exp(-blocked / (4.0 * air.rayleigh_height));
  if (blocked < 0.0) {
    // No hit: use the land at the ray's vanishing point, which may continue above the picture.
    vec3 screen = ray_to_screen * direction;
    vec2 vanishing = 0.5 + 0.5 * screen.xy / max(screen.z, 1e-3);
    found = clamp(vanishing, 0.0, 1.0);
    bool is_land = place_at(found).x > eye_distance && dot(ray_through(found), camera_up) > 0.0;
    sure = is_land ? 1.0 - smoothstep(0.0, 0.5, distance(found, vanishing)) : 0.0;
  }
  return vec4(textureLod(land_buffer, found, 0.0).rgb, sure);
}

// `land` is the bed as if it were dry.
vec3 shade_water(vec3 ray, WaterSurface water, vec4 land, float exposed) {
  float eye_distance = water.reach;
  float depth = water.depth;
  vec3 position = ray * eye_distance;
  vec3 up = up_at(position);
  float eye_mu = max(-dot(ray, up), 0.0);
  float footprint = eye_distance * pixel_angle * inversesqrt(max(eye_mu, 0.01));

  // Waves too small to see roughen the glint instead. The longest wave train models wind gusts.
  vec3 slope = vec3(0.0);
  float variance = 0.002;
  float crest = 0.0;
  float steepness = wave_steepness * mix(1.0, 0.4, water.inland);  // The wind has less fetch.
  for (int i = wave_trains - 1; i >= 0; --i) {
    float repeats = footprint / wave_origins[i].w;
    if (i < wave_trains - 1) variance += 0.012 * smoothstep(0.002, 0.03, repeats);
    if (repeats > 0.1) continue;
    vec3 point = wave_origins[i].xyz + position / wave_origins[i].w;
    // Two trains that cross, so that crests rise and fall as they run.
    Detail waves = triplanar(wave_pattern, vec4(0.5), point + wave_drifts[i], up, repeats, 0.1);
    for (bool crossed = i < wave_trains - 1; crossed; crossed = false) {
      Detail other = triplanar(wave_pattern, vec4(0.5), point - wave_drifts[i].zxy + 0.37, up, repeats, 0.1);
      waves = Detail(0.8 * waves.color + 0.6 * other.color, 0.8 * waves.slope + 0.6 * other.slope);
    }
    float fade = 1.0 - smoothstep(0.03, 0.1, repeats);
    if (i == wave_trains - 1) {
      steepness *= max(1.0 + 2.0 * fade * waves.color.r, 0.2);
    } else {
      // A swell is gentler than the chop on it, and sheltered water has almost none.
      slope += fade * waves.slope / (1.0 + float(i) * (1.0 + 4.0 * water.inland));
      crest += fade * waves.color.a;
    }
  }
  variance = variance * steepness * steepness + 1e-4;
  vec3 normal = tilt(up, 0.25 * steepness * slope);

  float altitude = water.level - air_base;
  float sun_mu = dot(up, to_sun);
  vec3 sun = exposed * land.a * sunlight_at(altitude, sun_mu);
  vec3 daylight = sun * max(sun_mu, 0.0) + exposed * (sky_light_at(altitude, sun_mu) + night_light);

  const float refractive_index = 1.333;
  vec3 downward = water.inland > 0.0 ? ray - up * max(dot(ray, up), 0.0) : ray;
  float eye_path = depth / -dot(refract(downward, up, 1.0 / refractive_index), up);
  // Silt hides a river's bed sooner than the sea would, whatever the clarity.
  float silt = water.inland * 0.9 * (1.0 - exp(-1.5 * depth));
  vec3 passed = exp(-water_extinction * (depth + eye_path) - silt);
  vec3 body = mix(water_albedo / pi * daylight, land.rgb, passed);

  // At grazing angles, the facets that lean toward the eye mask the others.
  float lean = 0.8 * sqrt(variance) * (1.0 - eye_mu);
  vec3 seen_normal = normalize(normal - ray * lean);
  vec3 mirrored = reflect(ray, seen_normal);
  mirrored = normalize(mirrored + up * max(0.01 - dot(mirrored, up), 0.0));
  vec3 reflection = exposed * march_air(altitude, up, mirrored, to_sun, 1e30, 6).radiance;
  vec4 shore =
      mirrored_land(position, normalize(mix(reflect(ray, up), mirrored, 0.5)), water.level);
  reflection = mix(reflection, shore.rgb, shore.a / (1.0 + 12.0 * variance));

  vec3 color = mix(body, reflection, fresnel(-dot(ray, seen_normal)));
  color += sun * glint(normal, -ray, variance);
  float foam = smoothstep(0.0, 0.25, crest + 0.2 - 1.2 * depth) * min(wave_steepness, 1.0);
  foam *= 1.0 - water.inland;
  color = mix(color, 0.7 / pi * daylight, 0.5 * foam / max(footprint, 1.0));
  return mix(land.rgb, color, water.cover * smoothstep(0.0, 0.08, depth));
}

#endif
