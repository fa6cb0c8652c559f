// What a TIFF's tags say about its place on the ground and the unit of its heights.
#pragma once

#include <optional>

#include "host/formats/raster/source_grid.h"
#include "host/formats/raster/tiff_file.h"

namespace craton {

/// Metres are `offset + scale * sample`.
struct TiffHeights {
  double scale = 1;
  double offset = 0;
  std::optional<double> nodata;
};

/// Sets the spacing and the order of rows and columns of a grid whose size is known.
TiffHeights read_geotiff_tags(const TiffFile& tiff, SourceGrid& grid);

}  // namespace craton
