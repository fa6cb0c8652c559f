#include "host/jobs/export/river_job.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/drainage/drainage_field.h"
#include "host/jobs/export/export_checks.h"
#include "host/jobs/export/reach_tracer.h"

namespace craton {
namespace {

/// Traces several tiles at once, and hands their reaches over in the window's order.
void stream_reaches(Job& job, const RiverWindow& window, const ReachCallback& take) {
  const int threads = job.backend_options().threads;
  std::vector<std::vector<Reach>> slots(4 * static_cast<size_t>(threads));
  const auto trace = [&](size_t tile) {
    slots[tile % slots.size()] = trace_reaches(*job.terrain(), window, window.tiles[tile]);
  };
  const auto deliver = [&](size_t tile) {
    for (const Reach& reach : slots[tile % slots.size()]) take(reach);
    job.advance(1);
  };
  job.begin_stage("rivers", static_cast<double>(std::max<size_t>(window.tiles.size(), 1)));
  job.timed("rivers", [&] {
    run_pipeline(threads, window.tiles.size(), slots.size(), [](size_t) {}, trace, deliver);
  });
}

void count_reach(const Reach& reach, ExportReport& report) {
  if (report.vertices == 0) report.heights = {reach.points[0].height, reach.points[0].height};
  for (const RiverPoint& point : reach.points) {
    report.heights = {std::min<double>(report.heights.min, point.height),
                      std::max<double>(report.heights.max, point.height)};
  }
  report.reaches = report.reaches.value_or(0) + 1;
  report.vertices += std::ssize(reach.points);
  report.river_length += reach.length;
}

}  // namespace

BackendOptions river_backend(const BackendOptions& options) {
  if (options.kind == BackendKind::cuda || options.instruction_set != InstructionSet::automatic) {
    resolve(options);
  }
  return {.kind = BackendKind::cpu, .threads = options.threads, .cache_bytes = options.cache_bytes};
}

void export_rivers(Job& job, const ExportOptions& options, const FileFormat& format,
                   const ExportGrid& grid, OutputSet& files, ExportReport& report) {
  const RiverWindow window = plan_river_window(*job.terrain(), grid);
  const Lattice& lattice = job.terrain()->drainage->network()->settings().grid.lattice;
  const auto writer = format.rivers()->make_writer(
      files.add(options.output),
      {job.terrain()->shape_radius(), grid.detail, lattice.cell_size(window.level),
       job.terrain()->area, lattice.radius});
  report.reaches = 0;
  stream_reaches(job, window, [&](const Reach& reach) {
    writer->write_reach(reach);
    count_reach(reach, report);
  });
  writer->finish();

  if (window.leaves_drained_extent) {
    add_warning(report,
                "The region reaches past the drained part of the plane, where the rivers stop. "
                "Raise drainage.extent.");
  } else if (report.reaches == 0) {
    add_warning(report, format_message("No river here is large enough to show. Raise @resolution, "
                                       "or lower drainage.river_area."));
  }
}

void trace_rivers(const Terrain& terrain, const RiverOptions& options, const ReachCallback& take) {
  const CompiledTerrain& compiled = *terrain.compiled();
  const FileFormat& format = *format_named(".geojson");
  const ExportOptions as_export{
      .resolution = options.resolution, .region = options.region, .detail = options.detail};
  check_export_options(compiled, as_export, format);
  const RiverWindow window =
      plan_river_window(compiled, plan_export_grid(compiled, as_export, format));
  Job job(terrain.compiled(), river_backend(options.backend), options.progress);
  stream_reaches(job, window, take);
}

std::vector<Reach> make_rivers(const Terrain& terrain, const RiverOptions& options) {
  std::vector<Reach> reaches;
  trace_rivers(terrain, options, [&](const Reach& reach) { reaches.push_back(reach); });
  return reaches;
}

bool is_rivers_path(const std::filesystem::path& path) {
  const FileFormat* format = format_of(path);
  return format != nullptr && format->rivers() != nullptr;
}

}  // namespace craton
