// Rivers and lakes for fragments of "terrain.vert", from the chunks' water texels.
#ifndef TERRAIN_WATER_GLSL
#define TERRAIN_WATER_GLSL

#include "terrain_surface.glsl"
#include "texture_units.glsl"

// Depths in metres. A negative one is a film: a stream narrower than the spacing, spread over it.
layout(binding = water_atlas_unit) uniform sampler2D terrain_water_atlas;

struct TerrainWater {
  float depth;    // Metres, in the part that is covered.
  float cover;    // The share of the fragment that is water.
  float wetness;  // Of the ground: 1 at the waterline, and 0 away from it.
};

vec4 quad_of(sampler2D atlas, ivec2 corner) {
  return vec4(texelFetch(atlas, corner, 0).r, texelFetch(atlas, corner + ivec2(1, 0), 0).r,
              texelFetch(atlas, corner + ivec2(0, 1), 0).r, texelFetch(atlas, corner + 1, 0).r);
}

// One level's water. Its depth is multiplied by its cover, so that levels can be blended.
TerrainWater water_of_level(vec2 uv, float spacing) {
  // Rounding must not reach a texel of the next chunk in the atlas.
  const float chunk_side = 65.0;
  vec2 texel = uv * vec2(textureSize(terrain_water_atlas, 0)) - 0.5;
  vec2 first = floor((texel + 0.5) / chunk_side) * chunk_side;
  vec2 corner = clamp(floor(texel), first, first + chunk_side - 2.0);
  vec4 depths = quad_of(terrain_water_atlas, ivec2(corner));
  if (depths == vec4(0.0)) return TerrainWater(0.0, 0.0, 0.0);
  vec2 within = clamp(texel - corner, 0.0, 1.0);
  vec4 weights = vec2(1.0 - within.x, within.x).xyxy * vec2(1.0 - within.y, within.y).xxyy;

  // The depth of a river 1.5 spacings wide: `river_depth` of `film_half_width`, in cuda/drainage.
  float full_depth = 0.45 * sqrt(0.75 * spacing);

  // Open water has a level. Carrying it over to the dry corners puts the shore where the ground
  // crosses it, and not at the edge of a texel.
  vec4 is_open = vec4(greaterThan(depths, vec4(0.0)));
  float open_share = dot(weights, is_open);
  vec4 heights = quad_of(terrain_height_atlas, ivec2(corner));
  heights -= heights.x;
  float level = dot(weights * is_open, heights + depths) / max(open_share, 1e-6);
  float depth = dot(weights, max(depths, 0.0) + (1.0 - is_open) * min(level - heights, 0.0));
  // The shallowest margin counts as wet ground. That also rounds off a shore with level banks.
  float margin = clamp(0.2 * full_depth, 0.14, 1.0);
  float open_cover = smoothstep(0.6 * margin, 1.4 * margin, depth);
  float wetness = smoothstep(0.0, 0.6, open_share) * smoothstep(-0.5 - margin, 0.0, depth);

  // A stream's cross-section grows as its width to the power 1.5, which gives its width and its
  // depth back. Its cover is raised above its true share, or brooks would not show from the air.
  float fullness = min(dot(weights, max(-depths, 0.0)) / full_depth, 1.0);
  float width = pow(fullness, 2.0 / 3.0);
  float film_cover = (1.0 - open_cover) * (1.0 - pow(max(1.0 - 1.25 * width, 0.0), 2.5));

  return TerrainWater(open_cover * max(depth, 0.0) + film_cover * full_depth * sqrt(width),
                      open_cover + film_cover, max(wetness, smoothstep(0.0, 0.4, width)));
}

// It morphs from the parent's water, like the other attributes.
TerrainWater terrain_water() {
  TerrainWater own = water_of_level(terrain_atlas_uv.xy, terrain_spacings.x);
  TerrainWater parents = water_of_level(terrain_atlas_uv.zw, terrain_spacings.y);
  float blend = terrain_blend();
  float cover = mix(parents.cover, own.cover, blend);
  return TerrainWater(mix(parents.depth, own.depth, blend) / max(cover, 1e-6), cover,
                      mix(parents.wetness, own.wetness, blend));
}

#endif
