#include "host/compile/sculpt_tree.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

namespace craton {
namespace {

using Kind = SculptNode::Kind;

double length_of(const Vec3<double>& vector) {
  return std::sqrt(dot(vector, vector));
}

Vec3<float> as_floats(const Vec3<double>& vector) {
  return per_axis<3>([&](int i) { return static_cast<float>(vector[i]); });
}

Vec3<Wide<float>> as_wide(const Vec3<double>& point) {
  return per_axis<3>([&](int i) { return split(Doubles<float>::all(point[i])); });
}

struct SculptBox {
  Vec3<double> low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  Vec3<double> high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void take(const Vec3<double>& point) {
    low = per_axis<3>([&](int i) { return std::min(low[i], point[i]); });
    high = per_axis<3>([&](int i) { return std::max(high[i], point[i]); });
  }
  [[nodiscard]] Vec3<double> middle() const { return (low + high) * 0.5; }
};

struct ShapeBall {
  Vec3<double> centre;
  double radius;
  const SculptShape* shape;
};

class SculptTreeBuilder {
 public:
  explicit SculptTreeBuilder(double radius) : radius_(radius) {}

  std::vector<SculptNode> nodes;

  [[nodiscard]] ShapeBall ball_around(const SculptShape& shape) const {
    ShapeBall ball{centre_of(shape, radius_), 0, &shape};
    for (const std::vector<SculptVertex>& path : shape.paths) {
      for (const SculptVertex& vertex : path)
        ball.radius = std::max(ball.radius, length_of(vertex.point - ball.centre));
    }
    ball.radius *= 1.001;
    return ball;
  }

  /// Halves the shapes along the longest side of the box around their centres.
  // NOLINTNEXTLINE(misc-no-recursion): to the logarithm of their number.
  void add_group(std::span<ShapeBall> balls) {
    if (balls.size() == 1) return add_shape(balls.front());
    SculptBox box;
    for (const ShapeBall& ball : balls) box.take(ball.centre);
    double reach = 0;
    for (const ShapeBall& ball : balls)
      reach = std::max(reach, length_of(ball.centre - box.middle()) + ball.radius);
    const size_t index = add_ball(box.middle(), reach, Kind::group);

    const Vec3<double> sides = box.high - box.low;
    const auto axis = static_cast<int>(std::ranges::max_element(sides.axis) - sides.axis);
    // A total order, so that every sort algorithm gives the same tree.
    std::ranges::sort(balls, {}, [&](const ShapeBall& ball) {
      return std::tuple(ball.centre[axis], ball.shape);
    });
    add_group(balls.first(balls.size() / 2));
    add_group(balls.subspan(balls.size() / 2));
    close(index);
  }

 private:
  size_t add_ball(const Vec3<double>& centre, double reach, Kind kind) {
    nodes.push_back({.ends = {as_wide(centre), as_wide(centre)},
                     .deviation = static_cast<float>(reach),
                     .kind = kind});
    return nodes.size() - 1;
  }

  void close(size_t index) { nodes[index].next = static_cast<int32_t>(nodes.size()); }

  void add_shape(const ShapeBall& ball) {
    const SculptShape& shape = *ball.shape;
    const size_t index =
        add_ball(ball.centre, ball.radius, shape.is_area ? Kind::area : Kind::line);
    const Vec3<double> pole = std::abs(ball.centre[1]) <= 0.7 * radius_ && radius_ > 0
                                  ? Vec3<double>{0, 1, 0}
                                  : Vec3<double>{1, 0, 0};
    const Vec3<double> across = radius_ > 0 ? cross(ball.centre * (1 / radius_), pole) : pole;
    float lowest = HUGE_VALF;
    float highest = -HUGE_VALF;
    for (const std::vector<SculptVertex>& path : shape.paths) {
      for (const SculptVertex& vertex : path) {
        lowest = std::min(lowest, static_cast<float>(vertex.height));
        highest = std::max(highest, static_cast<float>(vertex.height));
      }
      add_run(path);
    }
    nodes[index].span = as_floats(across);
    nodes[index].heights[0] = lowest;
    nodes[index].heights[1] = highest;
    close(index);
  }

  /// How far the sphere rises over the middle of a chord.
  [[nodiscard]] double sag(const Vec3<double>& from, const Vec3<double>& to) const {
    return radius_ > 0 ? std::max(radius_ - length_of((from + to) * 0.5), 0.0) : 0;
  }

  // NOLINTNEXTLINE(misc-no-recursion): to the logarithm of the run's length.
  void add_run(std::span<const SculptVertex> run) {
    const SculptVertex& first = run.front();
    const SculptVertex& last = run.back();
    const Vec3<double> span = last.point - first.point;
    const double inverse_length = dot(span, span) > 1e-18 ? 1 / dot(span, span) : 0;
    SculptNode node{.ends = {as_wide(first.point), as_wide(last.point)},
                    .span = as_floats(span),
                    .inverse_length = static_cast<float>(inverse_length),
                    .heights = {static_cast<float>(first.height), static_cast<float>(last.height)},
                    .kind = Kind::chord};
    const size_t index = nodes.size();
    if (run.size() <= 2) {
      const Vec3<double> middle = (first.point + last.point) * 0.5;
      if (radius_ > 0)
        node.bow = as_floats(middle * (4 * sag(first.point, last.point) / length_of(middle)));
      nodes.push_back(node);
      return close(index);
    }

    // A wrong height shows more than a wrong place, so it counts for more.
    double deviation = 0;
    for (size_t i = 1; i < run.size(); ++i) {
      const Vec3<double> offset = run[i].point - first.point;
      const double along = std::clamp(dot(offset, span) * inverse_length, 0.0, 1.0);
      const double stray =
          std::max(length_of(offset - span * along),
                   8 * std::abs(run[i].height - mix(first.height, last.height, along)));
      deviation = std::max(deviation, stray + sag(run[i - 1].point, run[i].point));
    }
    node.deviation = static_cast<float>(deviation);
    nodes.push_back(node);
    add_run(run.first(run.size() / 2 + 1));
    add_run(run.subspan(run.size() / 2));
    close(index);
  }

  double radius_;
};

}  // namespace

Vec3<double> centre_of(const SculptShape& shape, double radius) {
  SculptBox box;
  for (const std::vector<SculptVertex>& path : shape.paths) {
    for (const SculptVertex& vertex : path) box.take(vertex.point);
  }
  const double length = length_of(box.middle());
  if (radius == 0) return box.middle();
  return length > 1e-6 * radius ? box.middle() * (radius / length)
                                : shape.paths.front().front().point;
}

std::vector<SculptNode> build_sculpt_tree(const std::vector<SculptShape>& shapes, double radius) {
  SculptTreeBuilder builder(radius);
  std::vector<ShapeBall> balls;
  balls.reserve(shapes.size());
  for (const SculptShape& shape : shapes) balls.push_back(builder.ball_around(shape));
  if (!balls.empty()) builder.add_group(balls);
  return std::move(builder.nodes);
}

}  // namespace craton
