// The G-buffer.
#ifndef SURFACE_OUTPUTS_GLSL
#define SURFACE_OUTPUTS_GLSL

// The square root uses eight bits better. Alpha is the share of foliage.
layout(location = 0) out vec4 root_of_color;
layout(location = 1) out vec4 normal_and_wetness;
layout(location = 2) out vec4 material_weights;  // Of the four strongest materials.
layout(location = 3) out vec4 place;             // As `place_buffer` in "scene.glsl".
layout(location = 4) out vec4 material_numbers;  // Over 255.

#endif
