#include <algorithm>

#include "craton/voxels.h"
#include "host/base/error.h"
#include "host/base/output_file.h"
#include "host/base/parallel.h"
#include "host/base/words.h"
#include "host/formats/raster/sidecar.h"
#include "host/jobs/mesh/mesh_job.h"
#include "host/jobs/voxels/lattice.h"
#include "host/jobs/voxels/material_counter.h"
#include "host/jobs/voxels/voxel_job.h"

namespace craton {
namespace {

std::string how_to_find_ground() {
  return format_message(
      "To find the ground, leave @box out, and give @at X,Z (on a planet LAT,LON).");
}

const FileFormat& check_voxel_options(const VoxelOptions& options) {
  const FileFormat* format = format_of(options.output);
  if (format == nullptr || !(format->voxels() || format->mesh())) {
    fail_input("{}: voxels are written as {}, or as a mesh: {}.", options.output.string(),
               list_words(endings_with(&FileFormat::voxels)),
               list_words(endings_with(&FileFormat::mesh)));
  }
  if (options.solid && !format->mesh()) {
    fail_input("@solid applies to meshes, and {} is not one.", options.output.string());
  }
  return *format;
}

void write_voxel_grid(VoxelJob& job, const FileFormat& format, OutputFile& file,
                      VoxelReport& report) {
  const VoxelRange& range = report.range;
  const auto writer = format.voxels()->make_writer(file, {range.size, report.materials});
  const std::array<int64_t, 3> step = writer->brick_size();
  job.begin_stage("voxels", static_cast<double>(range.count()));
  std::vector<uint8_t> voxels;
  VoxelRange brick;
  MaterialCounter counter(report.materials.size());
  for (int64_t z = 0; z < range.size[2]; z += step[2]) {
    for (int64_t y = 0; y < range.size[1]; y += step[1]) {
      for (int64_t x = 0; x < range.size[0]; x += step[0]) {
        const std::array<int64_t, 3> offset{x, y, z};
        for (size_t axis = 0; axis < 3; ++axis) {
          brick.first[axis] = range.first[axis] + offset[axis];
          brick.size[axis] = std::min(step[axis], range.size[axis] - offset[axis]);
        }
        voxels.resize(brick.count());
        job.fill(brick, voxels);
        counter.add(voxels);
        job.timed("write", [&] { writer->write_brick({offset, brick.size}, voxels); });
      }
    }
  }
  job.timed("write", [&] { writer->finish(); });
  report.counts = counter.counts();
}

/// The world's origin if floats resolve 1/1000 of a voxel all over the box, else the box's corner.
Point net_origin(const VoxelReport& report) {
  for (size_t axis = 0; axis < 3; ++axis) {
    const int64_t first = report.range.first[axis];
    if (std::max(-first, first + report.range.size[axis]) > 16384) return report.box.corner;
  }
  return {};
}

void write_voxel_mesh(VoxelJob& job, const FileFormat& format, bool is_closed, OutputFile& file,
                      VoxelReport& report) {
  report.origin = net_origin(report);
  job.begin_stage("mesh", static_cast<double>(report.range.count()));
  const NetMesh mesh = job.mesh(report.range, is_closed, report.origin);
  if (mesh.triangles.empty()) {
    fail_input("The box holds no surface to mesh. {}", how_to_find_ground());
  }
  report.counts = mesh.counts;
  report.vertices = std::ssize(mesh.vertices);
  report.triangles = std::ssize(mesh.triangles);
  job.timed("write", [&] {
    const MeshLayout layout{mesh.vertices.size(), mesh.triangles.size(), report.origin};
    job.begin_stage("write", static_cast<double>(layout.vertices + layout.triangles));
    file.require_space(mesh_file_bytes(format, layout, format_message("Give a smaller @box")),
                       format_message("give a smaller @box"));
    const auto writer = open_mesh(format, layout, file);
    write_in_slices(job, mesh.vertices, mesh.colors.data(), mesh.triangles, *writer);
    writer->finish();
  });
}

}  // namespace

VoxelReport export_voxels(const Terrain& terrain, const VoxelOptions& options) {
  const Stopwatch watch;
  const FileFormat& format = check_voxel_options(options);
  const VoxelWorld world(terrain, options.voxel_size, options.detail);
  // The default box is found from samples of the ground, before the job starts.
  const Stopwatch draining;
  if (!options.box) prepare_drainage(*terrain.compiled(), options.backend, options.progress);
  const double drainage_seconds = draining.seconds();
  const VoxelRange range = choose_range(world, options.box, options.at);
  if (format.mesh()) check_voxel_count(range, max_meshed_voxels, "a mesh");
  if (format.voxels()) {
    check_voxel_count(range, format.voxels()->max_voxels, fmt::format("a {} file", format.ending));
  }

  VoxelReport report{.range = range,
                     .box = box_of(range, options.voxel_size),
                     .voxel_size = options.voxel_size,
                     .detail = world.compiled()->footprint,
                     .materials = world.materials()};
  try {
    VoxelJob job(world.compiled(), options.backend, options.progress);
    if (terrain.compiled()->drainage) job.add_time("drainage", drainage_seconds);
    OutputSet files;
    OutputFile& file = files.add(options.output);
    if (format.voxels() && format.voxels()->is_dense) {
      const auto [width, height, depth] = range.size;
      file.require_space(
          range.count(),
          format_message("give a @box of fewer than {} x {} x {} voxels", width, height, depth));
    }
    with_threads(job.backend_options().threads, [&] {
      format.mesh() ? write_voxel_mesh(job, format, options.solid, file, report)
                    : write_voxel_grid(job, format, file, report);
    });
    if (format.voxels()) {
      files.add(sidecar_path(options.output))
          .append(text_bytes(voxel_sidecar_text(report, terrain.area())));
    }
    job.timed("write", [&] { files.commit(); });
    for (const OutputFile& each : files.files()) report.files.push_back({each.path(), each.size()});
    report.backend = describe_backend(job.backend_options());
    report.stages = job.times();
  } catch (const std::bad_alloc&) {
    fail_system("{}: ran out of memory. Give a smaller @box.", options.output.string());
  }
  const int64_t fluid = report.counts[air_material] + report.counts[water_material];
  if (fluid == 0 || report.counts[air_material] == range.count()) {
    add_warning(report, fmt::format("the box holds only {}. {}",
                                    fluid == 0 ? "solid ground" : "air", how_to_find_ground()));
  }
  report.seconds = watch.seconds();
  return report;
}

}  // namespace craton
