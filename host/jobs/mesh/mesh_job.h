// One window of a grid, or the six faces of a planet, written as a mesh.
#pragma once

#include <optional>

#include "host/base/output_file.h"
#include "host/formats/file_format.h"
#include "host/jobs/mesh/solid.h"
#include "host/jobs/scatter/scatter_job.h"

namespace craton {

struct TextureSpec {
  int64_t size = 0;  ///< Texels along a window's width.
  float footprint = 0;
};

struct MeshSpec {
  const FileFormat* format = nullptr;
  CompactionOptions compaction;
  std::optional<TextureSpec> textures;  ///< Only if the format has textures.
  std::optional<SolidSpec> solid;
  std::shared_ptr<const ScatterPlan> scatter;  ///< Only in a GLB.
};

struct MeshSummary {
  int64_t vertices = 0;
  int64_t triangles = 0;
  Range heights;
  double error = 0;  ///< Metres.
  Point origin{};
  double scale = 1;
};

/// For windows whose footprint is `detail`.
TextureSpec plan_textures(const ExportOptions& options, const Windows& windows, double detail);

/// For meshes as large as `windows`. Throws an input Error if they would hold too much.
std::shared_ptr<const ScatterPlan> plan_mesh_scatter(const CompiledTerrain& terrain,
                                                     const Windows& windows, int detail);

CompactionRequest compaction_request(Job& job, const Windows& windows,
                                     const CompactionOptions& options);

/// The windows' mesh in memory, compacted if the spec asks. `file` is the one that it is meant for.
CompactMesh hold_mesh(Job& job, const Windows& windows, const MeshSpec& spec,
                      const OutputFile& file);

/// Checks and reserves the file's disk space, and returns its writer.
std::unique_ptr<MeshWriter> open_mesh(const FileFormat& format, const MeshLayout& layout,
                                      OutputFile& file);

/// The windows share one origin, and get their UVs here. A plain full grid is streamed; any other
/// mesh is held in memory. It begins the job's stages itself.
MeshSummary write_mesh(Job& job, Windows windows, const MeshSpec& spec, OutputFile& file);

/// Advances the job by one for each vertex and triangle.
void write_in_slices(Job& job, std::span<const Vertex> vertices, const Rgba8* colors,
                     std::span<const IndexedTriangle> triangles, MeshWriter& writer);

}  // namespace craton
