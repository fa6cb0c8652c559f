#include "host/jobs/mesh/solid.h"

#include <algorithm>
#include <cmath>

namespace craton {
namespace {

constexpr double default_base_share = 0.02;

using SolidBox = std::array<Range, 3>;

SolidBox box_of(const CompactMesh& mesh) {
  SolidBox box{empty_range, empty_range, empty_range};
  for (const CompactWindow& window : mesh.windows) {
    for (const Vertex& vertex : window.vertices) {
      for (int i = 0; i < 3; ++i) {
        box[i].min = std::min<double>(box[i].min, vertex.position[i]);
        box[i].max = std::max<double>(box[i].max, vertex.position[i]);
      }
    }
  }
  return box;
}

void move_and_scale(CompactMesh& mesh, const std::array<double, 3>& new_origin, double scale,
                    MeshLayout& layout) {
  for (CompactWindow& window : mesh.windows) {
    for (Vertex& vertex : window.vertices) {
      for (int i = 0; i < 3; ++i) {
        vertex.position[i] = static_cast<float>((vertex.position[i] - new_origin[i]) * scale);
      }
    }
  }
  for (int i = 0; i < 3; ++i) layout.origin[i] += new_origin[i];
  layout.scale = scale;
}

/// `vertex` lowered to the base, facing down and toward `east` and `south`, each -1, 0 or 1.
Vertex base_vertex(const Vertex& vertex, float level, float east, float south) {
  const float normal = 1 / std::sqrt(1 + east * east + south * south);
  const float tangent = 1 / std::sqrt(1 + east * east);
  return {{vertex.position[0], level, vertex.position[2]},
          {east * normal, -normal, south * normal},
          {tangent, east * tangent, 0, 1},
          {vertex.uv[0], vertex.uv[1]}};
}

/// The base is a triangle fan to the foot of every wall, so there is no T-junction.
void add_walls_and_base(CompactWindow& mesh, const Windows& windows, float level) {
  const std::vector<uint32_t> top = border_loop(mesh, windows.width - 1, windows.height - 1);
  const auto first_foot = static_cast<uint32_t>(mesh.vertices.size());
  const auto count = static_cast<uint32_t>(top.size());
  const uint32_t centre = first_foot + count;
  Vertex middle = base_vertex(mesh.vertices[top.front()], level, 0, 0);

  for (uint32_t i = 0; i < count; ++i) {
    const auto [column, row] = mesh.sites[top[i]];
    const auto east = static_cast<float>((column == windows.width - 1) - (column == 0));
    const auto south = static_cast<float>((row == windows.height - 1) - (row == 0));
    const Vertex foot = base_vertex(mesh.vertices[top[i]], level, east, south);
    mesh.vertices.push_back(foot);
    mesh.colors.push_back(mesh.colors[top[i]]);
    if (east > 0 && south > 0) {
      for (const int axis : {0, 2}) {
        middle.position[axis] = (middle.position[axis] + foot.position[axis]) / 2;
      }
    }
    mesh.triangles.push_back({first_foot + (i + 1) % count, first_foot + i, centre});
  }
  add_walls(mesh, top, first_foot);
  mesh.vertices.push_back(middle);
  mesh.colors.push_back(mesh.colors[top.front()]);
}

}  // namespace

std::vector<uint32_t> border_loop(const CompactWindow& mesh, int64_t last_column,
                                  int64_t last_row) {
  std::vector<std::pair<int64_t, uint32_t>> by_distance;
  for (uint32_t index = 0; index < mesh.sites.size(); ++index) {
    const auto [column, row] = mesh.sites[index];
    if (column == 0 || row == last_row) {
      by_distance.emplace_back(column + row, index);
    } else if (column == last_column || row == 0) {
      by_distance.emplace_back(2 * (last_column + last_row) - column - row, index);
    }
  }
  std::ranges::sort(by_distance);
  std::vector<uint32_t> loop(by_distance.size());
  std::ranges::transform(by_distance, loop.begin(), [](const auto& entry) { return entry.second; });
  return loop;
}

void add_walls(CompactWindow& mesh, std::span<const uint32_t> top, uint32_t first_foot) {
  const auto count = static_cast<uint32_t>(top.size());
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t next = (i + 1) % count;
    mesh.triangles.push_back({top[next], top[i], first_foot + i});
    mesh.triangles.push_back({top[next], first_foot + i, first_foot + next});
  }
}

void make_solid(CompactMesh& mesh, const Windows& windows, const SolidSpec& spec,
                MeshLayout& layout) {
  const SolidBox box = box_of(mesh);
  const auto side = [&](int axis) { return box[axis].max - box[axis].min; };
  const auto middle = [&](int axis) { return (box[axis].min + box[axis].max) / 2; };
  const double widest = std::max(side(0), side(2));
  if (windows.is_whole_cube()) {
    if (spec.size) move_and_scale(mesh, {}, *spec.size / std::max(widest, side(1)), layout);
    return;
  }

  const double base = spec.base.value_or(default_base_share * spec.size.value_or(widest));
  // However thin the base, it stays below the lowest point as a float.
  float level = std::min(static_cast<float>(box[1].min - base),
                         std::nextafter(static_cast<float>(box[1].min), -INFINITY));
  if (spec.size) {
    double scale = *spec.size / widest;
    if (side(1) * scale + base > *spec.size) scale = (*spec.size - base) / side(1);
    move_and_scale(mesh, {middle(0), box[1].min - base / scale, middle(2)}, scale, layout);
    level = 0;
  }
  add_walls_and_base(mesh.windows.front(), windows, level);
}

}  // namespace craton
