// The texture unit of each sampler. The viewer includes this file as C++ too.
#ifndef TEXTURE_UNITS_GLSL
#define TEXTURE_UNITS_GLSL

const int normal_atlas_unit = 0;
const int color_atlas_unit = 1;
const int splat_atlas_unit = 2;
const int height_atlas_unit = 3;
const int water_atlas_unit = 4;
const int more_splat_unit = 5;  // And the next two.
const int canopy_atlas_unit = 18;

const int air_tables_unit = 8;  // And the next two.
const int places_unit = 11;
const int shadows_unit = 12;
const int patterns_unit = 13;
const int inputs_unit = 14;  // Up to three, from the pass before.
const int material_numbers_unit = 17;
const int weather_unit = 19;
const int cloud_noise_unit = 20;
const int clouds_unit = 21;     // And the next.
const int impostors_unit = 23;  // And the next.
const int model_image_unit = 25;

#endif
