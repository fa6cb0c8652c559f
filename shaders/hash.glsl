// Integer hashes, which give the same bits on every GPU.
#ifndef HASH_GLSL
#define HASH_GLSL

// Three numbers from 0 to 1. "pcg3d" of Jarzynski and Olano, "Hash Functions for GPU Rendering".
vec3 random3(ivec3 cell) {
  uvec3 v = uvec3(cell) * 1664525u + 1013904223u;
  v.x += v.y * v.z;
  v.y += v.z * v.x;
  v.z += v.x * v.y;
  v ^= v >> 16u;
  v.x += v.y * v.z;
  v.y += v.z * v.x;
  v.z += v.x * v.y;
  return vec3(ivec3(v >> 8u)) / 16777216.0;
}

// From 0 to 1, and far apart in neighbouring pixels: Jimenez's interleaved gradient noise.
float pixel_noise(vec2 pixel) {
  return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

#endif
