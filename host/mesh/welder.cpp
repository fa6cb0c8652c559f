#include "host/mesh/welder.h"

#include <algorithm>
#include <limits>

#include "host/base/error.h"
#include "host/base/huge_pages.h"

namespace craton {

Welder::Welder(const BlockPlan& plan) : above_(plan.request().width), left_(plan.shape(1).height) {
  result_.windows.resize(plan.request().windows.size());
  result_.heights = {std::numeric_limits<double>::infinity(),
                     -std::numeric_limits<double>::infinity()};
}

void Welder::add(const BlockMesh& mesh) {
  const mesh::Span& columns = mesh.block.columns;
  const mesh::Span& rows = mesh.block.rows;
  CompactWindow& window = result_.windows[mesh.block.window];
  if (window.sites.size() + mesh.sites.size() >= std::numeric_limits<uint32_t>::max()) {
    fail_input(
        "the compacted mesh has more vertices than 32-bit indices can number: lower @resolution, "
        "or allow a larger error");
  }

  reserve_more(window.sites, mesh.sites.size());
  reserve_more(window.vertices, mesh.vertices.size());
  reserve_more(window.colors, mesh.colors.size());
  reserve_more(window.triangles, mesh.triangles.size());
  numbers_.resize(mesh.sites.size());
  for (size_t i = 0; i < mesh.sites.size(); ++i) {
    const SampleSite site{mesh.sites[i][0], mesh.sites[i][1]};
    const int32_t x = site.column - columns.first;
    const int32_t y = site.row - rows.first;
    if (x == 0 && columns.first > 0) {
      numbers_[i] = left_[y];
    } else if (y == 0 && rows.first > 0) {
      numbers_[i] = above_[site.column];
    } else {
      numbers_[i] = static_cast<uint32_t>(window.sites.size());
      window.sites.push_back(site);
      if (!mesh.vertices.empty()) window.vertices.push_back(mesh.vertices[i]);
      if (!mesh.colors.empty()) window.colors.push_back(mesh.colors[i]);
    }
    if (x == columns.cells) left_[y] = numbers_[i];
    if (y == rows.cells) above_[site.column] = numbers_[i];
  }
  for (const Vec3<uint32_t>& triangle : mesh.triangles) {
    const auto& [a, b, c] = triangle.axis;
    window.triangles.push_back({numbers_[a], numbers_[b], numbers_[c]});
  }

  result_.error = std::max<double>(result_.error, mesh.error);
  // Adding 0 turns -0 into 0, or the order of the comparisons would choose between them.
  result_.heights = {std::min(result_.heights.min, mesh.heights.min + 0.0),
                     std::max(result_.heights.max, mesh.heights.max + 0.0)};
}

}  // namespace craton
