#include "viewer/document/sculpt_tool.h"

#include <gtest/gtest.h>

#include "viewer/camera/pose.h"

namespace craton::viewer {
namespace {

/// Its parameter is the planet's radius, or 0.
class SculptPointer : public ::testing::TestWithParam<double> {
 protected:
  SculptPointer() {
    const Pose pose = pose_at(ground, {{20, 30}, 800, 40, -35});
    const CameraAxes axes = axes_of(ground, pose);
    camera = {pose.position, glm::quat_cast(glm::dmat3(axes.right, axes.up, -axes.forward)), 90};
  }

  void expect_at(const Sculpt& sculpt, size_t index, glm::dvec2 pixel) const {
    EXPECT_LT(
        glm::distance(tool.pixel_of(sculpt.points.at(index)).value_or(glm::dvec2(-99)), pixel), 1)
        << index;
  }

  Ground ground{GetParam(), [](glm::dvec3 point) { return 100 + 30 * std::sin(point.x / 200); }};
  Camera camera;
  SculptTool tool{camera, ground};
};

TEST_P(SculptPointer, PointsLandUnderThePointer) {
  Sculpt sculpt;
  EXPECT_EQ(tool.add_point(sculpt, {300, 500}, 5), 0U);
  EXPECT_EQ(tool.add_point(sculpt, {900, 500}, 5), 1U);
  EXPECT_FALSE(tool.add_point(sculpt, {640, 5}, 5)) << "the sky";
  sculpt.height = {10, 30};
  EXPECT_EQ(tool.add_point(sculpt, {600, 502}, 5), 1U) << "on the segment";
  EXPECT_EQ(sculpt.height, (std::vector<double>{10, 20, 30}));
  expect_at(sculpt, 0, {300, 500});
  expect_at(sculpt, 2, {900, 500});

  EXPECT_EQ(tool.point_near(sculpt, {604, 499}, 10), 1U);
  EXPECT_FALSE(tool.point_near(sculpt, {640, 499}, 10));
  tool.move_point(sculpt, 1, {700, 300});
  tool.move_point(sculpt, 1, {700, 5});
  expect_at(sculpt, 1, {700, 300});

  SculptTool::remove_point(sculpt, 0);
  EXPECT_EQ(sculpt.height, (std::vector<double>{20, 30}));
  expect_at(sculpt, 0, {700, 300});
}

INSTANTIATE_TEST_SUITE_P(Shapes, SculptPointer, ::testing::Values(0.0, 6371000.0));

}  // namespace
}  // namespace craton::viewer
