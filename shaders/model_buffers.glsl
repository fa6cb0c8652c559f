// What a model or an impostor writes. With CASTS_SHADOW defined that is only its depth.
#ifndef MODEL_BUFFERS_GLSL
#define MODEL_BUFFERS_GLSL

#include "terrain_depth.glsl"

#ifndef CASTS_SHADOW
#include "surface_outputs.glsl"
#endif

uniform int model_material;  // The texture that varies its bark or its stone, or -1.

void write_model(vec3 color, float foliage, vec3 normal, float eye_distance, float height) {
#ifndef CASTS_SHADOW
  write_depth();
  root_of_color = vec4(sqrt(color), foliage);
  normal_and_wetness = vec4(normalize(normal), 0.0);
  material_weights = vec4(model_material >= 0 && foliage == 0.0 ? 1.0 : 0.0, 0.0, 0.0, 0.0);
  material_numbers = vec4(float(max(model_material, 0)) / 255.0);
  place = vec4(eye_distance, height, 0.0, 0.0);
#endif
}

#endif
