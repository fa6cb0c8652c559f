// The texture unit of each sampler. The viewer includes this file as C++ too.
#ifndef TEXTURE_UNITS_GLSL
#define TEXTURE_UNITS_GLSL

const int normal_atlas_unit = 0;
const int color_atlas_unit = 1;
const int splat_atlas_unit = 2;
const int height_atlas_unit = 3;
const int water_atlas_unit = 4;

const int air_tables_unit = 8;  // And the next two.
const int places_unit = 11;
const int shadows_unit = 12;
const int patterns_unit = 13;
const int inputs_unit = 14;  // Up to three, from the pass before.

#endif
