#version 450 core
#extension GL_GOOGLE_include_directive : require
// Paints one built-in texture; PATTERN names its function. Each returns a factor on the rules'
// colour, about 1, and a height in repeats. A near pattern is designed for a repeat of 3 m, and a
// far one for 48 m and 768 m.

#include "tiling_noise.glsl"

#ifndef PATTERN
#define PATTERN rock_near
#endif

layout(location = 0) in vec2 screen_uv;
layout(location = 0) out vec4 painted;

const vec3 dry = vec3(0.4, 0.14, 0.12);    // Toward straw, from green.
const vec3 rusty = vec3(0.2, 0.0, -0.25);  // Toward ochre, from grey.

vec2 warped(vec2 uv, float cells, float amount, int seed) {
  return uv + amount * vec2(tiling_fbm(uv, cells, 4, 0.55, seed),
                            tiling_fbm(uv, cells, 4, 0.55, seed + 1));
}

vec4 grass_near(vec2 uv) {
  // The highest of several layers of blades, each lying its own way.
  float top = 0.0;
  float tone = 0.5;
  for (int layer = 0; layer < 5; ++layer) {
    Cell blade = tiling_cells(uv, vec2(29 + 6 * layer), 10 + layer);
    vec2 along = normalize(blade.random.xy - 0.499);
    float across = abs(dot(blade.offset, vec2(along.y, -along.x)));
    float rise = 0.6 + 0.7 * dot(blade.offset, along);
    float height = rise * (1.0 - smoothstep(0.04, 0.16, across));
    if (height > top) tone = blade.random.z;
    top = max(top, height);
  }
  float tufts = tiling_fbm(uv, 9.0, 3, 0.6, 2);
  float straw = 0.5 * tiling_fbm(uv, 4.0, 4, 0.7, 3) + 1.6 * pow(tone, 5.0) - 0.2;
  return vec4((0.4 + 1.2 * top) * (1.0 + 0.25 * tufts) * (1.0 + straw * dry),
              0.0025 * top + 0.005 * tufts);
}

vec4 grass_far(vec2 uv) {
  vec2 bent = warped(uv, 6.0, 0.025, 4);
  float lush = tiling_fbm(bent, 4.0, 7, 0.72, 6);
  float straw = tiling_fbm(bent, 5.0, 6, 0.7, 7);
  float shrubs = tiling_domes(bent, 90.0, smoothstep(0.1, 0.9, -lush), 8).x;
  return vec4((1.0 + 0.2 * lush) * (1.0 + 0.45 * straw * dry) * (1.0 - 0.55 * shrubs),
              0.003 * tiling_fbm(uv, 8.0, 6, 0.58, 9) + 0.0012 * shrubs);
}

// Tilted blocks of three sizes, split by cracks that come and go.
vec4 rock(vec2 uv, float cracked, int seed) {
  vec2 bent = warped(uv, 5.0, 0.022, seed);
  float height = 0.014 * tiling_fractal(bent, vec2(5.0), 7, 0.56, 1.0, seed + 2);
  // On a wall these are beds that run across, and stains that run down.
  float beds = tiling_fractal(bent, vec2(2.0, 14.0), 4, 0.8, 0.0, seed + 8);
  float stains = tiling_fractal(uv, vec2(20.0, 3.0), 4, 0.8, 0.0, seed + 9);
  float shade = exp(0.2 * tiling_fbm(uv, 6.0, 7, 0.85, seed + 3) + 0.16 * beds + 0.14 * stains);
  height += 0.002 * beds;
  vec2 cells = vec2(4.0, 7.0);
  for (int i = 0; i < 3; ++i, cells = 3.0 * cells - 1.0) {
    Cell block = tiling_cells(bent, cells, seed + i);
    float open = smoothstep(-0.1, 0.6, tiling_noise(uv, cells, seed + 5 + i));
    float crack = open * (1.0 - smoothstep(0.0, 0.03 + 0.003 * cells.y, block.gap));
    float face = dot(block.offset, block.random.xy - 0.5) * smoothstep(0.0, 0.12, block.gap);
    height += (0.45 * face - 0.03 * crack) / cells.y;
    shade *= (0.88 + 0.24 * block.random.z) * (1.0 - cracked * crack);
  }
  return vec4(shade * (1.0 + 0.35 * tiling_fbm(bent, 3.0, 5, 0.7, seed + 4) * rusty), height);
}

vec4 rock_near(vec2 uv) {
  return rock(uv, 0.5, 20);
}

vec4 rock_far(vec2 uv) {
  return rock(uv, 0.5, 30);
}

