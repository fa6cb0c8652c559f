#version 450 core
#extension GL_GOOGLE_include_directive : require
// Places a vertex of a model of scatter.

#include "instance.glsl"

layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec3 vertex_color;
layout(location = 3) in vec2 vertex_uv;

layout(location = 0) out vec4 position_and_height;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec3 color;
layout(location = 3) out vec2 uv;

void main() {
  mat3 axes = instance_axes();
  vec3 position = instance_position() + axes * vertex_position * instance_scale;
  position_and_height = vec4(position, height_of(position));
  normal = axes * vertex_normal;
  color = vertex_color * instance_tint();
  uv = vertex_uv;
  gl_Position = relative_to_clip * vec4(position, 1.0);
}
