// What Unity, Unreal and Godot's Terrain3D expect of a raster. docs/engines.md has the steps.
#pragma once

#include <array>
#include <vector>

#include "host/jobs/raster/raster_job.h"

namespace craton {

/// Samples across, then down.
using GridSize = std::array<int64_t, 2>;

/// Terrain3D's limits: regions along a side, and samples along a region's side.
inline constexpr int64_t godot_regions = 32;
inline constexpr int64_t godot_widest_region = 2048;

bool engine_takes_size(Engine engine, const GridSize& size, const FileFormat& format);

/// Throws an input Error if the engine does not read this map from this format.
void check_engine_format(Engine engine, Map map, const FileFormat& format);

/// Throws an input Error, naming the nearest sizes, if the engine does not import this one.
void check_engine_size(Engine engine, const GridSize& size, const FileFormat& format);

/// A size that the engine imports, with at least these samples where it has one so large.
GridSize engine_size_for(Engine engine, const GridSize& wanted, const FileFormat& format);

/// Sets the row order and channels that the engine reads.
void adapt_to_engine(Engine engine, RasterSpec& spec);

ImportValue import_field(std::string name, double value);

/// The fields of the engine's heightmap importer, for a raster of `size` that covers `extent`.
std::vector<ImportValue> import_values(Engine engine, const RasterSpec& spec, const GridSize& size,
                                       const Extent& extent);

}  // namespace craton
