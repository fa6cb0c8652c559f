// The levels' lattice on the cube, against plain geometry.
#include "cuda/levels/lattice.h"

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

namespace craton {
namespace {

constexpr Lattice cube{1000, 1000 * std::numbers::pi / 2 / 128, 0, 0, 128};

double distance_between(const Vec3<double>& a, const Vec3<double>& b) {
  return std::sqrt(dot(a - b, a - b));
}

TEST(Lattice, ACellBeyondAnEdgeIsTheNextFacesAndTurnsWithIt) {
  for (int face = 0; face < cube_face_count; ++face) {
    for (int direction = 0; direction < 8; direction += 2) {
      const int dx = step_x(direction);
      const int dy = step_y(direction);
      const LevelCell inside{face, dx == 0 ? 40 : (dx + 1) * 255 / 2,
                             dy == 0 ? 40 : (dy + 1) * 255 / 2};
      const UnfoldedCell next = cube.unfold(1, {face, inside.x + dx, inside.y + dy});
      EXPECT_NE(next.cell.face, face);
      EXPECT_FALSE(next.is_missing);

      // A point of the shared side, off its middle, is one place from both cells.
      const Vec<double, 2> there =
          turned<double>({-0.5 * dx + 0.25 * dy, -0.5 * dy + 0.25 * dx}, (4 - next.turns) % 4);
      const Vec3<double> ours = cube.point(1, face, inside.x + 0.5 + 0.5 * dx + 0.25 * dy,
                                           inside.y + 0.5 + 0.5 * dy + 0.25 * dx);
      const Vec3<double> theirs =
          cube.point(1, next.cell.face, next.cell.x + 0.5 + there[0], next.cell.y + 0.5 + there[1]);
      EXPECT_LT(distance_between(ours, theirs), 1e-9) << face << " " << direction;
    }
    EXPECT_TRUE(cube.unfold(0, {face, -1, 128}).is_missing);
  }
}

TEST(Lattice, PositionsAndLengthsAgreeWithPoints) {
  for (int face = 0; face < cube_face_count; ++face) {
    const LevelPosition position =
        position_on_face(cube, 0, face / 2, cube.point(0, face, 120.5, 3.5));
    EXPECT_EQ(position.face, face);
    EXPECT_NEAR(position.cells[0], 120.5, 1e-9);
    EXPECT_NEAR(position.cells[1], 3.5, 1e-9);

    const auto metric = CellMetric<float>::at(cube.line_tangent(0, 120), cube.line_tangent(0, 3));
    for (const double dy : {-1, 0, 1}) {
      const double metres = distance_between(cube.point(0, face, 120, 3.5 - dy / 2),
                                             cube.point(0, face, 121, 3.5 + dy / 2));
      EXPECT_NEAR(metric.length(1, static_cast<float>(dy)) * cube.cell, metres, 1e-3 * metres);
    }
  }
}

}  // namespace
}  // namespace craton
