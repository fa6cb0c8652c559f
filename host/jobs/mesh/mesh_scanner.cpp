#include "host/jobs/mesh/mesh_scanner.h"

#include <algorithm>
#include <numeric>

#include "host/jobs/tangent_space.h"

namespace craton {
namespace {

/// Texels. Rounding must not drop one that lies exactly on an edge.
constexpr double scan_slack = 1e-6;

struct EdgeCrossing {
  double column;
  TangentFrame frame;
};

TangentFrame mix_frames(const TangentFrame& from, const TangentFrame& to, double share) {
  const auto t = static_cast<float>(std::clamp(share, 0.0, 1.0));
  return {from.normal + (to.normal - from.normal) * t,
          from.tangent + (to.tangent - from.tangent) * t};
}

TangentFrame frame_of(const Vertex& vertex) {
  return {vector_of(vertex.normal), vector_of(vertex.tangent)};
}

}  // namespace

MeshScanner::MeshScanner(const CompactWindow& mesh, const Windows& windows, const Atlas& atlas)
    : mesh_(&mesh), waiting_(mesh.triangles.size()) {
  const auto texel = [](int64_t line, int64_t texels, int64_t lines) {
    return static_cast<double>(line * (texels - 1)) / static_cast<double>(lines - 1);
  };
  places_.reserve(mesh.sites.size());
  for (const auto [column, row] : mesh.sites) {
    places_.push_back({texel(column, atlas.chart_width, windows.width),
                       texel(row, atlas.chart_height, windows.height)});
  }
  std::iota(waiting_.begin(), waiting_.end(), 0);
  std::ranges::sort(waiting_, std::greater{},
                    [&](uint32_t i) { return std::pair(rows_of(i).min, i); });
}

Range MeshScanner::rows_of(uint32_t triangle) const {
  const auto [a, b, c] = mesh_->triangles[triangle];
  const auto [top, bottom] = std::minmax({places_[a][1], places_[b][1], places_[c][1]});
  return {top, bottom};
}

void MeshScanner::move_to(int64_t first_row, int64_t row_count) {
  const auto end = static_cast<double>(first_row + row_count);
  for (; !waiting_.empty() && rows_of(waiting_.back()).min < end; waiting_.pop_back()) {
    crossing_.push_back(waiting_.back());
  }
  std::erase_if(crossing_,
                [&](uint32_t i) { return rows_of(i).max < static_cast<double>(first_row); });
}

void MeshScanner::scan(int64_t row, std::span<TangentFrame> frames) const {
  const auto y = static_cast<double>(row);
  for (const uint32_t triangle : crossing_) {
    EdgeCrossing left{INFINITY, {}};
    EdgeCrossing right{-INFINITY, {}};
    for (int edge = 0; edge < 3; ++edge) {
      const uint32_t from = mesh_->triangles[triangle][edge];
      const uint32_t to = mesh_->triangles[triangle][(edge + 1) % 3];
      const Vec<double, 2> start = places_[from];
      const Vec<double, 2> end = places_[to];
      if (start[1] == end[1] || (y - start[1]) * (y - end[1]) > 0) continue;
      const double share = (y - start[1]) / (end[1] - start[1]);
      const EdgeCrossing crossing{
          start[0] + (end[0] - start[0]) * share,
          mix_frames(frame_of(mesh_->vertices[from]), frame_of(mesh_->vertices[to]), share)};
      if (crossing.column < left.column) left = crossing;
      if (crossing.column > right.column) right = crossing;
    }
    if (left.column > right.column) continue;

    const double span = std::max(right.column - left.column, scan_slack);
    const auto last = static_cast<int64_t>(right.column + scan_slack);
    for (auto x = static_cast<int64_t>(std::ceil(left.column - scan_slack)); x <= last; ++x) {
      frames[x] =
          mix_frames(left.frame, right.frame, (static_cast<double>(x) - left.column) / span);
    }
  }
}

}  // namespace craton
