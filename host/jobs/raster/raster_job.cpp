#include "host/jobs/raster/raster_job.h"

#include <algorithm>

#include "cuda/terrain/mapping.h"
#include "host/base/parallel.h"

namespace craton {
namespace {

std::optional<Georeference> georeference_of(const CompiledTerrain& terrain, const GridRect& rect) {
  const Grid& grid = rect.grid;
  if (grid.mapping == Mapping::cube) return std::nullopt;
  const double first_row = axis_coordinate(grid.rows, rect.first_row);
  // A plane's Z grows southward.
  Georeference place{
      {axis_coordinate(grid.columns, rect.first_column),
       grid.mapping == Mapping::plane ? 0 - first_row : first_row},
      {grid.columns.step / grid.columns.divisor, std::abs(grid.rows.step / grid.rows.divisor)}};
  if (terrain.is_sphere()) place.radius = terrain.recipe.surface.radius;
  return place;
}

}  // namespace

SampleType RasterSpec::sample_type() const {
  if (map == Map::color || map == Map::splat || map == Map::biome)
    return format->raster()->byte_type;
  return code.top == top_code_24 ? SampleType::uint8 : format->raster()->real_type;
}

int RasterSpec::channels() const {
  if (map == Map::splat) return material_count;
  if (map == Map::height) return heights_as_rgb || code.top == top_code_24 ? 3 : 1;
  return map == Map::normal || map == Map::color ? 3 : 1;
}

void RasterSummary::add(const RasterSummary& other) {
  heights = joined(heights, other.heights);
  clipped += other.clipped;
  error = std::max(error, other.error);
}

RasterLayout raster_layout(const CompiledTerrain& terrain, const Windows& window,
                           const RasterSpec& spec) {
  return {window.width, window.height, spec.channels(), spec.sample_type(),
          georeference_of(terrain, window.rects.front())};
}

RasterSummary write_raster(Job& job, const Windows& window, const RasterSpec& spec, Sink& sink) {
  const RasterLayout layout = raster_layout(*job.terrain(), window, spec);
  const auto writer = spec.format->raster()->make_writer(sink, layout);
  const ChannelSet channels = channels_for(spec, job.terrain()->is_sphere());
  // Angles and frames cost about as much as the terrain, so they are worth sharing out.
  const bool costly = spec.map == Map::normal || spec.map == Map::slope;

  RasterSummary summary;
  Bytes pixels;
  std::vector<RasterSummary> rows;
  const auto write_band = [&](const Band& band) {
    rows.resize(band.shape.height);
    pixels.resize(rows.size() * layout.row_bytes());
    const auto encode = [&](size_t row) {
      const int source = static_cast<int>(spec.south_first ? rows.size() - 1 - row : row);
      rows[row] = encode_map_row(spec, band.samples, band.shape.index(0, source, 0), layout.width,
                                 &pixels[row * layout.row_bytes()]);
    };
    if (costly) {
      for_each_in_parallel(rows.size(), encode);
    } else {
      for (size_t row = 0; row < rows.size(); ++row) encode(row);
    }
    for (const RasterSummary& row : rows) summary.add(row);
    writer->write_rows(pixels);
  };
  summary.heights = stream_bands(job, window, channels, {.last_rows_first = spec.south_first},
                                 "write", write_band);
  job.timed("write", [&] { writer->finish(); });
  return summary;
}

}  // namespace craton
