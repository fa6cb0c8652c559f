// The public make_raster: a raster of plain floats, written into the caller's memory.
#include <algorithm>

#include "craton/raster.h"
#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/jobs/export/export_checks.h"
#include "host/jobs/export/export_grid.h"
#include "host/jobs/raster/raster_job.h"

namespace craton {
namespace {

class SpanSink final : public Sink {
 public:
  explicit SpanSink(std::span<std::byte> room) : room_(room) {}

  void write_at(uint64_t offset, ByteSpan bytes) override {
    copy_bytes(bytes, room_.subspan(offset, bytes.size()).data());
    size_ = std::max<uint64_t>(size_, offset + bytes.size());
  }
  [[nodiscard]] uint64_t size() const override { return size_; }

 private:
  std::span<std::byte> room_;
  uint64_t size_ = 0;
};

ExportGrid grid_for(const CompiledTerrain& terrain, const RasterOptions& options) {
  const ExportOptions as_export{.resolution = options.resolution,
                                .region = options.region,
                                .detail = options.detail,
                                .map = options.map,
                                .cube_faces = options.cube_faces};
  check_export_options(terrain, as_export, *plain_floats);
  return plan_export_grid(terrain, as_export, *plain_floats);
}

/// In memory, one raster holds all the splat maps.
RasterSpec spec_in_memory(const Terrain& terrain, Map map) {
  return {.map = map,
          .material_count =
              splat_materials * (map == Map::splat ? splat_map_count(*terrain.compiled()) : 1)};
}

RasterShape shape_of_raster(const ExportGrid& grid, const RasterSpec& spec) {
  return {static_cast<int>(grid.windows.rects.size()), grid.windows.width, grid.windows.height,
          spec.channels(), grid.spacing};
}

}  // namespace

RasterShape raster_shape(const Terrain& terrain, const RasterOptions& options) {
  return shape_of_raster(grid_for(*terrain.compiled(), options),
                         spec_in_memory(terrain, options.map));
}

Range make_raster(const Terrain& terrain, const RasterOptions& options, std::span<float> pixels) {
  const ExportGrid grid = grid_for(*terrain.compiled(), options);
  const RasterSpec spec = spec_in_memory(terrain, options.map);
  const RasterShape shape = shape_of_raster(grid, spec);
  if (pixels.size() < shape.size()) {
    fail_input("The raster has {} floats, and there is room for {}. raster_shape gives its size.",
               shape.size(), pixels.size());
  }

  Job job(terrain.compiled(), for_job_size(options.backend, grid.windows.samples()),
          options.progress);
  job.begin_stage("raster", static_cast<double>(grid.windows.samples()));
  const size_t face_size = shape.size() / shape.faces;
  RasterSummary summary;
  with_threads(job.backend_options().threads, [&] {
    for (int face = 0; face < shape.faces; ++face) {
      SpanSink sink(std::as_writable_bytes(pixels.subspan(face * face_size, face_size)));
      const Windows window{{grid.windows.rects[face]}, shape.width, shape.height};
      summary.add(write_raster(job, window, spec, sink));
    }
  });
  return summary.heights;
}

}  // namespace craton
