#include "tests/unit/mesh/audit.h"

#include <cstring>
#include <map>
#include <random>
#include <set>

#include "cuda/terrain/mapping.h"
#include "host/compile/compile.h"
#include "host/device/batch.h"

namespace craton::test {
namespace {

using DirectedEdge = std::pair<uint32_t, uint32_t>;

/// False if one of the triangle's edges is there already.
bool add_edges(std::set<DirectedEdge>& edges, const std::array<uint32_t, 3>& triangle) {
  return edges.emplace(triangle[0], triangle[1]).second &&
         edges.emplace(triangle[1], triangle[2]).second &&
         edges.emplace(triangle[2], triangle[0]).second;
}

std::array<Vec3<double>, 3> corners_of(const CompactWindow& window,
                                       const std::array<uint32_t, 3>& triangle,
                                       const Vec3<double>& origin) {
  const auto corner = [&](int k) {
    const float* position = window.vertices[triangle[k]].position;
    return Vec3<double>{position[0], position[1], position[2]} + origin;
  };
  return {corner(0), corner(1), corner(2)};
}

template <class T>
bool same_bytes(const std::vector<T>& a, const std::vector<T>& b) {
  return std::ranges::equal(std::as_bytes(std::span(a)), std::as_bytes(std::span(b)));
}

}  // namespace

HeightGrid random_grid(uint32_t seed, int width, int height) {
  std::mt19937 engine(seed);
  const auto share = [&] { return static_cast<double>(engine()) * 0x1p-32; };
  const double across = 0.02 + 0.2 * share();
  const double down = 0.02 + 0.2 * share();
  const double base = 8000 * share() - 2000;
  HeightGrid grid{width, height};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const double wave = 40 * std::sin(across * x + std::sin(0.1 * y)) * std::cos(down * y);
      const std::array kinds{base + wave + share(), base + 100 * share(),
                             10 * std::floor(wave / 10), share() < 0.01 ? 100.0 : 0.0,
                             base + 0.37 * x - 0.61 * y};
      grid.samples.push_back(static_cast<float>(kinds[seed % kinds.size()]));
    }
  }
  return grid;
}

TerrainPtr hills(double radius, double amplitude) {
  Recipe recipe;
  if (radius > 0) recipe.surface = {.shape = Shape::sphere, .radius = radius};
  recipe.layers = {{.name = "hills",
                    .fractal = Fractal::ridged,
                    .wavelength = radius > 0 ? radius : 400,
                    .octaves = 4,
                    .amplitude = amplitude,
                    .floor = -0.2}};
  recipe.colors = {{.color = {40, 90, 30}}, {.color = {200, 190, 180}, .slope = Range{5, 90}}};
  return compile(recipe);
}

CompactionRequest plane_request(int width, int height, const CompactionOptions& options) {
  const GridRect window{
      .grid = plane_grid(-300, 50, 4, 3), .first_column = 7, .u = {0, 1, 100}, .v = {0, 1, 100}};
  return {{window}, width, height, options};
}

CompactionRequest planet_request(int samples, const CompactionOptions& options) {
  CompactionRequest request{{}, samples, samples, options};
  for (int face = 0; face < cube_face_count; ++face) {
    request.windows.push_back({cube_grid(face, samples - 1)});
  }
  return request;
}

CompactMesh compact_on(const BackendOptions& backend, const TerrainPtr& terrain,
                       const CompactionRequest& request) {
  Sampler sampler(backend, terrain);
  return compact(sampler, request);
}

CompactMesh compact_on_cpu(const TerrainPtr& terrain, const CompactionRequest& request) {
  return compact_on({BackendKind::cpu}, terrain, request);
}

FullGrid evaluate_window(const TerrainPtr& terrain, const CompactionRequest& request,
                         size_t window) {
  const Batch batch{{request.windows[window]},
                    static_cast<int>(request.width),
                    static_cast<int>(request.height),
                    every_channel};
  CpuEvaluator evaluator;
  const SampleBuffers samples = evaluator.evaluate(terrain->view(), batch);
  FullGrid grid{{batch.width, batch.height}};
  for (int row = 0; row < batch.height; ++row) {
    for (int column = 0; column < batch.width; ++column) {
      const size_t entry = batch.shape().index(0, row, column);
      grid.heights.samples.push_back(samples.height[entry]);
      grid.vertices.push_back(samples.vertices[entry]);
      grid.colors.push_back(samples.color[entry]);
    }
  }
  return grid;
}

