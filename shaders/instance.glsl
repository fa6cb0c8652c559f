// One instance of scatter, for "model.vert" and "impostor.vert". Positions are metres from the
// camera, in world axes.
#ifndef INSTANCE_GLSL
#define INSTANCE_GLSL

layout(location = 4) in vec4 offset_and_yaw;  // From the anchor; the yaw is in radians.
layout(location = 5) in float instance_scale;
layout(location = 6) in vec4 tint_and_chance;  // The root of a quarter of its tint; a random number.

uniform mat4 relative_to_clip;
uniform vec3 anchor;
uniform vec3 camera_up;
uniform float camera_height;
uniform float planet_radius;  // 0 for a plane.

vec3 instance_position() {
  return anchor + offset_and_yaw.xyz;
}

vec3 instance_tint() {
  return 4.0 * tint_and_chance.rgb * tint_and_chance.rgb;
}

// From the model's axes to the world's.
mat3 instance_axes() {
  vec3 up = camera_up;
  vec3 east = vec3(1.0, 0.0, 0.0);
  if (planet_radius > 0.0) {
    up = normalize(camera_up + instance_position() / (planet_radius + camera_height));
    east = normalize(vec3(up.z + 1e-12, 0.0, -up.x));
  }
  vec3 ahead = east * cos(offset_and_yaw.w) + cross(up, east) * sin(offset_and_yaw.w);
  return mat3(ahead, up, cross(ahead, up));
}

// Metres above the bare shape.
float height_of(vec3 position) {
  float rise = dot(position, camera_up);
  if (planet_radius == 0.0) return camera_height + rise;
  float radius = planet_radius + camera_height;
  return camera_height + (2.0 * rise + dot(position, position) / radius) /
                             (length(camera_up + position / radius) + 1.0);
}

#endif
