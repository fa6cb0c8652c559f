// The range of a terrain's heights, found before any sample is written.
#pragma once

#include "host/compile/compiled_terrain.h"

namespace craton {

/// The lowest and highest ground in a survey of about `side` by `side` samples, refined around the
/// most extreme few. It covers `region` of a plane, or the whole of a sphere.
Range survey_heights(const CompiledTerrain& terrain, const Extent& region, int side,
                     bool is_drained = false);

/// The heights over `region` of a plane, or over the whole of a sphere, from a pre-pass of fixed
/// size plus a margin. It depends on nothing else, so every run and shard finds the same range.
/// It is never empty, and for a bare heightmap it is the file's own.
Range estimate_height_range(const CompiledTerrain& terrain, const Extent& region);

}  // namespace craton
