#version 450 core
// A box of voxels, traced cell by cell (Amanatides and Woo, "A Fast Voxel Traversal Algorithm",
// 1987). Lengths are in voxels from the box's lowest corner. A cut only shrinks the box.
#extension GL_GOOGLE_include_directive : require

#include "color.glsl"
#include "hash.glsl"
#include "texture_units.glsl"

#ifndef SAMPLES
#define SAMPLES 1  // Along each side of a pixel.
#endif

layout(binding = inputs_unit) uniform usampler3D voxels;
layout(binding = inputs_unit + 1) uniform sampler2D palette;
layout(location = 0) uniform vec3 shown_size;
layout(location = 1) uniform vec3 eye;
layout(location = 2) uniform vec3 to_sun;
layout(location = 3) uniform vec2 pixel_size;
layout(location = 4) uniform float exposure;
// Its columns are half the picture's width, half its height, and forward.
layout(location = 5) uniform mat3 view_axes;

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 picture;

const uint water = 1u;

struct Hit {
  uint material;  // 0 if no solid was met.
  ivec3 cell;
  vec3 normal;
  float distance;
  float wet;  // The distance travelled through water.
};

bool is_shown(ivec3 cell) {
  return all(greaterThanEqual(cell, ivec3(0))) && all(lessThan(cell, ivec3(shown_size)));
}

float solidity(ivec3 cell) {
  return is_shown(cell) && texelFetch(voxels, cell, 0).r > water ? 1.0 : 0.0;
}

vec3 color_of(uint material) {
  return texelFetch(palette, ivec2(material, 0), 0).rgb;
}

vec3 least_axis(vec3 v) {
  return v.x <= min(v.y, v.z) ? vec3(1, 0, 0) : v.y <= v.z ? vec3(0, 1, 0) : vec3(0, 0, 1);
}

// A ray that `sees_out` passes through the solid that it starts in.
Hit trace(vec3 from, vec3 direction, float reach, bool sees_out) {
  direction = mix(direction, vec3(1e-6), lessThan(abs(direction), vec3(1e-6)));
  vec3 steps = sign(direction);
  vec3 entries = (step(direction, vec3(0)) * shown_size - from) / direction;
  vec3 face = least_axis(-entries);
  float entry = dot(entries, face);
  vec3 start = from + direction * max(entry, 0.0);

  Hit hit = Hit(0u, ivec3(floor(start - face * steps * (entry > 0.0 ? -0.5 : 0.0))),
                -face * steps, max(entry, 0.0), 0.0);
  vec3 exits = (vec3(hit.cell) + step(vec3(0), direction) - from) / direction;
  bool is_buried = sees_out && entry <= 0.0;
  while (is_shown(hit.cell) && hit.distance < reach) {
    uint material = texelFetch(voxels, hit.cell, 0).r;
    is_buried = is_buried && material > water;
    if (material > water && !is_buried) {
      hit.material = material;
      break;
    }
    face = least_axis(exits);
    float exit = dot(exits, face);
    if (material == water) hit.wet += exit - hit.distance;
    hit.cell += ivec3(face * steps);
    hit.normal = -face * steps;
    hit.distance = exit;
    exits += face / abs(direction);
  }
  return hit;
}

// Ambient occlusion at a point on a face, from the eight voxels around the one in front of it.
float corner_light(Hit hit, vec3 point) {
  ivec3 front = hit.cell + ivec3(hit.normal);
  ivec3 across = ivec3(abs(hit.normal.yzx));
  ivec3 along = ivec3(abs(hit.normal.zxy));
  vec2 offset = vec2(dot(fract(point), vec3(across)), dot(fract(point), vec3(along))) - 0.5;
  across *= int(sign(offset.x));
  along *= int(sign(offset.y));
  vec2 sides = vec2(solidity(front + across), solidity(front + along)) * abs(offset);
  float corner = solidity(front + across + along) * abs(offset.x * offset.y);
  return 1.0 - 0.7 * (sides.x + sides.y) - 0.7 * corner;
}

// The fraction of a few long rays that escape. It makes caves darker than the cut around them.
float openness(vec3 point, vec3 normal, int sample_index) {
  const int rays = SAMPLES == 1 ? 4 : 3;
  const int all_rays = rays * SAMPLES * SAMPLES;
  float open = 0.0;
  for (int ray = 0; ray < rays; ++ray) {
    float index = float(ray * SAMPLES * SAMPLES + sample_index);
    float radius = sqrt((index + 0.5) / float(all_rays)) * 0.95;
    vec2 disc = radius * vec2(cos(2.39996 * index), sin(2.39996 * index));
    vec3 direction = normal * sqrt(1.0 - radius * radius) + normal.yzx * disc.x + normal.zxy * disc.y;
    Hit hit = trace(point, normalize(direction + vec3(0, 0.5, 0)), 32.0, false);
    open += hit.material == 0u ? 1.0 : 0.4 * hit.distance / 32.0;
  }
  return open / float(rays);
}

vec3 shade(Hit hit, vec3 direction, int sample_index) {
  vec3 point = eye + direction * hit.distance + hit.normal * 0.01;
  float grain = random3(hit.cell).x;
  float facing = max(dot(hit.normal, to_sun), 0.0) * step(0.0, to_sun.y);
  if (facing > 0.0 && trace(point, to_sun, 1e9, false).material != 0u) facing = 0.0;
  // A wall of the box or of the cut is a cross-section, so it is lit from every side.
  bool is_section = !is_shown(hit.cell + ivec3(hit.normal));
  float sky = is_section ? 1.0 + 0.12 * hit.normal.z
                         : (0.1 + 0.8 * openness(point, hit.normal, sample_index)) *
                               corner_light(hit, point);
  vec3 light = vec3(0.6, 0.64, 0.72) * sky + vec3(1.0, 0.9, 0.74) * facing * (is_section ? 0.4 : 1.0);
  return color_of(hit.material) * (0.92 + 0.16 * grain) * light;
}

vec3 look(vec2 uv, int sample_index) {
  vec3 direction = normalize(view_axes * vec3(2.0 * uv - 1.0, 1.0));
  Hit hit = trace(eye, direction, 1e9, true);
  vec3 color = hit.material != 0u ? shade(hit, direction, sample_index)
                                  : mix(vec3(0.02, 0.024, 0.034), vec3(0.06, 0.08, 0.12), uv.y);
  float murk = hit.wet > 0.0 ? 1.0 - 0.4 * exp(-hit.wet / 12.0) : 0.0;
  return mix(color, color_of(water), murk);
}

void main() {
  vec3 sum = vec3(0);
  for (int index = 0; index < SAMPLES * SAMPLES; ++index) {
    vec2 offset = (vec2(index % SAMPLES, index / SAMPLES) + 0.5) / float(SAMPLES) - 0.5;
    sum += look(screen_uv + offset * pixel_size, index);
  }
  picture = vec4(to_srgb(tone_map(sum * exposure / float(SAMPLES * SAMPLES))), 1.0);
}