std::string sheet_fault(const CompactWindow& window, int width, int height) {
  std::set<std::pair<int, int>> sites;
  for (const SampleSite site : window.sites) sites.emplace(site.column, site.row);
  if (sites.size() != window.sites.size()) return "a vertex is repeated";

  std::set<DirectedEdge> edges;
  std::vector<bool> used(window.sites.size());
  for (const auto& triangle : window.triangles) {
    if (!add_edges(edges, triangle)) return "two triangles overlap at an edge";
    for (const uint32_t vertex : triangle) used.at(vertex) = true;
  }
  if (std::ranges::count(used, false) > 0) return "a vertex is unused";

  int border = 0;
  for (const auto& [from, to] : edges) {
    if (edges.contains({to, from})) continue;
    const SampleSite a = window.sites[from];
    const SampleSite b = window.sites[to];
    const bool on_border = (a.column == b.column && a.column % (width - 1) == 0) ||
                           (a.row == b.row && a.row % (height - 1) == 0);
    if (!on_border) return "there is a crack or a T-junction";
    border += std::abs(a.column - b.column) + std::abs(a.row - b.row);
  }
  return border == 2 * (width + height - 2) ? "" : "the border is not whole";
}

std::string area_fault(const CompactWindow& window, int width, int height) {
  int64_t total = 0;
  for (const auto& [a, b, c] : window.triangles) {
    const int64_t area = doubled_area(window.sites[a], window.sites[b], window.sites[c]);
    if (area <= 0) return "a triangle is flipped or has no area";
    total += area;
  }
  return total == int64_t{2} * (width - 1) * (height - 1) ? "" : "the areas do not add up";
}

std::string planet_fault(const CompactMesh& mesh) {
  std::map<std::array<float, 3>, uint32_t> numbers;
  std::set<DirectedEdge> edges;
  for (const CompactWindow& window : mesh.windows) {
    const auto weld = [&](uint32_t vertex) {
      const auto position = std::to_array(window.vertices[vertex].position);
      return numbers.try_emplace(position, numbers.size()).first->second;
    };
    for (const auto& triangle : window.triangles) {
      const auto [a, b, c] = corners_of(window, triangle, {});
      if (dot(cross(b - a, c - a), a) <= 0) return "a triangle faces inward or has no area";
      if (!add_edges(edges, {weld(triangle[0]), weld(triangle[1]), weld(triangle[2])})) {
        return "two triangles overlap at an edge";
      }
    }
  }
  for (const auto& [from, to] : edges) {
    if (!edges.contains({to, from})) return "an edge is open";
  }
  return std::ssize(numbers) * 2 - 4 == count_triangles(mesh) ? "" : "it is not a sphere";
}

double radial_error(const TerrainPtr& terrain, const CompactionRequest& request,
                    const CompactMesh& mesh) {
  double worst = 0;
  for (size_t number = 0; number < mesh.windows.size(); ++number) {
    const CompactWindow& window = mesh.windows[number];
    const GridRect& rect = request.windows[number];
    const HeightGrid grid = evaluate_window(terrain, request, number).heights;
    // Rounded corners can put a sample just outside, so each takes the triangle it is deepest in.
    std::vector<double> depths(grid.samples.size(), -1e-2);
    std::vector<double> errors(grid.samples.size(), HUGE_VAL);
    for (const auto& triangle : window.triangles) {
      const std::array<Vec3<double>, 3> corners = corners_of(window, triangle, rect.origin);
      const Vec3<double> normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
      const auto visit = [&](SampleSite site) {
        const Vec3<double> ray =
            grid_point(rect.grid, 1, rect.first_column + site.column, rect.first_row + site.row);
        const double reach = dot(normal, corners[0]) / dot(normal, ray);
        double depth = 1;
        for (int k = 0; k < 3; ++k) {
          const Vec3<double> part =
              cross(corners[k] - ray * reach, corners[(k + 1) % 3] - ray * reach);
          depth = std::min(depth, dot(part, normal) / dot(normal, normal));
        }
        const size_t entry = static_cast<size_t>(site.row) * grid.width + site.column;
        if (depth <= depths[entry]) return;
        depths[entry] = depth;
        errors[entry] = std::abs(terrain->recipe.surface.radius + grid.at(site) - reach);
      };
      for_sites_around(window.sites[triangle[0]], window.sites[triangle[1]],
                       window.sites[triangle[2]], visit);
    }
    worst = std::max(worst, std::ranges::max(errors));
  }
  return worst;
}

int64_t count_triangles(const CompactMesh& mesh) {
  int64_t count = 0;
  for (const CompactWindow& window : mesh.windows) count += std::ssize(window.triangles);
  return count;
}

std::string difference(const CompactMesh& a, const CompactMesh& b) {
  if (a.windows.size() != b.windows.size()) return "windows";
  for (size_t i = 0; i < a.windows.size(); ++i) {
    if (a.windows[i].sites != b.windows[i].sites) return "sites";
    if (a.windows[i].triangles != b.windows[i].triangles) return "triangles";
    if (!same_bytes(a.windows[i].vertices, b.windows[i].vertices)) return "vertices";
    if (a.windows[i].colors != b.windows[i].colors) return "colours";
  }
  if (a.error != b.error) return "error";
  return a.heights == b.heights ? "" : "heights";
}

}  // namespace craton::test
