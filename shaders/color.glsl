// Tone mapping, and linear light to sRGB.
#ifndef COLOR_GLSL
#define COLOR_GLSL

float luminance(vec3 color) {
  return dot(color, vec3(0.2126, 0.7152, 0.0722));
}

vec3 to_srgb(vec3 color) {
  return mix(1.055 * pow(color, vec3(1.0 / 2.4)) - 0.055, color * 12.92,
             lessThan(color, vec3(0.0031308)));
}

// A filmic curve: more contrast in the shade, and highlights that roll off toward white.
vec3 tone_map(vec3 exposed) {
  const float contrast = 1.35;
  const float middle_gray = 0.18;
  // Film's layers overlap, so that even a pure colour turns white when bright enough.
  vec3 dyed = pow(mix(exposed, vec3(luminance(exposed)), 0.04) / middle_gray + 1e-6, vec3(contrast));
  return min(1.03 * dyed / (dyed + 1.0 / middle_gray - 1.0), 1.0);
}

#endif
