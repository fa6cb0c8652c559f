#include "craton/export.h"

#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/base/words.h"
#include "host/jobs/export/export_checks.h"
#include "host/jobs/export/raster_export.h"
#include "host/jobs/export/river_job.h"
#include "host/jobs/mesh/mesh_job.h"

namespace craton {
namespace {

const FileFormat& export_format(const std::filesystem::path& output) {
  if (output.empty()) fail_input("@output is empty. Name a file to write.");
  if (!is_mesh_path(output) && !is_raster_path(output) && !is_rivers_path(output)) {
    fail_input(
        "{}: the ending picks the format. Use {} for a mesh, or {} for a raster. @export_voxels "
        "writes {}. Rivers are written as {}.",
        output.string(), list_words(endings_with(&FileFormat::mesh)),
        list_words(endings_with(&FileFormat::raster)),
        list_words(endings_with(&FileFormat::voxels), " and "),
        list_words(endings_with(&FileFormat::rivers)));
  }
  return *format_of(output);
}

void export_mesh(Job& job, const ExportOptions& options, const FileFormat& format,
                 const ExportGrid& grid, OutputSet& files, ExportReport& report) {
  MeshSpec spec{.format = &format, .compaction = options.compaction};
  if (wants_textures(options)) spec.textures = plan_textures(options, grid.windows, grid.detail);
  // Unless it is to be resized, a planet is a solid as it is.
  if (wants_solid(options) && (options.solid_size || !job.terrain()->is_sphere())) {
    spec.solid = SolidSpec{options.solid_size, options.solid_base};
  }
  if (options.scatter) spec.scatter = plan_mesh_scatter(*job.terrain(), grid.windows, 1);
  const MeshSummary summary = write_mesh(job, grid.windows, spec, files.add(options.output));
  report.vertices = summary.vertices;
  report.triangles = summary.triangles;
  report.heights = summary.heights;
  report.measured_error = summary.error;
  report.origin = summary.origin;
  report.scale = summary.scale;
  if (job.terrain()->is_sphere() && summary.heights.min <= -job.terrain()->recipe.surface.radius) {
    add_warning(
        report,
        "The ground sinks past the planet's centre, so the mesh turns inside out there. Lower the "
        "layers' amplitudes, or set surface.min_height.");
  }
}

}  // namespace

bool is_mesh_path(const std::filesystem::path& path) {
  const FileFormat* format = format_of(path);
  return format != nullptr && format->mesh() != nullptr;
}

bool is_raster_path(const std::filesystem::path& path) {
  const FileFormat* format = format_of(path);
  return format != nullptr && format->raster() != nullptr;
}

ExportReport export_terrain(const Terrain& terrain, const ExportOptions& options) {
  const Stopwatch watch;
  const FileFormat& format = export_format(options.output);
  check_export_options(*terrain.compiled(), options, format);
  const ExportGrid grid = plan_export_grid(*terrain.compiled(), options, format);
  ExportReport report{.width = grid.windows.width,
                      .height = grid.windows.height,
                      .samples = grid.windows.samples(),
                      .spacing = grid.spacing,
                      .detail = grid.detail};
  try {
    Job job(terrain.compiled(), format.rivers() ? river_backend(options.backend) : options.backend,
            options.progress);
    const auto write = format.mesh()     ? export_mesh
                       : format.rivers() ? export_rivers
                                         : export_rasters;
    OutputSet files;
    with_threads(job.backend_options().threads,
                 [&] { write(job, options, format, grid, files, report); });
    job.timed("write", [&] { files.commit(); });
    for (const OutputFile& file : files.files()) report.files.push_back({file.path(), file.size()});
    report.backend = describe_backend(job.backend_options());
    report.stages = job.times();
  } catch (const std::bad_alloc&) {
    fail_system("{}: ran out of memory. Lower @resolution.", options.output.string());
  }
  report.seconds = watch.seconds();
  return report;
}

}  // namespace craton
