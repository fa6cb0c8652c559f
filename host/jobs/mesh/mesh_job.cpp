#include "host/jobs/mesh/mesh_job.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/jobs/mesh/bake.h"
#include "host/jobs/mesh/grid_mesh.h"
#include "host/jobs/mesh/vertex_numbers.h"

namespace craton {
namespace {

/// Only a format without UVs can share vertices across the atlas's seams.
bool welds_faces(const Windows& windows, const FileFormat& format) {
  return windows.is_whole_cube() && !format.mesh()->has_uvs;
}

Point origin_of(const Windows& windows) {
  const Vec3<double>& origin = windows.rects.front().origin;
  return {origin[0], origin[1], origin[2]};
}

MeshSummary summarise_mesh(const MeshLayout& layout, const Range& heights, double error) {
  return {static_cast<int64_t>(layout.vertices),
          static_cast<int64_t>(layout.triangles),
          heights,
          error,
          layout.origin,
          layout.scale};
}

MeshSummary write_streamed_mesh(Job& job, const Windows& windows, const FileFormat& format,
                                OutputFile& file) {
  // A format without indices is welded by equal positions, so shared vertices need no tracking.
  const bool weld = welds_faces(windows, format) && format.mesh()->has_indices;
  MeshLayout layout = grid_mesh_layout(windows, weld);
  layout.origin = origin_of(windows);
  const auto writer = open_mesh(format, layout, file);
  job.begin_stage("mesh", static_cast<double>(windows.samples()));
  const auto [heights, error] = stream_grid_mesh(job, windows, weld, *writer);
  job.timed("write", [&] { writer->finish(); });
  layout.vertices = grid_mesh_layout(windows, welds_faces(windows, format)).vertices;
  return summarise_mesh(layout, heights, error);
}

/// Gives the triangles the file's vertex numbers, and drops the vertices that welding repeats.
void number_for_file(CompactMesh& mesh, const Windows& windows, bool weld) {
  VertexNumbers numbers(windows, weld);
  for (size_t face = 0; face < mesh.windows.size(); ++face) {
    CompactWindow& window = mesh.windows[face];
    std::vector<uint32_t> in_file(window.vertices.size());
    size_t kept = 0;
    for (size_t i = 0; i < in_file.size(); ++i) {
      const auto [index, is_new] = numbers.take(face, window.sites[i].column, window.sites[i].row);
      in_file[i] = index;
      window.vertices[kept] = window.vertices[i];
      window.colors[kept] = window.colors[i];
      kept += is_new;
    }
    window.vertices.resize(kept);
    for (IndexedTriangle& triangle : window.triangles) {
      for (uint32_t& index : triangle) index = in_file[index];
    }
  }
}

}  // namespace

TextureSpec plan_textures(const ExportOptions& options, const Windows& windows, double detail) {
  const int64_t size = options.texture_size.value_or(
      std::min(windows.width, widest_atlas_chart(windows.is_whole_cube())));
  // Finer texels can show finer octaves, unless the footprint was given.
  const double cells_per_texel =
      options.detail ? 1 : static_cast<double>(windows.width - 1) / static_cast<double>(size - 1);
  return {size, static_cast<float>(detail * cells_per_texel)};
}

std::shared_ptr<const ScatterPlan> plan_mesh_scatter(const CompiledTerrain& terrain,
                                                     const Windows& windows, int detail) {
  auto plan = std::make_shared<const ScatterPlan>(terrain, std::vector<std::string>{}, detail);
  (void)plan->count_places(
      {terrain, windows}, most_places_in_mesh,
      format_message(
          "With @scatter, take a smaller part of the ground, or cut it into more tiles"));
  return plan;
}

std::unique_ptr<MeshWriter> open_mesh(const FileFormat& format, const MeshLayout& layout,
                                      OutputFile& file) {
  const uint64_t bytes = mesh_file_bytes(format, layout);
  file.require_space(bytes);
  if (format.mesh()->is_length_exact) file.reserve(bytes);
  return format.mesh()->make_writer(file, layout);
}

CompactionRequest compaction_request(Job& job, const Windows& windows,
                                     const CompactionOptions& options) {
  return {.windows = windows.rects,
          .width = windows.width,
          .height = windows.height,
          .options = options,
          .progress = job.progress()};
}

CompactMesh hold_mesh(Job& job, const Windows& windows, const MeshSpec& spec,
                      const OutputFile& file) {
  if (!wants_compaction(spec.compaction)) {
    file.require_space(mesh_file_bytes(*spec.format, grid_mesh_layout(windows, false)));
    job.begin_stage("mesh", static_cast<double>(windows.samples()));
    return hold_grid_mesh(job, windows);
  }
  const CompactionRequest request = compaction_request(job, windows, spec.compaction);
  const auto fewest = static_cast<uint64_t>(fewest_triangles(request));
  file.require_space(mesh_file_bytes(
      *spec.format, {.vertices = fewest / 2, .triangles = fewest},
      format_message("That is with the most compaction. Lower @resolution, use @make_tiles")));
  CompactMesh mesh = compact(job.sampler(), request);
  job.add_time("generate", mesh.generate_seconds);
  job.add_time("compact", mesh.compact_seconds);
  return mesh;
}

void write_in_slices(Job& job, std::span<const Vertex> vertices, const Rgba8* colors,
                     std::span<const IndexedTriangle> triangles, MeshWriter& writer) {
  constexpr size_t slice = 8192;  // Items between progress reports.
  for (size_t first = 0; first < vertices.size(); first += slice) {
    const size_t count = std::min(slice, vertices.size() - first);
    writer.write_vertices(vertices.subspan(first, count), colors + first);
    job.advance(static_cast<double>(count));
  }
  for (size_t first = 0; first < triangles.size(); first += slice) {
    const size_t count = std::min(slice, triangles.size() - first);
    writer.write_triangles(triangles.subspan(first, count));
    job.advance(static_cast<double>(count));
  }
}

MeshSummary write_mesh(Job& job, Windows windows, const MeshSpec& spec, OutputFile& file) {
  const Atlas atlas = spec.textures ? make_atlas(windows, spec.textures->size) : Atlas{};
  spec.textures ? map_to_atlas(windows, atlas) : map_without_textures(windows);
  if (!wants_compaction(spec.compaction) && !spec.textures && !spec.solid && !spec.scatter) {
    return write_streamed_mesh(job, windows, *spec.format, file);
  }

  CompactMesh mesh = hold_mesh(job, windows, spec, file);
  BakedTextures textures;
  if (spec.textures) {
    job.begin_stage("textures", static_cast<double>(mesh.windows.size() * atlas.chart_width *
                                                    atlas.chart_height));
    textures = bake_textures(job, windows, mesh, atlas, spec.textures->footprint);
  }
  MeshLayout layout{.origin = origin_of(windows),
                    .color_texture = textures.color.bytes(),
                    .normal_texture = textures.normal.bytes()};
  const ScatterWindow ground(*job.terrain(), windows);
  InstanceSource instances;
  if (spec.scatter) {
    instances = spec.scatter->source(job, ground, true);
    instances.origin = layout.origin;
    layout.instances = &instances;
  }
  job.timed("write", [&] {
    if (spec.solid) make_solid(mesh, windows, *spec.solid, layout);
    if (windows.is_whole_cube()) number_for_file(mesh, windows, welds_faces(windows, *spec.format));
    for (const CompactWindow& window : mesh.windows) {
      layout.vertices += window.vertices.size();
      layout.triangles += window.triangles.size();
    }
    job.begin_stage("write", static_cast<double>(layout.vertices + layout.triangles));
    const auto writer = open_mesh(*spec.format, layout, file);
    for (const CompactWindow& window : mesh.windows) {
      write_in_slices(job, window.vertices, window.colors.data(), window.triangles, *writer);
    }
    writer->finish();
  });
  return summarise_mesh(layout, mesh.heights, mesh.error);
}

}  // namespace craton
