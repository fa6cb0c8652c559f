#version 450 core
#extension GL_GOOGLE_include_directive : require
// A quad that shows the nearest of a model's baked views, turned toward the eye or the sun.

#include "instance.glsl"

const vec2 views = vec2(8.0, 5.0);  // Around the model, and from level to straight above.

uniform vec3 model_bounds;  // The middle of its height, half of that height, and its radius.
uniform vec3 reaches;       // It is a mesh within the first, and thins out between the other two.
uniform vec4 to_viewer;     // The sun's direction with w = 1, or else 0 for the camera.

layout(location = 0) out vec4 position_and_height;
layout(location = 1) out vec2 uv;
layout(location = 2) flat out vec4 tint_and_depth;  // Metres at a baked depth of 1.
layout(location = 3) flat out vec3 ahead;
layout(location = 4) flat out vec3 up;

void main() {
  float eye_distance = length(instance_position());
  float chance = tint_and_chance.a;
  // Each changes at its own distance, so that there is no ring. The meshes overlap a little.
  float shown = (chance - (eye_distance - reaches.y) / (reaches.z - reaches.y)) * 12.0;
  if (shown <= 0.0 || eye_distance < 0.995 * reaches.x * instance_scale * (0.7 + 0.6 * chance)) {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    return;
  }
  float scale = instance_scale * sqrt(min(shown, 1.0));
  mat3 axes = instance_axes();
  vec3 centre = instance_position() + axes[1] * (model_bounds.x * scale);
  vec3 toward = to_viewer.w > 0.0 ? to_viewer.xyz : -normalize(centre);
  vec3 in_model = toward * axes;
  vec2 angles = vec2(atan(in_model.x, in_model.z + 1e-9), asin(clamp(in_model.y, 0.0, 1.0)));
  vec2 view = round(angles / radians(vec2(45.0, 22.5)));

  vec3 right = axes * vec3(cos(angles.x), 0.0, -sin(angles.x));
  vec3 above = in_model.y > 0.0 ? cross(toward, right) : axes[1];
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  vec2 size = scale * vec2(model_bounds.z, dot(model_bounds.yz, vec2(cos(angles.y), sin(angles.y))));
  vec3 position = centre + right * size.x * (2.0 * corner.x - 1.0) + above * size.y * (2.0 * corner.y - 1.0);

  position_and_height = vec4(position, height_of(centre) + model_bounds.y * scale * (2.0 * corner.y - 1.0));
  uv = (vec2(mod(view.x + views.x, views.x), view.y) + corner) / views;
  tint_and_depth = vec4(instance_tint(), scale * length(model_bounds.yz));
  ahead = axes[0];
  up = axes[1];
  // A distant mesh of the ground is coarse, and must not swallow what stands on it.
  if (to_viewer.w == 0.0) position *= max(0.992 - size.x * in_model.y / eye_distance, 0.5);
  gl_Position = relative_to_clip * vec4(position, 1.0);
}
