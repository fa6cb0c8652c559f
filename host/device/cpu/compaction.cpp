// The CPU's counterpart of cuda/kernels/compaction.cu: one thread meshes each patch in turn.
#include <algorithm>
#include <bit>
#include <climits>
#include <cstring>

#include "cuda/mesh/compact/local_search.h"
#include "cuda/mesh/compact/mesh_patch.h"
#include "host/base/running_range.h"
#include "host/device/cpu/mesh_lanes.h"

namespace craton {
namespace {

/// A team of one thread. See cuda/mesh/compact/team.h.
struct CpuTeam {
  const MeshLanes* lanes;
  mesh::ScanGroup* group;

  void scan(const mesh::Patch& patch, const mesh::ScanJob& job) const {
    lanes->scan(patch, job, *group);
  }
  [[nodiscard]] mesh::TriangleSet screen(const mesh::HoleCorners& corners) const {
    return lanes->screen(corners);
  }
  template <class Edit>
  CRATON_FN static void once(const Edit& edit) {
    edit();
  }
};

/// Sets the summary's lowest and highest height.
void find_height_range(const mesh::BlockBatch& batch, int block, mesh::BlockSummary& summary) {
  const BatchShape& shape = batch.shape;
  RunningRange range;
  for (int row = 0; row < shape.height; ++row) {
    range.take(std::span(batch.heights + shape.index(block, row, 0), shape.width));
  }
  summary.lowest = range.lowest();
  summary.highest = range.highest();
}

void project_block(const mesh::BlockBatch& batch, int block) {
  const BatchShape& shape = batch.shape;
  for (int line = 0; line < shape.lines_per_rect(); ++line) mesh::project_line(batch, block, line);
  if (!batch.rules.prepares_samples()) return;
  for (int row = 0; row < shape.height; ++row) {
    for (int column = 0; column < shape.width; ++column) {
      mesh::prepare_sample(batch, block, row, column);
    }
  }
}

/// Appends the patch's triangles. Until the block's vertices are numbered, a corner is the index of
/// its sample.
void triangulate(const CompactBlocks& stage, const CpuTeam& team, const mesh::PatchPlace& place,
                 mesh::BlockSummary& summary) {
  const mesh::BlockBatch& batch = stage.batch;
  for (int side = 0; side < mesh::sides_per_patch; ++side) {
    summary.error = std::max(summary.error, mesh::settle_side(batch, place, side));
  }
  const mesh::Patch patch = mesh::view_patch(batch, place);
  mesh::Triangulation triangulation = stage.workspace.carve(stage.workspaces);
  mesh::triangulate_patch(team, batch.rules, patch, triangulation);
  if (batch.rules.method == mesh::Method::local_search) {
    mesh::LocalSearch(team, patch, triangulation, batch.rules.tolerance).run();
  }
  summary.error = std::max(summary.error, mesh::finish_patch(team, patch, triangulation));

  const auto first = static_cast<uint32_t>(batch.shape.index(place.block, place.row, place.column));
  Vec3<uint32_t>* triangles = stage.output.triangles + summary.triangle_end;
  for (uint32_t t = 0; t < triangulation.count; ++t) {
    const mesh::Point* corners = triangulation.triangles[t].corners;
    triangles[t] = per_axis<3>([&](int k) -> uint32_t { return first + patch.index(corners[k]); });
  }
  summary.triangle_end += triangulation.count;
}

/// Appends the block's kept samples, and numbers them in `vertex_starts`.
void gather_vertices(const CompactBlocks& stage, int block, mesh::BlockSummary& summary) {
  const mesh::BlockBatch& batch = stage.batch;
  const uint32_t first_vertex = summary.vertex_end;
  for (int row = 0; row < batch.shape.height; ++row) {
    const size_t row_start = batch.shape.index(block, row, 0);
    // Eight marks at a time. A kept one has a single bit set.
    for (int word_start = 0; word_start < batch.shape.width; word_start += sizeof(uint64_t)) {
      uint64_t word = 0;
      std::memcpy(&word, batch.marks + row_start + word_start, sizeof(word));
      for (; word != 0; word &= word - 1) {
        const int column = word_start + std::countr_zero(word) / CHAR_BIT;
        if (column >= batch.shape.width) break;
        const size_t entry = row_start + column;
        const uint32_t vertex = summary.vertex_end++;
        stage.vertex_starts[entry] = vertex - first_vertex;
        stage.keep(entry, vertex, block, row, column);
      }
    }
  }
}

}  // namespace

void compact_blocks(const CompactBlocks& stage, const MeshLanes& lanes) {
  const mesh::BlockBatch& batch = stage.batch;
  std::fill_n(batch.marks, batch.shape.entries(), mesh::Mark::dropped);
  mesh::ScanGroup group{};
  // A SIMD scan may read on into the next row, which is always there, but not beyond it.
  const CpuTeam team{batch.shape.pitch() < mesh::max_stamp_width ? &scalar::mesh_lanes : &lanes,
                     &group};

  mesh::BlockSummary summary{};
  for (int block = 0; block < batch.shape.rects; ++block) {
    const uint32_t first_triangle = summary.triangle_end;
    summary.error = 0;
    find_height_range(batch, block, summary);
    project_block(batch, block);
    const int patches = batch.rules.patches_per_block();
    for (int patch = block * patches; patch < (block + 1) * patches; ++patch) {
      const mesh::PatchPlace place = mesh::place_patch(batch, patch);
      if (!place.empty()) triangulate(stage, team, place, summary);
    }
    gather_vertices(stage, block, summary);
    for (uint32_t t = first_triangle; t < summary.triangle_end; ++t) {
      for (uint32_t& corner : stage.output.triangles[t].axis) corner = stage.vertex_starts[corner];
    }
    stage.output.summaries[block] = summary;
  }
}

}  // namespace craton
