#version 450 core
#extension GL_GOOGLE_include_directive : require
// Paints the weather map that "clouds.glsl" reads: a noise, wound up by cyclones, thicker where the
// climate rains and thinner where air sinks.

#include "hash.glsl"
#include "texture_units.glsl"

layout(binding = inputs_unit) uniform sampler2D log_rain;  // In binary logarithms of millimetres.
uniform bool has_climate;
uniform bool is_sphere;
uniform mat3 map_to_climate;
uniform float cover_bias;
uniform int seed;

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 weather;

// Gradient noise with a deviation of about 1.
float weather_noise(vec3 point) {
  vec3 cell = floor(point);
  vec3 f = point - cell;
  vec3 fade = f * f * (3.0 - 2.0 * f);
  float sum = 0.0;
  for (int i = 0; i < 8; ++i) {
    vec3 corner = vec3(i & 1, i >> 1 & 1, i >> 2);
    vec3 weight = mix(1.0 - fade, fade, corner);
    sum += weight.x * weight.y * weight.z * dot(random3(ivec3(cell + corner) + seed) - 0.5, f - corner);
  }
  return 11.0 * sum;
}

// Winds a direction around each storm: anticlockwise in the north. `storminess` peaks at their eyes.
vec3 wind_up(vec3 direction, out float storminess) {
  storminess = 0.0;
  for (int i = 0; i < 22; ++i) {
    vec3 random = random3(ivec3(i, seed, 7));
    bool is_tropical = i >= 19;
    float side = i % 2 == 0 ? 1.0 : -1.0;
    float latitude = side * radians(is_tropical ? 13.0 + 9.0 * random.x : 40.0 + 26.0 * random.x);
    float longitude = 0.331 * float(i) + (is_tropical ? 6.0 : 0.4) * random.y;
    vec3 eye = vec3(cos(latitude) * sin(longitude), sin(latitude), cos(latitude) * cos(longitude));
    float radius = is_tropical ? 0.045 : 0.11 + 0.08 * random.z;
    float away = distance(direction, eye) / radius;
    float angle = -side * (is_tropical ? 6.0 : 2.6 + 1.6 * random.y) / (1.0 + away * away * (1.0 + 0.4 * away));
    vec3 level = direction - eye * dot(direction, eye);
    direction += level * (cos(angle) - 1.0) + cross(eye, level) * sin(angle);
    storminess += (is_tropical ? 2.6 : 0.5) * exp(-away * away);
  }
  return direction;
}

void main() {
  vec3 direction = vec3(0.1 * screen_uv.x, 0.7, 0.1 * screen_uv.y);
  vec3 wound = direction;
  float storminess = 0.0;
  float belts = 0.0;
  float frontal = 0.0;
  if (is_sphere) {
    float longitude = 6.2831853 * (screen_uv.x - 0.5);
    float polar = 3.1415927 * screen_uv.y;
    direction = vec3(sin(polar) * sin(longitude), cos(polar), sin(polar) * cos(longitude));
    wound = wind_up(direction, storminess);
    float latitude = abs(degrees(asin(direction.y)) - 3.0 + 3.0 * weather_noise(2.5 * direction));
    frontal = smoothstep(22.0, 42.0, latitude);
    belts = 0.55 * exp(-latitude * latitude / 40.0) - 0.4 + frontal * (0.75 - 0.6 * smoothstep(62.0, 80.0, latitude));
    // The westerlies drag each front's poleward end east.
    float drag = -0.55 * frontal * abs(wound.y);
    wound.xz = mat2(cos(drag), -sin(drag), sin(drag), cos(drag)) * wound.xz;
  }

  float large = weather_noise(vec3(3.6, 5.5, 3.6) * wound);
  float sum = mix(0.3, 0.6, frontal) * large;
  float front = frontal * smoothstep(0.75, 0.0, abs(weather_noise(vec3(2.8, 3.6, 2.8) * wound + 9.0)));
  float frequency = 10.0;
  for (int octave = 0; octave < 5; ++octave, frequency *= 2.13) {
    // Fine detail forms where it is, and so is wound up less.
    vec3 point = mix(wound, direction, 0.2 + 0.18 * float(octave));
    sum += (0.42 - 0.04 * float(octave)) * (1.0 - 0.4 * front) * weather_noise(frequency * point + 0.06 * sum);
  }
  float wetness = 0.0;
  if (has_climate) {
    float doublings = textureLod(log_rain, (map_to_climate * vec3(screen_uv, 1.0)).xy, 0.0).r - 10.3;
    wetness = 0.42 * clamp(doublings, -4.0, 0.3);
  }
  float sheets = clamp(0.8 * front + 0.3 * frontal * large + 0.5 * storminess, 0.0, 1.0);
  float cloudy = cover_bias + belts + wetness + storminess + 0.75 * front;
  // Around a plane's origin, the cover is what the recipe asks for.
  float swing = is_sphere ? 1.0 : 0.5 * smoothstep(0.05, 0.3, distance(screen_uv, vec2(0.5)));
  weather = vec4(cloudy + sum * swing, sheets, 0.0, 0.0);
}
