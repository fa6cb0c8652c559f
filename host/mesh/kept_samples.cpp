#include "host/mesh/kept_samples.h"

#include <algorithm>

#include "cuda/terrain/mapping.h"

namespace craton {

RectLines::RectLines(const GridRect& rect, int width, int height, double radius)
    : grid_(rect.grid), radius_(radius), columns_(width), rows_(height) {
  for (int i = 0; i < width; ++i) columns_[i] = rect_line(rect, false, i);
  for (int i = 0; i < height; ++i) rows_[i] = rect_line(rect, true, i);
}

Vec3<double> RectLines::point(const SampleSite& site) const {
  return bare_point(grid_, radius_, columns_[site.column], rows_[site.row]);
}

void RectLines::set_uv(const SampleSite& site, Vertex& vertex) const {
  vertex.uv[0] = columns_[site.column].uv;
  vertex.uv[1] = rows_[site.row].uv;
}

void evaluate_sites(Sampler& sampler, const CompactionRequest& request, CompactMesh& mesh) {
  // The points go in rects of one size, so that any meshes' points can share a launch.
  constexpr int rect_width = 32;
  constexpr int rect_height = 8;
  constexpr size_t rect_points = size_t{rect_width} * rect_height;
  struct Run {
    size_t window;
    size_t first;
    size_t count;
  };
  std::vector<Run> runs;
  std::vector<RectLines> lines;
  for (size_t index = 0; index < mesh.windows.size(); ++index) {
    CompactWindow& window = mesh.windows[index];
    const size_t count = window.sites.size();
    window.vertices.resize(count);
    window.colors.resize(request.colors ? count : 0);
    lines.emplace_back(request.windows[index], request.width, request.height,
                       sampler.terrain()->host().program.radius);
    for (size_t first = 0; first < count; first += rect_points) {
      runs.push_back({index, first, std::min(rect_points, count - first)});
    }
  }

  const size_t batch_runs = std::max<size_t>(sampler.batch_samples() / rect_points, 1);
  const auto runs_of = [&](size_t index) {
    const size_t first = index * batch_runs;
    return std::span(runs).subspan(first, std::min(batch_runs, runs.size() - first));
  };
  const auto describe = [&](size_t index) {
    Batch batch{{}, rect_width, rect_height, vertex_channels(request)};
    for (const Run& run : runs_of(index)) {
      batch.rects.push_back(request.windows[run.window]);  // For its origin and its tangents.
      const SampleSite* sites = &mesh.windows[run.window].sites[run.first];
      for (size_t i = 0; i < rect_points; ++i) {
        batch.points.push_back(lines[run.window].point(sites[std::min(i, run.count - 1)]));
      }
    }
    return batch;
  };
  const auto keep = [&](size_t index, const Batch& /*batch*/, const SampleBuffers& samples) {
    size_t entry = 0;
    for (const Run& run : runs_of(index)) {
      CompactWindow& window = mesh.windows[run.window];
      for (size_t i = 0; i < run.count; ++i) {
        Vertex& vertex = window.vertices[run.first + i] = samples.vertices[entry + i];
        lines[run.window].set_uv(window.sites[run.first + i], vertex);
        if (request.colors) window.colors[run.first + i] = samples.color[entry + i];
      }
      entry += rect_points;
    }
    report_progress(request, "mesh", 1);
  };
  sampler.stream((runs.size() + batch_runs - 1) / batch_runs, describe, keep);
}

}  // namespace craton
