#version 450 core
#extension GL_GOOGLE_include_directive : require
// An impostor. Its texels are multiplied by their cover, so that they filter correctly.

#include "hash.glsl"
#include "model_buffers.glsl"
#include "texture_units.glsl"

layout(location = 0) in vec4 position_and_height;
layout(location = 1) in vec2 uv;
layout(location = 2) flat in vec4 tint_and_depth;
layout(location = 3) flat in vec3 ahead;
layout(location = 4) flat in vec3 up;

layout(binding = impostors_unit) uniform sampler2D impostor_colors;
layout(binding = impostors_unit + 1) uniform sampler2D impostor_normals;
uniform float foliage;

void main() {
  vec4 color = texture(impostor_colors, uv);
  vec4 normal = texture(impostor_normals, uv);
  // A fixed threshold would thin a distant crown out.
  if (color.a < 0.12 + 0.6 * fract(pixel_noise(gl_FragCoord.xy) + 17.0 * ahead.x)) discard;
  write_model(color.rgb / color.a * tint_and_depth.rgb, foliage,
              mat3(ahead, up, cross(ahead, up)) * normal.xyz + 1e-3 * up,
              length(position_and_height.xyz) - normal.w / color.a * tint_and_depth.w,
              position_and_height.w);
}
