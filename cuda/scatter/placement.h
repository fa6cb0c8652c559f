// Where instances may stand. The plane, or each face of the cube, is cut into patches. Each patch
// shows one Poisson-disc pattern, shifted around its torus and turned at random, and laid on the
// tangent plane so that a planet does not distort it. Where points of two patches lie too close,
// the one with the lower random number goes. So a point depends only on the nine patches around it.
#pragma once

#include "cuda/math/lanes.h"
#include "cuda/math/work.h"

namespace craton {

/// Points on a torus, no two of them closer than 1.
struct ScatterPattern {
  static constexpr int count = 1920;
  static constexpr double side = 56;
  static constexpr int cells = 80;  ///< Along a side. A cell is too small to hold two points.

  Vec<float, 2> points[count];
  int16_t in_cell[cells * cells];  ///< An index into `points`, or -1.

  /// Calls `visit(index)` for each point that may lie within 1 of (x, y), which are above -side.
  template <class Visit>
  CRATON_FN void each_near(double x, double y, const Visit& visit) const {
    const auto first = [](double at) CRATON_LAMBDA {
      return static_cast<int>((at + 2 * side) * (cells / side)) - 2;
    };
    // They are gathered with no branch, which would be mispredicted for one cell in three.
    int16_t found[25];
    int found_count = 0;
    for (int row = first(y); row < first(y) + 5; ++row) {
      for (int column = first(x); column < first(x) + 5; ++column) {
        found[found_count] = in_cell[row % cells * cells + column % cells];
        found_count += static_cast<int>(found[found_count] >= 0);
      }
    }
    for (int i = 0; i < found_count; ++i) visit(found[i]);
  }
};

struct ScatterPatch {
  Vec3<double> centre;
  Vec3<double> axes[2];   ///< Of the pattern: perpendicular, level and of unit length.
  Vec<double, 2> shift;   ///< The pattern's place at the centre.
  Vec3<double> walls[4];  ///< Unit normals that point inward.
  double limits[4];
  uint64_t seed;  ///< 0 for the patch that is missing beyond a corner of the cube.

  /// Metres inside the nearest wall.
  [[nodiscard]] CRATON_FN double depth_of(const Vec3<double>& point) const {
    double least = dot(walls[0], point) - limits[0];
    for (int i = 1; i < 4; ++i) least = lesser(dot(walls[i], point) - limits[i], least);
    return least;
  }

  /// The random bits of one of its points. They are never 0.
  [[nodiscard]] CRATON_FN uint64_t dice_of(int index) const {
    uint64_t bits = seed + static_cast<uint64_t>(index) * 0x9e3779b97f4a7c15U;
    unrolled<2>([&](int) CRATON_LAMBDA { bits = (bits ^ bits >> 32U) * 0xd6e8feb86659fd93U; });
    return (bits ^ bits >> 32U) | 1U;
  }
};

CRATON_FN double to_millimetres(double metres) {
  return ((metres * 1000 + 0x1.8p52) - 0x1.8p52) / 1000;
}

struct Candidate {
  Vec3<double> point;  ///< On the bare shape.
  uint64_t dice;       ///< 0 if there is no point here.
};

/// Fills `ScatterPattern::count` candidates for each patch.
struct PlaceInstances {
  static constexpr LaneUse lanes = LaneUse::none;

  const ScatterPattern* pattern;
  const ScatterPatch* patches;  ///< Nine for each: itself, then its neighbours.
  int32_t count;
  double spacing;
  double inverse_radius;  ///< 0 on a plane.
  Candidate* candidates;

  [[nodiscard]] CRATON_FN WorkSize size() const { return {count, {ScatterPattern::count, 1, 1}}; }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    const ScatterPatch* around = patches + size_t{9} * item.box;
    Candidate own{point_of(around[0], item.at[0]), around[0].dice_of(item.at[0])};
    const double depth = around[0].depth_of(own.point);
    bool stays = depth >= 0;
    for (int i = 1; i < 9 && stays && depth < spacing; ++i) stays = !is_crowded(own, around[i]);
    if (!stays) own.dice = 0;
    candidates[static_cast<size_t>(item.box) * ScatterPattern::count + item.at[0]] = own;
  }

 private:
  /// Lifting a point straight onto the sphere never brings two closer. A plane's points are whole
  /// millimetres, so that a file can give them exactly.
  [[nodiscard]] CRATON_FN Vec3<double> point_of(const ScatterPatch& patch, int index) const {
    constexpr double side = ScatterPattern::side;
    const auto offset = per_axis<2>([&](int i) CRATON_LAMBDA {
      const double at = pattern->points[index][i] - patch.shift[i];
      const int turns = static_cast<int>(at < -side / 2) - static_cast<int>(at >= side / 2);
      return (at + turns * side) * spacing;
    });
    const Vec3<double> level = patch.axes[0] * offset[0] + patch.axes[1] * offset[1];
    if (inverse_radius == 0) {
      return {to_millimetres(patch.centre[0] + level[0]), 0,
              to_millimetres(patch.centre[2] + level[2])};
    }
    const double rest = 1 - dot(offset, offset) * inverse_radius * inverse_radius;
    return level + patch.centre * (rest > 0 ? craton::sqrt(rest) : -1e6);
  }

  [[nodiscard]] CRATON_FN bool is_crowded(const Candidate& own, const ScatterPatch& other) const {
    if (other.seed == 0 || other.depth_of(own.point) < -spacing) return false;
    const auto at = [&](int i) CRATON_LAMBDA {
      return dot(own.point - other.centre, other.axes[i]) / spacing + other.shift[i];
    };
    bool is_found = false;
    pattern->each_near(at(0), at(1), [&](int index) CRATON_LAMBDA {
      const Vec3<double> point = point_of(other, index);
      const Vec3<double> apart = point - own.point;
      if (dot(apart, apart) >= spacing * spacing) return;
      is_found = is_found || (other.dice_of(index) >= own.dice && other.depth_of(point) >= 0);
    });
    return is_found;
  }
};

}  // namespace craton
