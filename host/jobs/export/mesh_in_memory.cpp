// The public make_mesh: the mesh of an export to .glb, written into the caller's memory.
#include "craton/mesh.h"
#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/jobs/export/export_checks.h"
#include "host/jobs/export/export_grid.h"
#include "host/jobs/mesh/atlas.h"
#include "host/jobs/mesh/buffer_writer.h"
#include "host/jobs/mesh/grid_mesh.h"
#include "host/jobs/mesh/mesh_job.h"

namespace craton {
namespace {

GridMeshSummary deliver_full_grid(Job& job, const Windows& windows, const MeshAllocator& allocate) {
  const MeshLayout layout = grid_mesh_layout(windows, false);
  BufferWriter writer(allocate, layout.vertices, layout.triangles);
  job.begin_stage("mesh", static_cast<double>(windows.samples()));
  GridMeshSummary summary;
  with_threads(job.backend_options().threads,
               [&] { summary = stream_grid_mesh(job, windows, false, writer); });
  return summary;
}

GridMeshSummary deliver_compacted(Job& job, const Windows& windows,
                                  const CompactionOptions& options, const MeshAllocator& allocate) {
  CompactMesh mesh = compact(job.sampler(), compaction_request(job, windows, options));
  uint64_t vertices = 0;
  uint64_t triangles = 0;
  for (CompactWindow& window : mesh.windows) {
    for (IndexedTriangle& triangle : window.triangles) {
      for (uint32_t& index : triangle) index += vertices;
    }
    vertices += window.vertices.size();
    triangles += window.triangles.size();
  }
  BufferWriter writer(allocate, vertices, triangles);
  for (const CompactWindow& window : mesh.windows) {
    writer.write_vertices(window.vertices, window.colors.data());
    writer.write_triangles(window.triangles);
  }
  return {mesh.heights, mesh.error};
}

}  // namespace

MeshReport make_mesh(const Terrain& terrain, const MeshOptions& options,
                     const MeshAllocator& allocate) {
  if (!allocate) fail_input("The mesh's allocator is empty.");
  const ExportOptions as_export{.resolution = options.resolution,
                                .region = options.region,
                                .detail = options.detail,
                                .compaction = options.compaction};
  const FileFormat& format = *format_named(".glb");
  check_export_options(*terrain.compiled(), as_export, format);
  Windows windows = plan_export_grid(*terrain.compiled(), as_export, format).windows;
  map_without_textures(windows);

  Job job(terrain.compiled(), for_job_size(options.backend, windows.samples()), options.progress);
  const auto [heights, error] = wants_compaction(options.compaction)
                                    ? deliver_compacted(job, windows, options.compaction, allocate)
                                    : deliver_full_grid(job, windows, allocate);
  const Vec3<double>& origin = windows.rects.front().origin;
  return {{origin[0], origin[1], origin[2]}, heights, error};
}

Mesh make_mesh(const Terrain& terrain, const MeshOptions& options) {
  Mesh mesh;
  mesh.report = make_mesh(terrain, options, [&](size_t vertices, size_t indices) {
    mesh.vertices.resize(vertices);
    mesh.indices.resize(indices);
    return MeshBuffers{mesh.vertices, mesh.indices};
  });
  return mesh;
}

}  // namespace craton
