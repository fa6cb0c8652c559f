// Triplanar texture bombing: maps a texture onto any surface with no stretch or visible repeat.
#ifndef BOMBING_GLSL
#define BOMBING_GLSL

#include "hash.glsl"
#include "texture_units.glsl"

// Each pattern is two layers: colour with height, then slope.
layout(binding = patterns_unit) uniform sampler2DArray patterns;

// The bombing's period, in repeats of the texture. The host passes the camera's position modulo
// this, so texture coordinates stay small anywhere on a planet.
const int bombing_period = 256;

struct Detail {
  vec4 color;  // Minus the pattern's mean. Alpha is the height.
  vec3 slope;  // The gradient of the height, in world axes.
};

// Keeps the two largest of three weights, each less the third so that they change smoothly.
// They are scaled to keep the contrast of a blend: Heitz and Neyret, "High-Performance By-Example
// Noise" (2018).
void keep_two(vec3 weights, out ivec2 index, out vec2 kept) {
  float least = min(weights.x, min(weights.y, weights.z));
  float most = max(weights.x, max(weights.y, weights.z));
  index.x = weights.x == most ? 0 : (weights.y == most ? 1 : 2);
  int next = (index.x + 1) % 3;
  int last = (index.x + 2) % 3;
  index.y = weights[next] >= weights[last] ? next : last;
  float ratio = (weights[index.y] - least) / max(most - least, 1e-6);
  kept = normalize(vec2(1.0, max(2.0 * ratio - 1.0, 0.0)));
}

// Each corner of a triangular grid shifts and rotates the pattern at random, by up to `turning` of
// a full turn: 0 for a pattern with a grain. Returns the colour, and sets `slope`.
vec4 bomb(int pattern, vec4 mean, vec2 uv, float level, float turning, out vec2 slope) {
  vec2 skewed = vec2(uv.x + 0.5 * uv.y, uv.y) * 2.0;
  ivec2 cell = ivec2(floor(skewed));
  vec2 within = fract(skewed);
  ivec2 middle = within.x > within.y ? ivec2(1, 0) : ivec2(0, 1);
  vec2 sorted = vec2(max(within.x, within.y), min(within.x, within.y));
  ivec2 index;
  vec2 weights;
  keep_two(vec3(1.0 - sorted.x, sorted.x - sorted.y, sorted.y), index, weights);

  vec4 color = vec4(0.0);
  slope = vec2(0.0);
  for (int i = 0; i < (weights.y > 0.0 ? 2 : 1); ++i) {
    int which = i == 0 ? index.x : index.y;
    float weight = i == 0 ? weights.x : weights.y;
    ivec2 corner = which == 1 ? middle : ivec2(which / 2);
    vec3 random = random3(ivec3((cell + corner) & (bombing_period - 1), pattern));
    float angle = 6.2831853 * turning * (random.z - 0.5);
    mat2 turn = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
    vec2 from_corner = 0.5 * (within - vec2(corner));
    vec2 at = turn * vec2(from_corner.x - 0.5 * from_corner.y, from_corner.y) + random.xy;
    color += weight * (textureLod(patterns, vec3(at, 2 * pattern), level) - mean);
    vec2 stored = textureLod(patterns, vec3(at, 2 * pattern + 1), level).xy;
    slope += weight * ((stored - 128.0 / 255.0) * 4.0 * turn);
  }
  return color;
}

// Projects along the two world axes nearest to the normal. `point` and `footprint` are in repeats.
Detail triplanar(int pattern, vec4 mean, vec3 point, vec3 normal, float footprint, float turning) {
  float level = log2(footprint * float(textureSize(patterns, 0).x));
  ivec2 index;
  vec2 weights;
  keep_two(normal * normal, index, weights);

  Detail detail = Detail(vec4(0.0), vec3(0.0));
  for (int i = 0; i < (weights.y > 0.0 ? 2 : 1); ++i) {
    int axis = i == 0 ? index.x : index.y;
    float weight = i == 0 ? weights.x : weights.y;
    // On a wall the picture's rows run downward, and on level ground southward.
    vec3 across = axis == 0 ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0);
    vec3 down = axis == 1 ? vec3(0.0, 0.0, 1.0) : vec3(0.0, -1.0, 0.0);
    vec2 slope;
    vec2 uv = vec2(dot(point, across), dot(point, down));
    detail.color += weight * bomb(pattern, mean, uv, level, turning, slope);
    detail.slope += weight * (across * slope.x + down * slope.y);
  }
  return detail;
}

// Bump mapping: perturbs `normal` by the gradient of a height above the surface.
vec3 tilt(vec3 normal, vec3 slope) {
  return normalize(normal - (slope - normal * dot(slope, normal)));
}

#endif
