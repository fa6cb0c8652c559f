#version 450 core
// One triangle that covers the viewport.

layout(location = 0) out vec2 screen_uv;

void main() {
  screen_uv = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = vec4(2.0 * screen_uv - 1.0, 0.0, 1.0);
}
