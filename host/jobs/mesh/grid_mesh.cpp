#include "host/jobs/mesh/grid_mesh.h"

#include <algorithm>
#include <numeric>

#include "host/base/error.h"
#include "host/base/system.h"
#include "host/base/words.h"
#include "host/jobs/mesh/vertex_numbers.h"

namespace craton {
namespace {

/// Triangulates the cells between two rows of vertex indices.
void join_rows(std::span<const uint32_t> upper, std::span<const uint32_t> lower,
               IndexedTriangle* triangles) {
  for (size_t i = 0; i + 1 < upper.size(); ++i) {
    triangles[2 * i] = {upper[i], lower[i], upper[i + 1]};
    triangles[2 * i + 1] = {upper[i + 1], lower[i], lower[i + 1]};
  }
}

/// How far the band's stored positions lie above or below their samples.
double rounding_error(const CompiledTerrain& terrain, const GridRect& rect, const Band& band) {
  if (!terrain.is_sphere()) return 0;
  const double radius = terrain.recipe.surface.radius;
  double worst = 0;
  for (int row = 0; row < band.shape.height; ++row) {
    const size_t first = band.shape.index(0, row, 0);
    for (size_t entry = first; entry < first + band.shape.width; ++entry) {
      const float* position = band.samples.vertices[entry].position;
      const double x = rect.origin[0] + position[0];
      const double y = rect.origin[1] + position[1];
      const double z = rect.origin[2] + position[2];
      const double wanted = radius + band.samples.height[entry];
      // a - b = (a² - b²) / (a + b) saves a square root, and the division waits for a new maximum.
      const double squares = std::abs(x * x + y * y + z * z - wanted * wanted);
      if (squares > worst * 2 * wanted && wanted > 0) worst = squares / (2 * wanted);
    }
  }
  return worst;
}

/// Calls `take(window, row, vertices, colors)` for each row of each window in turn.
template <class TakeRow>
GridMeshSummary stream_vertex_rows(Job& job, const Windows& windows, const TakeRow& take) {
  GridMeshSummary summary;
  const auto take_band = [&](const Band& band) {
    const GridRect& rect = windows.rects[band.first_window];
    summary.error = std::max(summary.error, rounding_error(*job.terrain(), rect, band));
    for (int row = 0; row < band.shape.height; ++row) {
      const size_t first = band.shape.index(0, row, 0);
      take(band.first_window, band.first_row + row,
           std::span<const Vertex>(band.samples.vertices + first, windows.width),
           band.samples.color + first);
    }
  };
  summary.heights =
      stream_bands(job, windows, {Channel::vertices, Channel::color}, {}, "write", take_band);
  return summary;
}

}  // namespace

MeshLayout grid_mesh_layout(const Windows& windows, bool weld) {
  const uint64_t cells = windows.rects.size() * (windows.width - 1) * (windows.height - 1);
  // By Euler's formula a closed surface of quadrilaterals has two more vertices than faces.
  if (weld) return {.vertices = cells + 2, .triangles = 2 * cells};
  return {.vertices = static_cast<uint64_t>(windows.samples()),
          .triangles = 2 * cells,
          .reach = static_cast<uint64_t>(2 * windows.width)};
}

GridMeshSummary stream_grid_mesh(Job& job, const Windows& windows, bool weld, MeshWriter& writer) {
  VertexNumbers numbers(windows, weld);
  std::vector<uint32_t> upper(windows.width);
  std::vector<uint32_t> lower(windows.width);
  std::vector<IndexedTriangle> triangles(2 * (windows.width - 1));
  return stream_vertex_rows(
      job, windows,
      [&](size_t window, int64_t row, std::span<const Vertex> vertices, const Rgba8* colors) {
        size_t run = 0;  // Where the vertices still to be written start.
        const auto write_run = [&](size_t end) {
          if (end > run) writer.write_vertices(vertices.subspan(run, end - run), colors + run);
          run = end + 1;
        };
        const auto number = [&](size_t column) {
          const auto [index, is_new] = numbers.take(window, static_cast<int64_t>(column), row);
          lower[column] = index;
          if (!is_new) write_run(column);
        };
        const size_t last = vertices.size() - 1;
        number(0);
        if (numbers.is_shared_row(row)) {
          for (size_t column = 1; column < last; ++column) number(column);
        } else {
          numbers.take_own(std::span(lower).subspan(1, last - 1));
        }
        number(last);
        write_run(vertices.size());
        if (row > 0) {
          join_rows(upper, lower, triangles.data());
          writer.write_triangles(triangles);
        }
        std::swap(upper, lower);
      });
}

CompactMesh hold_grid_mesh(Job& job, const Windows& windows) {
  constexpr double sample_bytes =
      sizeof(Vertex) + sizeof(Rgba8) + sizeof(SampleSite) + 2 * sizeof(IndexedTriangle);
  const double needed = sample_bytes * static_cast<double>(windows.samples());
  const auto memory = static_cast<double>(physical_memory_bytes());
  if (needed > memory / 2) {
    fail_input(
        "With @solid or @textures this grid needs {} of memory, of the {} here. Lower "
        "@resolution, or compact it with @max_error.",
        describe_bytes(needed), describe_bytes(memory));
  }

  CompactMesh mesh;
  mesh.windows.resize(windows.rects.size());
  std::vector<uint32_t> numbers(2 * windows.width);
  const auto [heights, error] = stream_vertex_rows(
      job, windows,
      [&](size_t window, int64_t row, std::span<const Vertex> vertices, const Rgba8* colors) {
        CompactWindow& held = mesh.windows[window];
        // With room for a solid's base, so that adding it does not copy everything.
        const size_t room = (windows.width + 2) * (windows.height + 2);
        held.vertices.reserve(room);
        held.triangles.reserve(2 * room + 4 * (windows.width + windows.height));
        held.vertices.insert(held.vertices.end(), vertices.begin(), vertices.end());
        held.colors.insert(held.colors.end(), colors, colors + vertices.size());
        for (int32_t column = 0; column < windows.width; ++column) {
          held.sites.push_back({column, static_cast<int32_t>(row)});
        }
        if (row == 0) return;
        std::iota(numbers.begin(), numbers.end(), (row - 1) * windows.width);
        const size_t first = held.triangles.size();
        held.triangles.resize(first + 2 * (windows.width - 1));
        join_rows(std::span(numbers).first(windows.width), std::span(numbers).last(windows.width),
                  &held.triangles[first]);
      });
  mesh.heights = heights;
  mesh.error = error;
  return mesh;
}

}  // namespace craton
