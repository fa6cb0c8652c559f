// Across a flat triangle, a plane's height is linear in column and row. On a sphere it is the
// inverse depth that is linear, in the coordinates of the cube's face: see
// cuda/mesh/compact/projection.h.

#include <algorithm>

#include "cuda/mesh/compact/projection.h"
#include "host/jobs/tiles/pyramid.h"

namespace craton {
namespace {

struct TriangleCorner {
  int column;
  int row;
  double x;
  double y;
  double linear;  ///< The height, or the inverse depth.
};

class FinerSamples {
 public:
  FinerSamples(Job& job, const Windows& finer)
      : radius_(job.terrain()->shape_radius()), heights_(finer.samples()) {
    const GridRect& rect = finer.rects.front();
    for (int64_t column = 0; column < finer.width; ++column)
      xs_.push_back(grid_line(rect.grid, false, rect.first_column + column).along);
    for (int64_t row = 0; row < finer.height; ++row)
      ys_.push_back(grid_line(rect.grid, true, rect.first_row + row).along);
    stream_bands(job, finer, {}, {}, "measure", [&](const Band& band) {
      for (int row = 0; row < band.shape.height; ++row) {
        std::copy_n(band.samples.height + band.shape.index(0, row, 0), finer.width,
                    &heights_[(band.first_row + row) * finer.width]);
      }
    });
  }

  [[nodiscard]] TriangleCorner corner(const SampleSite& site, const Vec3<double>& point) const {
    const int column = 2 * site.column;
    const int row = 2 * site.row;
    return {column, row, xs_[column], ys_[row],
            radius_ == 0 ? point[1]
                         : mesh::ray_length(xs_[column], ys_[row]) / std::sqrt(dot(point, point))};
  }

  /// The furthest that a sample within the triangle, or on its sides, lies from it.
  [[nodiscard]] double largest_gap(const TriangleCorner& a, const TriangleCorner& b,
                                   const TriangleCorner& c) const {
    constexpr double slack = 1e-6;
    const double per_area = 1 / ((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y));
    const auto [left, right] = std::minmax({a.column, b.column, c.column});
    const auto [top, bottom] = std::minmax({a.row, b.row, c.row});
    double worst = 0;
    for (int row = top; row <= bottom; ++row) {
      for (int column = left; column <= right; ++column) {
        const double x = xs_[column] - a.x;
        const double y = ys_[row] - a.y;
        const double of_b = (x * (c.y - a.y) - y * (c.x - a.x)) * per_area;
        const double of_c = (y * (b.x - a.x) - x * (b.y - a.y)) * per_area;
        if (!(of_b >= -slack && of_c >= -slack && of_b + of_c <= 1 + slack)) continue;
        const double linear =
            a.linear + of_b * (b.linear - a.linear) + of_c * (c.linear - a.linear);
        const double height =
            radius_ == 0 ? linear : mesh::ray_length(xs_[column], ys_[row]) / linear - radius_;
        worst = std::max(worst, std::abs(height - heights_[row * xs_.size() + column]));
      }
    }
    return worst;
  }

 private:
  double radius_;
  std::vector<float> heights_;
  std::vector<double> xs_;
  std::vector<double> ys_;
};

}  // namespace

double gap_to_finer_samples(Job& job, const CompactWindow& mesh, const Vec3<double>& origin,
                            const Windows& finer) {
  const FinerSamples samples(job, finer);
  const auto corner = [&](uint32_t index) {
    const float* position = mesh.vertices[index].position;
    return samples.corner(mesh.sites[index],
                          origin + Vec3<double>{position[0], position[1], position[2]});
  };
  double worst = 0;
  for (const auto [a, b, c] : mesh.triangles)
    worst = std::max(worst, samples.largest_gap(corner(a), corner(b), corner(c)));
  return worst;
}

}  // namespace craton
