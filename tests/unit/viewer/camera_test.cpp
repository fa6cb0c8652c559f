#include <cmath>
#include <numbers>
#include <random>

#include <gtest/gtest.h>

#include "viewer/camera/navigator.h"
#include "viewer/camera/opening.h"

namespace craton::viewer {
namespace {

constexpr double earth = 6371e3;

Ground hills(double radius) {
  return {radius, [radius](glm::dvec3 point) {
            if (radius > 0) point = glm::normalize(point) * radius;
            return 300 * std::sin(point.x / 400) + 200 * std::cos(point.z / 270);
          }};
}

Navigator start(const Ground& ground, const Viewpoint& viewpoint, CameraMode mode) {
  Navigator navigator(ground, pose_at(ground, viewpoint));
  navigator.set_mode(mode);
  return navigator;
}

TEST(Pose, FollowsTheWorldsAxes) {
  const Ground planet{1000};
  const Pose east_on_equator = pose_at(planet, {{0, 90}, 10, 90, 0});
  EXPECT_LT(glm::distance(east_on_equator.position, {1010, 0, 0}), 1e-9);
  EXPECT_LT(glm::distance(axes_of(planet, east_on_equator).forward, {0, 0, -1}), 1e-9);

  const CameraAxes map = axes_of({}, pose_at({}, {{5, 7}, 10, 0, -90}));
  EXPECT_LT(glm::distance(map.forward, {0, -1, 0}), 1e-9);
  EXPECT_LT(glm::distance(map.up, {0, 0, -1}), 1e-9);
  EXPECT_LT(glm::distance(map.right, {1, 0, 0}), 1e-9);
}

TEST(Pose, GivesBackItsViewpoint) {
  for (const double radius : {0.0, earth}) {
    const Ground ground = hills(radius);
    const Viewpoint back = viewpoint_of(ground, pose_at(ground, {{-46.5, 171}, 1.25, 290, -12}));
    EXPECT_NEAR(back.place[0], -46.5, 1e-9);
    EXPECT_NEAR(back.place[1], 171, 1e-9);
    EXPECT_NEAR(back.altitude, 1.25, 1e-6);
    EXPECT_NEAR(back.heading, 290, 1e-9);
    EXPECT_NEAR(back.pitch, -12, 1e-9);
  }
}

TEST(Navigator, NeverFallsThroughTheGroundWhateverTheInput) {
  std::mt19937 random(1);
  const auto any = [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); };
  for (const double radius : {0.0, 2000.0, earth}) {
    const Ground ground = hills(radius);
    Navigator navigator = start(ground, {{89, 0}, 500, 0, -40}, CameraMode::orbit);
    for (int frame = 0; frame < 1500; ++frame) {
      if (frame % 100 == 99) navigator.set_mode(static_cast<CameraMode>(random() % 3));
      navigator.advance(
          {1 + any(), {any(), any() - 0.3, any()}, 4, {any(), any()}, {any(), any()}, 9 * any()});
      const Pose& pose = navigator.pose();
      ASSERT_GT(ground.altitude(pose.position), 0.99 * Navigator::clearance)
          << radius << " " << frame;
      ASSERT_NEAR(glm::dot(pose.ahead, ground.up(pose.position)), 0, 1e-9);
      ASSERT_LE(std::abs(pose.pitch), std::numbers::pi / 2);
    }
  }
}

TEST(Navigator, SpeedFollowsAltitude) {
  const auto stride = [](double altitude) {
    Navigator navigator = start({}, {{0, 0}, altitude, 0, 0}, CameraMode::fly);
    navigator.advance({.seconds = 0.1, .move = {0, 0, 1}});
    return -navigator.pose().position.z;
  };
  EXPECT_NEAR(stride(1e5) / stride(100), 1000, 1e-6);
  EXPECT_GT(stride(0.5), 0.1);
}

TEST(Navigator, WalksAtEyeHeightStraightOverThePole) {
  const Ground ground{100};
  Navigator navigator = start(ground, {{85, 30}, 50, 0, -30}, CameraMode::walk);
  const double arc = ground.radius * 10 * std::numbers::pi / 180;
  for (int i = 0; i < 100; ++i) {
    navigator.advance({.seconds = arc / navigator.speed() / 100, .move = {0, 0, 1}});
  }
  const Viewpoint end = viewpoint_of(ground, navigator.pose());
  EXPECT_NEAR(end.place[0], 85, 1e-6);
  EXPECT_NEAR(end.place[1], -150, 1e-6);
  EXPECT_NEAR(end.heading, 180, 1e-6);
  EXPECT_NEAR(end.altitude, Navigator::eye_height, 1e-9);
}

TEST(Navigator, OrbitsAndZoomsAboutTheGroundInTheMiddleOfThePicture) {
  Navigator navigator = start({}, {{0, 100}, 100, 0, -45}, CameraMode::orbit);
  navigator.advance({.turn = {std::numbers::pi / 2, 0}});
  EXPECT_LT(glm::distance(navigator.pose().position, {-100, 100, 0}), 1e-3);
  navigator.advance({.wheel = 1});
  EXPECT_LT(glm::distance(navigator.pose().position, {-80, 80, 0}), 1e-3);
  navigator.advance({.turn = {0, -5}});
  EXPECT_LT(glm::distance(navigator.pose().position, {0, 80 * std::numbers::sqrt2, 0}), 1e-3);
  EXPECT_NEAR(viewpoint_of({}, navigator.pose()).heading, 90, 1e-6);
}

TEST(Navigator, RisesWithEditedGround) {
  Navigator navigator = start({}, {{0, 0}, 10, 0, 0}, CameraMode::fly);
  navigator.set_ground({0, [](glm::dvec3) { return 500.0; }});
  EXPECT_DOUBLE_EQ(navigator.pose().position.y, 500 + Navigator::clearance);
}

TEST(Opening, FacesAPlanetsLandAndFitsItsDisc) {
  const Ground ground{earth, [](glm::dvec3 point) { return -1e-4 * point.x; }};
  const CameraAndSun opening = choose_opening({}, ground, 0);
  EXPECT_NEAR(opening.viewpoint.place[1], -90, 15);
  EXPECT_EQ(opening.viewpoint.pitch, -90);
  const double disc = 2 * std::asin(earth / (earth + opening.viewpoint.altitude));
  EXPECT_NEAR(disc * 180 / std::numbers::pi / OpeningView{}.field_of_view, 0.85, 0.1);
  EXPECT_GT(opening.sun.elevation, 0);
}

TEST(Opening, ComesBackAsStored) {
  for (const double radius : {0.0, earth}) {
    OpeningView view;
    store_opening({{{12.5, -40}, 2, 70, -5}, {100, -3}}, hills(radius), view);
    const CameraAndSun opening = choose_opening(view, hills(radius), 1000);
    EXPECT_EQ(opening.viewpoint.place, (std::array<double, 2>{12.5, -40}));
    EXPECT_EQ(opening.viewpoint.altitude, 2);
    EXPECT_EQ(opening.viewpoint.heading, 70);
    EXPECT_EQ(opening.viewpoint.pitch, -5);
    EXPECT_EQ(opening.sun.azimuth, 100);
    EXPECT_EQ(opening.sun.elevation, -3);
  }
}

}  // namespace
}  // namespace craton::viewer