vec4 sand_near(vec2 uv) {
  float phase = 22.0 * uv.x + 7.0 * uv.y + 1.1 * tiling_fbm(uv, 5.0, 3, 0.4, 40);
  float ripple = sin(6.2831853 * phase + 0.6 * sin(6.2831853 * phase));
  ripple *= 0.6 + 0.5 * tiling_noise(uv, vec2(4.0), 41);
  float grains = tiling_fbm(uv, 128.0, 2, 1.0, 42);
  return vec4(vec3(1.0 + 0.12 * grains + 0.03 * ripple), 0.0008 * ripple + 0.00015 * grains);
}

vec4 sand_far(vec2 uv) {
  float drifts = tiling_fractal(warped(uv, 4.0, 0.02, 43), vec2(12.0, 5.0), 5, 0.5, 1.0, 45);
  return vec4(1.0 + tiling_fbm(uv, 4.0, 6, 0.7, 46) * (0.05 + 0.1 * rusty), 0.0013 * drifts);
}

vec4 snow_near(vec2 uv) {
  float crust = tiling_fractal(warped(uv, 4.0, 0.02, 50), vec2(4.0, 9.0), 6, 0.5, 0.6, 52);
  float grains = tiling_fbm(uv, 128.0, 2, 1.0, 53);
  return vec4(vec3(1.0 + 0.03 * grains), 0.004 * crust + 0.00012 * grains);
}

vec4 snow_far(vec2 uv) {
  float drifts = tiling_fractal(warped(uv, 4.0, 0.03, 54), vec2(5.0, 8.0), 6, 0.48, 0.7, 56);
  return vec4(vec3(1.0 + 0.025 * tiling_fbm(uv, 5.0, 5, 0.7, 57)), 0.003 * drifts);
}

// Soil strewn with stones of three sizes.
vec4 dirt(vec2 uv, float stony, int seed) {
  float lumps = tiling_fbm(uv, 6.0, 7, 0.62, seed);
  vec3 shade = (1.0 + 0.17 * tiling_fbm(uv, 4.0, 8, 0.85, seed + 1)) * (1.0 + 0.2 * lumps * rusty);
  float height = 0.004 * lumps;
  vec2 bent = warped(uv, 24.0, 0.004, seed + 2);
  float share = stony * (0.2 + 0.25 * tiling_noise(uv, vec2(5.0), seed + 4));
  for (float cells = 17.0; cells < 150.0; cells *= 2.7, share *= 1.8) {
    vec2 stone = tiling_domes(bent, floor(cells), share, seed + int(cells));
    shade *= mix(1.0, 0.7 + 0.75 * stone.y, smoothstep(0.0, 0.2, stone.x));
    height += 0.25 * stone.x / cells;
  }
  return vec4(shade, height);
}

vec4 dirt_near(vec2 uv) {
  return dirt(uv, 1.0, 60);
}

vec4 dirt_far(vec2 uv) {
  return dirt(uv, 0.15, 70);
}

vec4 dirt_wide(vec2 uv) {
  return dirt(uv, 0.0, 74) * vec4(1.0, 1.0, 1.0, 0.6);
}

// Crowns about 8 m across at the largest repeat, with shade between them.
vec4 forest_far(vec2 uv) {
  Cell tree = tiling_cells(uv, vec2(96.0), 80);
  float stand = tiling_fbm(uv, 6.0, 5, 0.7, 81);
  float crown = max(1.0 - length(tree.offset) / (0.55 + 0.35 * tree.random.x), 0.0);
  float tall = 0.6 + 0.8 * tree.random.y;
  float kind = tree.random.z - 0.5 + 0.7 * tiling_fbm(uv, 5.0, 4, 0.7, 82);
  return vec4((0.35 + 1.7 * crown * tall) * (1.0 + 0.22 * stand) * (1.0 + 0.6 * kind * dry),
              0.005 * crown * tall + 0.002 * stand);
}

// Broad changes of soil and damp, for any material from far away.
vec4 mottle(vec2 uv) {
  float tone = tiling_fbm(uv, 5.0, 7, 0.78, 84);
  float warmth = tiling_fbm(uv, 4.0, 6, 0.72, 85);
  return vec4(exp(0.2 * tone + 0.35 * warmth * dry), 0.0002 * tone);
}

// Here the colour channels hold the strength of the wind.
vec4 waves(vec2 uv) {
  vec2 bent = warped(uv, 6.0, 0.012, 90);
  float height = tiling_fractal(bent, vec2(5.0, 11.0), 5, 0.5, 0.25, 92);
  return vec4(vec3(1.0 + 0.4 * tiling_fbm(bent, 3.0, 5, 0.6, 93)), 0.013 * height);
}

void main() {
  painted = PATTERN(screen_uv);
}
