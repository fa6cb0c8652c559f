#include "host/mesh/block_mesher.h"

#include <algorithm>
#include <bit>
#include <climits>
#include <cstring>

#include "cuda/mesh/compact/local_search.h"
#include "cuda/mesh/compact/mesh_patch.h"
#include "host/device/built_for.h"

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

const MeshLanes* choose_lanes(InstructionSet instruction_set, const BatchShape& shape) {
  // A scan may read on into the next row, which is always there, but not beyond it.
  if (shape.pitch() < mesh::max_tile_width) return &scalar::mesh_lanes;
  return &CRATON_BUILT_FOR(instruction_set, mesh_lanes);
}

/// Marks are passed over this many at a time. A kept one has a single bit set.
constexpr size_t marks_per_word = sizeof(uint64_t);

}  // namespace

BlockMesher::BlockMesher(const BlockPlan& plan, InstructionSet instruction_set)
    : plan_(&plan),
      shape_(plan.shape(1)),
      workspace_(mesh::workspace_for(plan.rules(), shape_)),
      lanes_(choose_lanes(instruction_set, shape_)),
      marks_(shape_.entries() + marks_per_word),
      vertex_numbers_(marks_.size()),
      along_(shape_.lines_per_rect()),
      place_(along_.size() + mesh::max_tile_width),
      sphere_fields_(plan.rules().curved() ? 3 * shape_.entries() : 0),
      memory_(std::make_unique_for_overwrite<mesh::Triangle[]>(workspace_.size())) {}

void BlockMesher::project(const mesh::BlockBatch& batch) {
  for (int line = 0; line < shape_.lines_per_rect(); ++line) mesh::project_line(batch, 0, line);
  std::ranges::fill(marks_, mesh::Mark::dropped);
  if (!batch.rules.prepares_samples()) return;
  for (int row = 0; row < shape_.height; ++row) {
    for (int column = 0; column < shape_.width; ++column) {
      mesh::prepare_sample(batch, 0, row, column);
    }
  }
}

void BlockMesher::mesh(const mesh::Rules& rules, const mesh::Block& block, const float* heights,
                       BlockTopology& result) {
  const GridRect rect = plan_->rect(block);
  mesh::BlockBatch batch{rules,   shape_,        &rect,         &block,
                         heights, marks_.data(), along_.data(), place_.data()};
  if (rules.curved()) batch.carve_sphere_fields(sphere_fields_.data());
  project(batch);

  result.error = 0;
  result.triangles.clear();
  const CpuTeam team{lanes_, &scan_group_};
  for (int number = 0; number < rules.patches_per_block(); ++number) {
    const mesh::PatchPlace place = mesh::place_patch(batch, number);
    if (place.empty()) continue;
    for (int side = 0; side < mesh::sides_per_patch; ++side) {
      result.error = std::max(result.error, mesh::settle_side(batch, place, side));
    }
    const mesh::Patch patch = mesh::view_patch(batch, place);
    mesh::Triangulation triangulation = workspace_.carve(memory_.get());
    mesh::triangulate_patch(team, rules, patch, triangulation);
    if (rules.method == mesh::Method::local_search) {
      mesh::LocalSearch(team, patch, triangulation, rules.tolerance).run();
    }
    result.error = std::max(result.error, mesh::finish_patch(team, patch, triangulation));

    // Until all of the block's vertices are known, a corner is the index of its sample.
    const size_t done = result.triangles.size();
    const auto first_sample = static_cast<uint32_t>(shape_.index(0, place.row, place.column));
    result.triangles.resize(done + triangulation.count);
    for (uint32_t t = 0; t < triangulation.count; ++t) {
      const mesh::Point* corners = triangulation.triangles[t].corners;
      result.triangles[done + t] = {first_sample + patch.index(corners[0]),
                                    first_sample + patch.index(corners[1]),
                                    first_sample + patch.index(corners[2])};
    }
  }
  number_vertices(block, result);
}

void BlockMesher::number_vertices(const mesh::Block& block, BlockTopology& result) {
  result.sites.clear();
  for (int row = 0; row < shape_.height; ++row) {
    const size_t row_start = shape_.index(0, row, 0);
    for (int word_start = 0; word_start < shape_.width; word_start += marks_per_word) {
      uint64_t word = 0;
      std::memcpy(&word, &marks_[row_start + word_start], sizeof(word));
      for (; word != 0; word &= word - 1) {
        const int column = word_start + std::countr_zero(word) / CHAR_BIT;
        if (column >= shape_.width) break;
        vertex_numbers_[row_start + column] = static_cast<uint32_t>(result.sites.size());
        result.sites.push_back(
            {block.columns.rect_start() + column, block.rows.rect_start() + row});
      }
    }
  }
  for (auto& triangle : result.triangles) {
    triangle = {vertex_numbers_[triangle[0]], vertex_numbers_[triangle[1]],
                vertex_numbers_[triangle[2]]};
  }
}

}  // namespace craton
