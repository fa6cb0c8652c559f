// Noise that repeats over the unit square, for making textures. `cells` counts lattice cells.
#ifndef TILING_NOISE_GLSL
#define TILING_NOISE_GLSL

#include "hash.glsl"

vec3 cell_random(vec2 cell, vec2 cells, int seed) {
  return random3(ivec3(cell - cells * floor((cell + 0.5) / cells), seed));
}

// Gradient noise, from about -1 to 1.
float tiling_noise(vec2 uv, vec2 cells, int seed) {
  vec2 point = uv * cells + random3(ivec3(seed)).xy;
  vec2 cell = floor(point);
  vec2 f = point - cell;
  vec4 corners;
  for (int i = 0; i < 4; ++i) {
    vec2 corner = vec2(i & 1, i >> 1);
    corners[i] = dot(cell_random(cell + corner, cells, seed).xy - 0.5, f - corner);
  }
  vec2 fade = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
  vec2 rows = mix(corners.xz, corners.yw, fade.x);
  return 4.0 * mix(rows.x, rows.y, fade.y);
}

// With `ridged` 1, each octave is folded into sharp crests.
float tiling_fractal(vec2 uv, vec2 cells, int octaves, float persistence, float ridged, int seed) {
  float sum = 0.0;
  float power = 0.0;
  float amplitude = 1.0;
  for (int i = 0; i < octaves; ++i) {
    float value = tiling_noise(uv, cells, 16 * seed + i);
    sum += amplitude * mix(value, 0.6 - 1.7 * abs(value), ridged);
    power += amplitude * amplitude;
    amplitude *= persistence;
    cells *= 2.0;
  }
  return sum * inversesqrt(power);
}

float tiling_fbm(vec2 uv, float cells, int octaves, float persistence, int seed) {
  return tiling_fractal(uv, vec2(cells), octaves, persistence, 0.0, seed);
}

struct Cell {
  vec2 offset;  // From the nearest point, in cells.
  float gap;    // How much further the second nearest is: 0 on a border.
  vec3 random;
};

Cell tiling_cells(vec2 uv, vec2 cells, int seed) {
  vec2 point = uv * cells;
  Cell nearest = Cell(vec2(9.0), 0.0, vec3(0.0));
  float second = 9.0;
  for (int i = 0; i < 9; ++i) {
    vec2 cell = floor(point) + vec2(i % 3 - 1, i / 3 - 1);
    vec3 random = cell_random(cell, cells, seed);
    vec2 offset = point - cell - random.xy;
    second = min(second, max(length(offset), length(nearest.offset)));
    if (length(offset) < length(nearest.offset)) nearest = Cell(offset, 0.0, fract(random * 61.0));
  }
  nearest.gap = second - length(nearest.offset);
  return nearest;
}

// Domes of random sizes in a share of the cells. Returns the height from 0 to 1, and a random tone.
vec2 tiling_domes(vec2 uv, float cells, float share, int seed) {
  Cell cell = tiling_cells(uv, vec2(cells), seed);
  float radius = 0.2 + 0.35 * cell.random.x;
  float inside = max(1.0 - dot(cell.offset, cell.offset) / (radius * radius), 0.0);
  float dome = sqrt(inside) * smoothstep(0.0, 0.15, cell.gap) * radius / 0.55;
  return vec2(cell.random.y < share ? dome : 0.0, cell.random.z);
}

#endif
