#version 450 core
#extension GL_GOOGLE_include_directive : require
// A model of scatter. With BAKES_IMPOSTOR defined, it writes the texels that "impostor.frag" reads.

#include "texture_units.glsl"

layout(location = 0) in vec4 position_and_height;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 color;
layout(location = 3) in vec2 uv;

layout(binding = model_image_unit) uniform sampler2D image;
uniform bool has_image;
uniform float alpha_cutoff;
uniform float foliage;

#ifdef BAKES_IMPOSTOR
layout(location = 0) out vec4 color_and_cover;
layout(location = 1) out vec4 normal_and_depth;
#else
#include "model_buffers.glsl"
#endif

void main() {
  vec4 texel = has_image ? texture(image, uv) : vec4(1.0);
  if (texel.a < alpha_cutoff) discard;
#ifdef BAKES_IMPOSTOR
  color_and_cover = vec4(color * texel.rgb, 1.0);
  normal_and_depth = vec4(normalize(normal), 2.0 * gl_FragCoord.z - 1.0);
#else
  write_model(color * texel.rgb, foliage, normal, length(position_and_height.xyz), position_and_height.w);
#endif
}
