// Adds each material's texture to the colour and the normal that the terrain gives.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL

#include "bombing.glsl"
#include "color.glsl"

// One pattern at one size. A material has four, from the nearest to the farthest.
struct DetailMap {
  vec4 mean;
  vec3 origin;  // The camera's position, in repeats.
  float size;   // Metres per repeat.
  int pattern;  // Negative for none.
  float contrast;
  float bump;
  float turning;
};
const int maps_per_material = 4;
const int most_materials = 16;
layout(std140, binding = 1) uniform MaterialBlock {
  DetailMap detail_maps[most_materials * maps_per_material];
  vec4 rule_colors[most_materials];  // The mean colour of the rules that paint each material.
  vec4 own_colors[most_materials];   // With alpha 1, an image's colour, which replaces the rules'.
};

// `footprint` is the metres of ground that a pixel covers.
void apply_materials(vec3 position, float footprint, vec4 weights, ivec4 materials,
                     inout vec3 albedo, inout vec3 normal) {
  vec3 slope = vec3(0.0);
  vec3 typical = vec3(0.0);
  vec3 favored = vec3(0.0);
  vec3 textured = vec3(0.0);
  vec4 replaced = vec4(0.0);
  float total = 0.0;
  float crispness = mix(3.0, 1.0, smoothstep(1.0, 8.0, footprint));

  for (vec4 left = weights;;) {
    float weight = max(max(left.x, left.y), max(left.z, left.w));
    if (weight < 0.02) break;
    int slot = left.x == weight ? 0 : (left.y == weight ? 1 : (left.z == weight ? 2 : 3));
    left *= vec4(notEqual(ivec4(slot), ivec4(0, 1, 2, 3)));
    int material = materials[slot];
    vec3 rule_color = rule_colors[material].rgb;

    vec3 shade = vec3(1.0);
    vec3 bumps = vec3(0.0);
    float height = 0.0;
    for (int i = maps_per_material - 1; i >= 0; --i) {
      DetailMap map = detail_maps[material * maps_per_material + i];
      float repeats = footprint / map.size;
      float fade = 1.0 - smoothstep(0.04, 0.12, repeats);
      if (fade == 0.0) break;
      if (map.pattern < 0) continue;
      Detail detail = triplanar(map.pattern, map.mean, map.origin + position / map.size, normal,
                                repeats, map.turning);
      shade *= max(1.0 + fade * map.contrast * detail.color.rgb / map.mean.rgb, 0.05);
      // A detail map magnified so far that its texels show leaves the relief to the finer ones.
      float sharp = i == 0 ? 1.0 : mix(0.3, 1.0, smoothstep(1e-4, 1e-3, repeats));
      bumps += fade * sharp * map.bump * detail.slope;
      height += fade * sharp * detail.color.a;
    }

    // Height blending: where materials meet, the higher one wins, so borders are crisp and ragged.
    float claim = pow((weight - 0.0199) * exp2(7.0 * height), crispness);
    typical += weight * rule_color;
    favored += claim * rule_color;
    textured += claim * rule_color * shade * (1.0 - own_colors[material].a);
    replaced += claim * own_colors[material].a * vec4(own_colors[material].rgb * shade, 1.0);
    slope += claim * bumps;
    total += claim;
  }
  if (total <= 0.0) return;
  // Shift the colour toward the winner's, but limit the change of hue: `typical` is an estimate.
  float brightening = luminance(favored) / luminance(typical);
  albedo *= brightening * clamp(favored / typical / brightening, 0.8, 1.25);
  albedo = min((albedo * textured / favored + replaced.rgb) / total, 0.95);
  normal = tilt(normal, slope / total);
}

#endif
