// What the depth buffer holds. Reversed depth is the near distance over the distance along the
// view, which a float keeps to seven digits at any range. With LOGARITHMIC_DEPTH defined it holds
// the logarithm of that, which suits a fixed-point buffer too. Either way nearer is greater.
#ifndef TERRAIN_DEPTH_GLSL
#define TERRAIN_DEPTH_GLSL

// Logarithmic depth reaches 0 after this many doublings of the near distance.
const float depth_doublings = 48.0;

float depth_from_reversed(float reversed) {
#ifdef LOGARITHMIC_DEPTH
  return 1.0 + log2(reversed) / depth_doublings;
#else
  return reversed;
#endif
}

// Every fragment shader of the camera's view calls this once. Reversed depth needs no write, and so
// keeps the early depth test.
void write_depth() {
#ifdef LOGARITHMIC_DEPTH
  gl_FragDepth = depth_from_reversed(gl_FragCoord.z);
#endif
}

#endif
