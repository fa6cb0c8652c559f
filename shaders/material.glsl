// Adds each material's texture to the colour and the normal that the terrain gives.
#ifndef MATERIAL_GLSL
#define MATERIAL_GLSL

#include "bombing.glsl"
#include "color.glsl"

// One pattern at one size. A material has four, from the nearest to the farthest.
struct Coat {
  int pattern;  // Negative for none.
  vec4 mean;
  float size;    // Metres a tile.
  vec3 origin;   // The camera, in tiles.
  float contrast;
  float bump;
  float turning;
};
const int coats_per_material = 4;
uniform Coat coats[4 * coats_per_material];
uniform vec3 rule_colors[4];  // Typical of the rules that paint each material.
uniform vec4 own_colors[4];   // With alpha 1, an image's colour, which replaces the rules'.

// `footprint` is the metres of ground that a pixel covers.
void apply_materials(vec3 position, float footprint, vec4 weights, inout vec3 albedo,
                     inout vec3 normal) {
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
    int material = left.x == weight ? 0 : (left.y == weight ? 1 : (left.z == weight ? 2 : 3));
    left *= vec4(notEqual(ivec4(material), ivec4(0, 1, 2, 3)));

    vec3 shade = vec3(1.0);
    vec3 bumps = vec3(0.0);
    float height = 0.0;
    for (int i = coats_per_material - 1; i >= 0; --i) {
      Coat coat = coats[material * coats_per_material + i];
      float tiles = footprint / coat.size;
      float fade = 1.0 - smoothstep(0.04, 0.12, tiles);
      if (fade == 0.0) break;
      if (coat.pattern < 0) continue;
      Detail detail = triplanar(coat.pattern, coat.mean, coat.origin + position / coat.size, normal,
                                tiles, coat.turning);
      shade *= max(1.0 + fade * coat.contrast * detail.color.rgb / coat.mean.rgb, 0.05);
      // Seen from so close that its texels show, a coat leaves the relief to the finer ones.
      float sharp = i == 0 ? 1.0 : mix(0.3, 1.0, smoothstep(1e-4, 1e-3, tiles));
      bumps += fade * sharp * coat.bump * detail.slope;
      height += fade * sharp * detail.color.a;
    }

    // Where materials meet, the one that stands higher wins, so borders are crisp and ragged.
    float claim = pow((weight - 0.0199) * exp2(7.0 * height), crispness);
    typical += weight * rule_colors[material];
    favored += claim * rule_colors[material];
    textured += claim * rule_colors[material] * shade * (1.0 - own_colors[material].a);
    replaced += claim * own_colors[material].a * vec4(own_colors[material].rgb * shade, 1.0);
    slope += claim * bumps;
    total += claim;
  }
  if (total <= 0.0) return;
  // The colour moves toward the winner's, but its hue only a little: the typical one is a guess.
  float brightening = luminance(favored) / luminance(typical);
  albedo *= brightening * clamp(favored / typical / brightening, 0.8, 1.25);
  albedo = min((albedo * textured / favored + replaced.rgb) / total, 0.95);
  normal = tilt(normal, slope / total);
}

#endif
