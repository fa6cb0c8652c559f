#include "host/jobs/mesh/mesh_scanner.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace craton {
namespace {

/// Texels. Rounding must not drop one that lies exactly on an edge.
constexpr double scan_slack = 1e-6;

/// Where a row of texels meets the edge between two vertices.
struct EdgeCrossing {
  double column;
  double share;
  uint32_t from;
  uint32_t to;
};

TangentFrame mix_frames(const TangentFrame& from, const TangentFrame& to, double share) {
  const auto t = static_cast<float>(clamped(share, 0.0, 1.0));
  return {from.normal + (to.normal - from.normal) * t,
          from.tangent + (to.tangent - from.tangent) * t};
}

TangentFrame frame_of(const Vertex& vertex) {
  const auto lanes = [](const float* xyz) { return Floats<4>{xyz[0], xyz[1], xyz[2], 0}; };
  return {lanes(vertex.normal), lanes(vertex.tangent)};
}

/// `std::ceil`, which a CPU's baseline instructions lack.
int32_t round_up(double value) {
  const auto whole = static_cast<int32_t>(value);
  return whole + static_cast<int32_t>(whole < value);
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

  // A counting sort by top row, then by number. Of two triangles, the later gets a shared texel.
  const auto top_row = [&](const IndexedTriangle& corners) {
    const auto [a, b, c] = corners;
    return std::min({mesh.sites[a].row, mesh.sites[b].row, mesh.sites[c].row});
  };
  std::vector<size_t> starts(windows.height + 1);
  for (const IndexedTriangle& corners : mesh.triangles) ++starts[top_row(corners) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (uint32_t i = 0; i < mesh.triangles.size(); ++i) {
    const auto [a, b, c] = mesh.triangles[i];
    const double top = lesser(places_[a][1], lesser(places_[b][1], places_[c][1]));
    const double bottom = greater(places_[a][1], greater(places_[b][1], places_[c][1]));
    const size_t rank = starts[top_row(mesh.triangles[i])]++;
    waiting_[waiting_.size() - 1 - rank] = {i, round_up(top), static_cast<int32_t>(bottom)};
  }
}

void MeshScanner::move_to(int64_t first_row, int64_t row_count) {
  const int64_t end = first_row + row_count;
  for (; !waiting_.empty() && waiting_.back().first_row < end; waiting_.pop_back()) {
    crossing_.push_back(waiting_.back());
  }
  std::erase_if(crossing_, [&](const Reach& reach) { return reach.last_row < first_row; });
}

void MeshScanner::scan(int64_t row, std::span<TangentFrame> frames) const {
  for (const Reach& reach : crossing_) {
    if (reach.first_row > row) break;
    if (reach.last_row < row) continue;
    scan_triangle(mesh_->triangles[reach.triangle], static_cast<double>(row), frames.data());
  }
}

void MeshScanner::scan_triangle(const IndexedTriangle& corners, double y,
                                TangentFrame* frames) const {
  // All three edges are worked out, and two picked by index: a branch would often mispredict.
  Vec3<EdgeCrossing> crossings;
  double leftmost = HUGE_VAL;
  double rightmost = -HUGE_VAL;
  int left = 0;
  int right = 0;
  unrolled<3>([&](int edge) {
    const uint32_t from = corners[edge];
    const uint32_t to = corners[(edge + 1) % 3];
    const Vec<double, 2> start = places_[from];
    const Vec<double, 2> end = places_[to];
    const double share = (y - start[1]) / (end[1] - start[1]);
    const double column = start[0] + (end[0] - start[0]) * share;
    crossings[edge] = {column, share, from, to};
    // NaN where the row misses the edge, or runs along it. NaN wins no comparison.
    const uint64_t misses = (y - start[1]) * (y - end[1]) > 0 ? 1 : 0;
    const auto candidate = reinterpret<double>(reinterpret<uint64_t>(column) | (0 - misses));
    left += (edge - left) * static_cast<int>(candidate < leftmost);
    right += (edge - right) * static_cast<int>(candidate > rightmost);
    leftmost = lesser(candidate, leftmost);
    rightmost = greater(candidate, rightmost);
  });
  if (leftmost > rightmost) return;

  const auto frame_at = [&](const EdgeCrossing& crossing) {
    return mix_frames(frame_of(mesh_->vertices[crossing.from]),
                      frame_of(mesh_->vertices[crossing.to]), crossing.share);
  };
  const TangentFrame first = frame_at(crossings[left]);
  const TangentFrame last = frame_at(crossings[right]);
  const double span = greater(rightmost - leftmost, scan_slack);
  const auto last_column = static_cast<int32_t>(rightmost + scan_slack);
  for (int32_t x = round_up(leftmost - scan_slack); x <= last_column; ++x) {
    frames[x] = mix_frames(first, last, (x - leftmost) / span);
  }
}

}  // namespace craton
